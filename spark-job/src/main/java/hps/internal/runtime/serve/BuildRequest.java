package hps.internal.runtime.serve;

import hps.api.Hps;
import hps.api.Plan;
import hps.problem.Problem;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/**
 * A problem to build, as it was sent and as it was checked.
 *
 * @param bytes of the operators, as predicted; with a tolerance, on the first mesh
 */
record BuildRequest(String text, Problem problem, long bytes) {

  /** Refuses all that can be refused without a build. */
  static BuildRequest read(String text, @Nullable String root, JavaSparkContext spark) {
    return of(text, Problem.parse(text, root), spark);
  }

  static BuildRequest of(String text, Problem problem, JavaSparkContext spark) {

    // Solves bring their own sources and output.
    Plan plan =
        Hps.on(spark).plan(problem.toBuilder().set("sources", null).set("output", null).build());
    plan.requireRoom();
    return new BuildRequest(text, problem, plan.operatorBytes());
  }
}
