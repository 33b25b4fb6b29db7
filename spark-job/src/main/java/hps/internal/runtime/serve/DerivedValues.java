package hps.internal.runtime.serve;

import breeze.math.Complex;
import hps.api.Solution;
import hps.problem.Problem;
import java.util.Map;

/**
 * The integrals and the far field that a query asks for.
 *
 * @param integrals by name, and then by case
 * @param farField by case, and then by angle
 */
@SuppressWarnings("ArrayRecordComponent")
record DerivedValues(Map<String, Complex[]> integrals, double[] angles, Complex[][] farField) {
  /** A query that asks for any is solved alone. */
  static DerivedValues of(Solution solution, Problem problem) {
    double[] angles = problem.outputAngles();
    return new DerivedValues(
        problem.outputIntegrals().isEmpty() ? Map.of() : solution.integrals(problem),
        angles,
        angles.length == 0 ? new Complex[0][] : solution.farField(angles));
  }
}
