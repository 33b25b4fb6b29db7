package hps.internal.runtime.build;

import hps.internal.discretization.field.Exterior;
import hps.internal.discretization.field.LeafGeometry;
import hps.internal.discretization.leaf.DiscreteOperator;
import hps.internal.discretization.leaf.PlaneFeature;
import hps.internal.discretization.load.LoadCase;
import hps.internal.discretization.scheme.Scheme;
import hps.internal.input.model.IntegralRequest;
import hps.internal.input.model.Operator;
import hps.internal.input.model.OperatorIdentity;
import hps.internal.input.model.Study;
import hps.internal.input.model.StudyVariant;
import hps.internal.runtime.cost.BuildPlanning;
import hps.internal.runtime.solve.TargetPoints;
import hps.internal.runtime.spark.Cluster;
import hps.internal.runtime.spark.SideBySide.Work;
import java.util.List;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/**
 * The builds that a study needs, one for each operator, and what can be refused before Spark
 * starts.
 */
public final class StudyBuilds {
  /** Of a long sweep, so many operators are checked. */
  private static final int CHECKED_EARLY = 4;

  private final Study study;
  private final List<OperatorGroup> groups;
  private final DiscreteOperator first;
  private @Nullable List<StoredOperator> stored;

  public StudyBuilds(Study study) {
    this.study = study;
    groups = OperatorGroup.of(study);
    first =
        FactoredOperator.discretize(
            groups.get(0).operator(), study.solver(), groups.get(0).casesToMesh());
  }

  public List<OperatorGroup> groups() {
    return groups;
  }

  /** A group's operator on its first mesh. */
  public DiscreteOperator discretize(int group) {
    OperatorGroup own = groups.get(group);
    return group == 0
        ? first
        : FactoredOperator.discretize(own.operator(), study.solver(), own.casesToMesh());
  }

  /** Whether the first operator or any case's data make the results complex. */
  public boolean isComplex() {
    return first.isComplex()
        || groups.stream().flatMap(group -> group.cases().stream()).anyMatch(LoadCase::isComplex);
  }

  /** Refuses what only the mesh shows, such as a source outside it. */
  public StudyBuilds checked() {
    List<StudyVariant> variants = study.variants();
    int step = Math.max(1, (variants.size() - 1) / (CHECKED_EARLY - 1));
    for (int k = 0; k < variants.size(); k += step) {
      Operator operator = variants.get(k).operator();
      int group = 0;
      while (!OperatorIdentity.same(groups.get(group).operator(), operator)) {
        group++;
      }
      DiscreteOperator d = discretize(group);
      checkDerived(d, groups.get(group), study.output().integrals(k));
      Scheme.of(d).requireSolvable(groups.get(group).cases());
      LeafGeometry geometry = Scheme.of(d).geometry();
      TargetPoints.locate(geometry, variants.get(k).sources(), 0, operator.origins().of("sources"));
      TargetPoints.locate(
          geometry, study.output().points(), 0, operator.origins().of("output.points"));
    }
    return this;
  }

  private void checkDerived(
      DiscreteOperator d, OperatorGroup group, List<IntegralRequest> integrals) {
    boolean complex = d.isComplex() || group.cases().stream().anyMatch(LoadCase::isComplex);
    integrals.forEach(own -> Scheme.of(d).geometry().integrand(own, complex).checkMesh());
    if (study.output().farFieldCount() > 0) {
      Exterior.wavenumber(d.inPlane(PlaneFeature.FAR_FIELDS), group.cases());
    }
  }

  /** Builds into a store from now on, and refuses one that cannot serve. */
  public StudyBuilds in(String store) {
    stored =
        StoredOperator.in(
            store, groups.stream().map(OperatorGroup::operator).toList(), study.solver());
    return this;
  }

  /** Builds the operator of one group on the whole cluster, or opens it, for solves. */
  public FactoredOperator build(JavaSparkContext spark, int group) {
    return prepare(spark, group, true).run().apply(Cluster.of(spark).resources(study.solver()));
  }

  /**
   * Makes a group's first mesh, and gives the work of building on a share of the cluster.
   *
   * @param cached whether the executors keep stored operators, for solves
   */
  public Work<FactoredOperator> prepare(JavaSparkContext spark, int group, boolean cached) {
    DiscreteOperator start = discretize(group);
    List<LoadCase> cases = groups.get(group).cases();
    return new Work<>(
        () -> BuildPlanning.ampleStorage(start, cases.size()),
        share ->
            stored == null
                ? FactoredOperator.build(spark, start, study.solver(), cases, share)
                : stored.get(group).open(spark, start, cases, cached, share));
  }
}
