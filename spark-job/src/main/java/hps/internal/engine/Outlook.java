package hps.internal.engine;

import hps.internal.leaf.Discretization;
import hps.internal.model.Study;
import hps.internal.model.Variant;
import hps.internal.plan.Planner;
import hps.internal.plan.Resolution;
import hps.internal.plan.Resources;
import hps.internal.plan.RunCost;
import hps.internal.plan.Workload;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * What a whole study will cost, from a few of its builds.
 *
 * @param sampled all the builds, or some spread evenly over a long sweep
 */
public record Outlook(Study study, Resources resources, int builds, List<Build> sampled) {
  private static final int MOST_SAMPLED = 8;

  /** One operator and its cases. */
  public record Build(Discretization discretization, RunCost cost) {}

  public static Outlook of(Study study, Resources resources) {
    List<Group> groups = Group.of(study);
    int count = Math.min(MOST_SAMPLED, groups.size());
    List<Build> sampled = new ArrayList<>();
    for (int k = 0; k < count; k++) {
      Group group = groups.get(k * (groups.size() - 1) / Math.max(1, count - 1));
      Discretization d = BuiltOperator.discretize(group.operator(), study.solver());
      sampled.add(new Build(d, RunCost.of(d, resources, workload(study, group))));
    }
    return new Outlook(study, resources, groups.size(), List.copyOf(sampled));
  }

  private static Workload workload(Study study, Group group) {
    int cases = group.cases().size();
    int receivers = study.output().points().size();
    boolean estimate = study.solver().estimate();
    if (estimate && !Cases.isSurvey(group.cases())) {
      return new Workload(cases, 0, 0, receivers);
    }
    int checked = estimate ? Cases.together(group.cases()).size() : 0;
    boolean pruned =
        study.output().gridX() == 0
            && group.cases().stream().allMatch(c -> c.forcing().exact() == null);
    return new Workload(checked, pruned ? 0 : cases, pruned ? cases : 0, receivers);
  }

  public int cases() {
    return study.variants().stream().mapToInt(Variant::cases).sum();
  }

  /** The build with the most unknowns, as in a report. */
  public Build largest() {
    return sampled.stream()
        .max(Comparator.comparingLong(build -> build.discretization.unknowns()))
        .orElseThrow();
  }

  /** Over all builds. */
  public double total(ToDoubleFunction<RunCost> figure) {
    return sampled.stream().map(Build::cost).mapToDouble(figure).average().orElseThrow() * builds;
  }

  /** In any build. */
  public double most(ToDoubleFunction<RunCost> figure) {
    return sampled.stream().map(Build::cost).mapToDouble(figure).max().orElseThrow();
  }

  /** Empty if nothing oscillates. */
  public DoubleSummaryStatistics pointsPerWavelength() {
    DoubleSummaryStatistics all = new DoubleSummaryStatistics();
    sampled.forEach(build -> all.combine(Resolution.pointsPerWavelength(build.discretization)));
    return all;
  }

  /** As a solve would. */
  public void refuseIfTooLarge() {
    sampled.forEach(
        build -> Planner.refuseIfTooLarge(build.discretization, resources, build.cost.build()));
  }
}
