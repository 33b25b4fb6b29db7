package hps.api;

import breeze.math.Complex;
import hps.internal.runtime.eigen.Eigenpairs;
import hps.problem.Problem;
import java.util.List;

/**
 * Some eigenvalues of one operator, and their modes, which stay on the executors until this is
 * closed.
 */
public final class Eigenmodes implements AutoCloseable {
  private final List<Complex> values;
  private final double[] errors;
  private final Solver solver;
  private final DiscreteField modes;

  Eigenmodes(Problem problem, int variant, Eigenpairs pairs) {
    values = pairs.values().stream().map(value -> new Complex(value.real(), value.imag())).toList();
    errors = pairs.errors();
    solver = new Solver(problem, pairs.operator(), variant);
    modes = new DiscreteField(solver, pairs.modes());
    modes.warnings.addAll(problem.warnings());
    modes.warnings.addAll(pairs.warnings());
  }

  /** By rising real part. A multiple eigenvalue is there as often as it counts. */
  public Complex[] values() {
    return values.toArray(Complex[]::new);
  }

  /** Each one's estimated relative error; NaN with {@code solver.estimate} off and no tolerance. */
  public double[] errorEstimates() {
    return errors.clone();
  }

  /** A case for each eigenvalue, scaled so that the integral of |w| |u|^2 is 1. */
  public DiscreteField modes() {
    return modes;
  }

  /**
   * The modes' mesh, for its sizes, outlines and fields. It refuses to solve, as its operator is
   * shifted.
   */
  public Solver solver() {
    return solver;
  }

  /** Every reason to doubt the input or the eigenvalues. */
  public List<String> warnings() {
    return modes.warnings();
  }

  /** Frees the modes and every field that came from them. */
  @Override
  public void close() {
    solver.close();
  }

  @Override
  public String toString() {
    return "Eigenmodes" + values;
  }
}
