package hps.internal.runtime.build;

import hps.internal.discretization.leaf.Discretization;
import hps.internal.elimination.contract.MapKind;
import hps.internal.elimination.plan.Resources;
import hps.internal.input.model.SolverOptions;
import hps.internal.runtime.cost.BuildPlanning;
import hps.internal.runtime.solve.MeshTree;
import hps.internal.runtime.spark.Cluster;
import java.util.List;
import org.apache.spark.api.java.JavaSparkContext;

/** Builds on a mesh as it is, for a caller that meets {@code mesh.tolerance} in its own way. */
public final class FixedMeshBuild {
  private FixedMeshBuild() {}

  public static FactoredOperator of(
      JavaSparkContext spark, Discretization d, SolverOptions options) {
    Resources resources = Cluster.of(spark).resources(options);
    MeshTree tree =
        MapChoice.build(
            options.maps() == SolverOptions.Maps.ITI ? d.with(MapKind.ITI) : d,
            options.maps(),
            own -> MeshTree.build(spark, own, BuildPlanning.plan(own, resources)));
    return new FactoredOperator(tree, options, resources, List.of(), false);
  }
}
