package hps.internal.engine;

import hps.internal.load.Excitation;
import hps.internal.model.Operator;
import hps.internal.model.Operators;
import hps.internal.model.Study;
import hps.internal.model.Variant;
import java.util.ArrayList;
import java.util.List;

/**
 * The cases of a study that share one build.
 *
 * @param label the swept values of the first of them
 * @param numbers each one's number in the study
 */
public record Group(
    Operator operator, String label, List<Excitation> cases, List<Integer> numbers) {

  /** In the order of their first cases. */
  public static List<Group> of(Study study) {
    List<Group> groups = new ArrayList<>();
    int number = 0;
    for (Variant variant : study.variants()) {
      Group group = null;
      for (int k = groups.size() - 1; k >= 0 && group == null; k--) {
        group = Operators.same(groups.get(k).operator, variant.operator()) ? groups.get(k) : null;
      }
      if (group == null) {
        group =
            new Group(variant.operator(), variant.label(), new ArrayList<>(), new ArrayList<>());
        groups.add(group);
      }
      for (Excitation excitation : Cases.of(variant)) {
        group.cases.add(excitation);
        group.numbers.add(number++);
      }
    }
    return groups;
  }
}
