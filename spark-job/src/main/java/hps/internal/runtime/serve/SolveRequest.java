package hps.internal.runtime.serve;

import hps.api.Solver;
import hps.error.BadInputException;
import hps.problem.Points;
import hps.problem.Problem;
import java.util.List;
import org.eclipse.jetty.http.HttpStatus;

/**
 * One client's solve, checked against the limits.
 *
 * @param grid its count along each axis, or none
 * @param warnings about its own input
 * @param alone whether it must have a pass to itself
 */
record SolveRequest(
    Problem problem,
    Points points,
    List<Integer> grid,
    boolean gradient,
    boolean complex,
    List<String> warnings,
    boolean alone) {

  static SolveRequest of(Problem problem, Solver solver, Limits limits, boolean alone) {
    Points points = problem.outputPoints();
    List<Integer> grid = problem.outputGrid();
    if (points.size() == 0 && grid.isEmpty() && derivedValues(problem) == 0) {
      throw new BadInputException(
          "output: missing; say where the field is wanted, as in {\"output\": {\"points\": [[0.5,"
              + " 0.5]]}} or {\"output\": {\"grid\": [200, 200]}}");
    }
    requireWithin(limits, problem.cases(), problem);
    return new SolveRequest(
        problem,
        points,
        grid,
        problem.outputGradient(),
        solver.isComplex(problem),
        solver.warnings(problem),
        alone || derivedValues(problem) > 0);
  }

  /** The integrals and far-field values of each case. */
  private static int derivedValues(Problem problem) {
    return problem.outputIntegrals().size() + problem.outputAngles().length;
  }

  static void requireCases(Limits limits, int cases) {
    if (cases > limits.cases()) {
      throw new HttpFailure(
          HttpStatus.PAYLOAD_TOO_LARGE_413,
          "this solve has %d cases, and the limit is %d; split it, or raise --max-cases"
              .formatted(cases, limits.cases()));
    }
  }

  /** Refuses too many cases or too large a result, and gives its size. */
  static long requireWithin(Limits limits, int cases, Problem problem) {
    requireCases(limits, cases);
    double bytes =
        bytes(
            cases,
            problem.outputPoints().size() + (long) derivedValues(problem),
            problem.outputGrid(),
            components(problem.outputPoints().dimension(), problem.outputGradient()));
    if (bytes > (double) limits.result()) {
      throw new HttpFailure(
          HttpStatus.PAYLOAD_TOO_LARGE_413,
          "the result takes %s, and the limit is %s; ask for fewer cases or points, or raise --max-result"
              .formatted(Limits.size(bytes), Limits.size((double) limits.result())));
    }
    return (long) bytes;
  }

  /** What the driver needs to hold such a result. */
  static double bytes(long cases, long points, List<Integer> grid, int components) {
    double onGrid =
        grid.isEmpty()
            ? 0
            : grid.stream().mapToDouble(Integer::doubleValue).reduce(1, (a, b) -> a * b);
    return 16.0 * (double) cases * ((double) points + onGrid) * components;
  }

  /** The field, and with a gradient its derivative along each axis. */
  static int components(int dimension, boolean gradient) {
    return gradient ? 1 + dimension : 1;
  }

  long bytes() {
    return (long) bytes(cases(), points.size(), grid, components(points.dimension(), gradient));
  }

  int cases() {
    return problem.cases();
  }
}
