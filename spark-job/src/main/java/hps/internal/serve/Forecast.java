package hps.internal.serve;

import hps.internal.engine.BuiltOperator;
import hps.internal.engine.Cluster;
import hps.internal.leaf.Discretization;
import hps.internal.model.Rectangle;
import hps.internal.model.SolverOptions;
import hps.internal.model.Study;
import hps.internal.plan.BuildCost;
import hps.internal.plan.Planner;
import hps.internal.plan.Resources;
import hps.problem.Internals;
import hps.problem.Problem;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * What is known of an operator before it is built.
 *
 * @param bytes of the operators; with a tolerance, on the first mesh
 * @param complex whether real data can have a solution that is not real
 * @param extent the smallest box around the domain
 */
record Forecast(long bytes, boolean complex, Rectangle extent) {

  /** Refuses all that can be refused without a build. */
  static Forecast of(JavaSparkContext spark, Problem problem) {
    Study study = Internals.study(problem);
    Discretization d = BuiltOperator.discretize(study.variants().get(0).operator(), study.solver());
    Resources resources = Cluster.resources(spark, study.solver());
    BuildCost cost = Planner.cost(d, resources);
    Planner.refuseIfTooLarge(d, resources, cost);
    return new Forecast((long) cost.operatorBytes(), d.isComplex(), d.mesh().chart().extent());
  }

  /** The memory that all executors have for operators. */
  static long storage(JavaSparkContext spark) {
    return Cluster.resources(spark, SolverOptions.DEFAULT).storage();
  }
}
