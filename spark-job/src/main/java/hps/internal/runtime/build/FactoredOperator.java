package hps.internal.runtime.build;

import hps.internal.discretization.leaf.DiscreteOperator;
import hps.internal.discretization.leaf.PlaneFeature;
import hps.internal.discretization.load.LoadCase;
import hps.internal.discretization.load.LoadCases;
import hps.internal.discretization.scheme.Scheme;
import hps.internal.elimination.contract.MapKind;
import hps.internal.elimination.plan.Resources;
import hps.internal.input.model.Operator;
import hps.internal.input.model.SolverOptions;
import hps.internal.runtime.cost.BuildPlanning;
import hps.internal.runtime.solve.MeshTree;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * An operator that is ready to solve with: on its final mesh, and with maps that can be trusted.
 *
 * @param warnings about the build
 * @param reused whether a store had all of it
 */
public record FactoredOperator(
    MeshTree tree,
    SolverOptions options,
    Resources resources,
    List<String> warnings,
    boolean reused)
    implements AutoCloseable {

  /** A verification raises the order by this much. */
  private static final int HIGHER_ORDER = 4;

  public FactoredOperator {
    warnings =
        Stream.concat(tree.discretization().warnings().stream(), warnings.stream())
            .distinct()
            .toList();
    if (options.compression() > 0 && !tree.discretization().isCompressed()) {
      String warning =
          "solver.compression was not applied, since impedance maps are always dense"
              + (options.maps() == SolverOptions.Maps.ITI
                  ? ""
                  : "; they were chosen because compressed DtN maps lost too many digits, which a smaller tolerance may cure");
      warnings = Stream.concat(warnings.stream(), Stream.of(warning)).distinct().toList();
    }
  }

  /** Makes the first mesh, and refuses all that can be refused without Spark. */
  public static DiscreteOperator discretize(Operator operator, SolverOptions options) {
    return discretize(operator, options, List.of());
  }

  /** The same, on a mesh that suits some cases. */
  static DiscreteOperator discretize(
      Operator operator, SolverOptions options, List<LoadCase> cases) {

    var discretization = Scheme.discretize(operator, cases).withCompression(options.compression());

    return options.maps() == SolverOptions.Maps.ITI
        ? discretization.with(MapKind.ITI)
        : discretization;
  }

  /** A mesh with a tolerance is refined for the given cases. */
  public static FactoredOperator build(
      JavaSparkContext spark,
      DiscreteOperator start,
      SolverOptions options,
      List<LoadCase> cases,
      Resources resources) {
    if (start.operator().mesh().tolerance() > 0) {
      var adaptation = new AdaptiveRefinement(spark, resources, LoadCases.typical(cases));
      MeshTree tree = adaptation.build(start.inPlane(PlaneFeature.REFINEMENT), options.maps());
      return new FactoredOperator(tree, options, resources, adaptation.warnings(), false);
    }
    return onFixedMesh(spark, start, options, resources);
  }

  /** The same leaves at a higher order, in as many subtrees as that needs. */
  public FactoredOperator atHigherOrder() {
    return onFixedMesh(
        tree.spark(),
        discretization().withOrder(discretization().order() + HIGHER_ORDER),
        options,
        resources);
  }

  /** Builds on a mesh as it is, whatever {@code mesh.tolerance} says. */
  public static FactoredOperator onFixedMesh(
      JavaSparkContext spark, DiscreteOperator d, SolverOptions options, Resources resources) {
    MeshTree tree =
        MapChoice.build(
            options.maps() == SolverOptions.Maps.ITI ? d.with(MapKind.ITI) : d,
            options.maps(),
            own -> MeshTree.build(spark, own, BuildPlanning.plan(own, resources)));
    return new FactoredOperator(tree, options, resources, List.of(), false);
  }

  public DiscreteOperator discretization() {
    return tree.discretization();
  }

  @Override
  public void close() {
    tree.close();
  }
}
