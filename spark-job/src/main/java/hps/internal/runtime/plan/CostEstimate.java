package hps.internal.runtime.plan;

import hps.internal.discretization.leaf.DiscreteOperator;
import hps.internal.discretization.load.LoadCases;
import hps.internal.discretization.scheme.Scheme;
import hps.internal.elimination.contract.MapKind;
import hps.internal.elimination.plan.Resources;
import hps.internal.input.model.Operator;
import hps.internal.input.model.Study;
import hps.internal.runtime.build.OperatorGroup;
import hps.internal.runtime.build.StudyBuilds;
import hps.internal.runtime.cost.BuildPlanning;
import hps.internal.runtime.cost.RunCost;
import hps.internal.runtime.cost.Workload;
import hps.internal.runtime.output.ResultSize;
import hps.internal.runtime.spark.Cluster;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What a whole study will cost, from a few of its builds.
 *
 * @param sampled all the builds, or some spread evenly over a long sweep
 */
public record CostEstimate(
    Study study,
    Cluster cluster,
    Resources resources,
    int builds,
    List<SampledBuild> sampled,
    ResultSize results) {
  private static final int MOST_SAMPLED = 8;

  /** One operator and its cases. */
  public record SampledBuild(
      Operator operator,
      long unknowns,
      long leaves,
      MapKind maps,
      DoubleSummaryStatistics pointsPerWavelength,
      List<String> warnings,
      RunCost cost) {}

  public static CostEstimate of(Study study, Cluster cluster) {
    Resources resources = cluster.resources(study.solver());
    StudyBuilds builds = new StudyBuilds(study).checked();
    int all = builds.groups().size();
    int count = Math.min(MOST_SAMPLED, all);
    List<SampledBuild> sampled =
        IntStream.range(0, count)
            .map(k -> k * (all - 1) / Math.max(1, count - 1))
            .mapToObj(
                number -> {
                  DiscreteOperator d = builds.discretize(number);
                  return new SampledBuild(
                      d.operator(),
                      d.unknowns(),
                      d.leafCount(),
                      d.kind(),
                      Scheme.of(d).pointsPerWavelength(),
                      d.warnings(),
                      RunCost.of(d, resources, workload(study, builds.groups().get(number))));
                })
            .toList();
    return new CostEstimate(
        study, cluster, resources, all, sampled, new ResultSize(study, builds.isComplex()));
  }

  /** About the input, and about the interfaces that the meshes do not follow. */
  public List<String> warnings() {
    return Stream.concat(
            study.warnings().stream(), sampled.stream().flatMap(build -> build.warnings.stream()))
        .distinct()
        .toList();
  }

  private static Workload workload(Study study, OperatorGroup group) {
    int cases = group.cases().size();
    int receivers = study.output().points().size();
    boolean estimate = study.solver().estimate();
    if (estimate && !LoadCases.isSurvey(group.cases())) {
      return new Workload(cases, 0, 0, receivers);
    }
    int checked = estimate ? LoadCases.together(group.cases()).size() : 0;
    boolean pruned =
        study.output().gridX() == 0
            && group.cases().stream().allMatch(c -> c.forcing().exact() == null);
    return new Workload(checked, pruned ? 0 : cases, pruned ? cases : 0, receivers);
  }

  /** The build with the most unknowns, as in a report. */
  public SampledBuild largest() {
    return sampled.stream().max(Comparator.comparingLong(SampledBuild::unknowns)).orElseThrow();
  }

  /** Over all builds. */
  public double total(ToDoubleFunction<RunCost> figure) {
    return sampled.stream().map(SampledBuild::cost).mapToDouble(figure).average().orElseThrow()
        * builds;
  }

  /** In any build. */
  public double most(ToDoubleFunction<RunCost> figure) {
    return sampled.stream().map(SampledBuild::cost).mapToDouble(figure).max().orElseThrow();
  }

  /** What all builds and solves send from one executor to another. */
  public double networkBytes() {
    return total(cost -> cost.networkBytes(cluster.executors()));
  }

  /** The most of Spark's scratch space that is in use at a time. */
  public double diskBytes() {
    return most(cost -> cost.build().diskBytes()) + results.shuffled();
  }

  /** Empty if nothing oscillates. */
  public DoubleSummaryStatistics pointsPerWavelength() {
    DoubleSummaryStatistics all = new DoubleSummaryStatistics();
    sampled.forEach(build -> all.combine(build.pointsPerWavelength));
    return all;
  }

  /** As a solve would. */
  public void refuseIfTooLarge() {
    sampled.forEach(
        build ->
            BuildPlanning.refuseIfTooLarge(
                build.operator, build.unknowns, resources, build.cost.build()));
  }
}
