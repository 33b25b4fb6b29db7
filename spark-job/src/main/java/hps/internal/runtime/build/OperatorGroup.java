package hps.internal.runtime.build;

import hps.internal.discretization.load.LoadCase;
import hps.internal.discretization.load.LoadCases;
import hps.internal.input.model.Operator;
import hps.internal.input.model.OperatorIdentity;
import hps.internal.input.model.Study;
import hps.internal.input.model.StudyVariant;
import java.util.ArrayList;
import java.util.List;

/**
 * The cases of a study that share one build.
 *
 * @param label the swept values of the first of them
 * @param numbers each one's number in the study
 */
public record OperatorGroup(
    Operator operator, String label, List<LoadCase> cases, List<Integer> numbers) {

  /** In the order of their first cases. */
  public static List<OperatorGroup> of(Study study) {
    List<OperatorGroup> groups = new ArrayList<>();
    int number = 0;
    for (StudyVariant variant : study.variants()) {
      OperatorGroup group = null;
      for (int k = groups.size() - 1; k >= 0 && group == null; k--) {
        group =
            OperatorIdentity.same(groups.get(k).operator, variant.operator())
                ? groups.get(k)
                : null;
      }
      if (group == null) {
        group =
            new OperatorGroup(
                variant.operator(), variant.label(), new ArrayList<>(), new ArrayList<>());
        groups.add(group);
      }
      for (LoadCase loadCase : LoadCases.of(variant)) {
        group.cases.add(loadCase);
        group.numbers.add(number++);
      }
    }
    return groups;
  }
}
