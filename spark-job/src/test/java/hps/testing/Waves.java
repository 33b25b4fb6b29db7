package hps.testing;

import hps.api.Solution;
import hps.api.Solver;
import hps.api.Values;
import hps.internal.elimination.plan.Resources;
import hps.internal.input.model.Study;
import hps.internal.input.reader.StudyReader;
import hps.internal.runtime.build.FactoredOperator;
import hps.internal.runtime.cost.BuildPlanning;
import hps.problem.Problem;
import java.util.stream.IntStream;

/** Helmholtz problems whose solution is a plane wave, and ways to compare their answers. */
public final class Waves {
  private Waves() {}

  /** A medium that varies, with Dirichlet data from the solution sin(k (0.6 x + 0.8 y)). */
  public static String text(int leaves, int order) {
    return """
        define: {k: 7, b: 3*x*y, u: sin(k*(0.6*x + 0.8*y))}
        domain: {x: [0, 1], y: [0, 1]}
        mesh: {leaves: [%1$d, %1$d], order: %2$d}
        equation: {c11: 1, c22: 1, c: b - k^2}
        load: b*u
        boundary: {all: {dirichlet: u}}
        exact: u
        """
        .formatted(leaves, order);
  }

  public static Problem problem(int leaves, int order) {
    return Problem.parse(text(leaves, order));
  }

  /** The problem with the largest task memory at which so many top levels are tiled. */
  public static Problem tiled(Problem problem, int levels) {
    Study study = StudyReader.studyOf(problem);
    var start = FactoredOperator.discretize(study.variants().get(0).operator(), study.solver());
    for (long kb = 1 << 15; kb > 0; kb = kb * 97 / 100) {
      Resources resources = new Resources(2, kb << 10, 1L << 30, 1L << 30, 0);
      if (BuildPlanning.plan(start, resources).tiledDepth() == levels) {
        return problem.toBuilder().taskMemory(kb + "k").build();
      }
    }
    throw new AssertionError("no task memory tiles " + levels + " levels");
  }

  /** The solution of the solver's own problem on a grid. */
  public static Values answer(Solver solver) {
    try (Solution solution = solver.solve()) {
      return solution.valuesOnGrid(17, 13);
    }
  }

  /** The largest difference from the plane wave of {@link #text}. */
  public static double error(Values values) {
    double[] x = values.x();
    double[] y = values.y();
    double[] re = values.re(0);
    double[] im = values.im(0);
    return IntStream.range(0, x.length)
        .mapToDouble(k -> Math.hypot(re[k] - Math.sin(7 * (0.6 * x[k] + 0.8 * y[k])), im[k]))
        .max()
        .orElseThrow();
  }

  public static double distance(Values a, Values b) {
    return IntStream.range(0, a.x().length)
        .mapToDouble(k -> Math.hypot(a.re(0)[k] - b.re(0)[k], a.im(0)[k] - b.im(0)[k]))
        .max()
        .orElseThrow();
  }
}
