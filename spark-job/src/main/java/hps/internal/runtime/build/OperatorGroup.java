package hps.internal.runtime.build;

import hps.internal.discretization.load.LoadCase;
import hps.internal.discretization.load.LoadCases;
import hps.internal.input.formula.Formula;
import hps.internal.input.model.Forcing;
import hps.internal.input.model.IntegralRequest;
import hps.internal.input.model.Operator;
import hps.internal.input.model.OperatorIdentity;
import hps.internal.input.model.Study;
import hps.internal.input.model.StudyVariant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The cases of a study that share one build.
 *
 * @param label the swept values of the first of them
 * @param numbers each one's number in the study
 * @param integrals those asked of each one
 */
public record OperatorGroup(
    Operator operator,
    String label,
    List<LoadCase> cases,
    List<Integer> numbers,
    List<List<IntegralRequest>> integrals) {

  /** In the order of their first cases. */
  public static List<OperatorGroup> of(Study study) {
    List<OperatorGroup> groups = new ArrayList<>();
    int number = 0;
    for (int index = 0; index < study.variants().size(); index++) {
      StudyVariant variant = study.variants().get(index);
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
                variant.operator(),
                variant.label(),
                new ArrayList<>(),
                new ArrayList<>(),
                new ArrayList<>());
        groups.add(group);
      }
      for (LoadCase loadCase : LoadCases.of(variant)) {
        group.cases.add(loadCase);
        group.numbers.add(number++);
        group.integrals.add(study.output().integrals(index));
      }
    }
    return groups;
  }

  /** Its cases, and the interfaces of its integrals as further loads for the mesh to follow. */
  List<LoadCase> casesToMesh() {
    Map<String, Formula> interfaces = new LinkedHashMap<>();
    integrals.stream()
        .distinct()
        .flatMap(List::stream)
        .flatMap(own -> own.interfaces(operator.domain()).stream())
        .filter(state -> state.grids().isEmpty() && !state.callsJava())
        .forEach(state -> interfaces.putIfAbsent(state.canonical(), state));
    List<Formula> walls = Collections.nCopies(operator.conditions().size(), Formula.ZERO);
    return Stream.concat(
            cases.stream(),
            interfaces.values().stream()
                .map(state -> new LoadCase(new Forcing(state, walls, null, null), List.of())))
        .toList();
  }
}
