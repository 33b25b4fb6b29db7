package hps.internal.discretization.leaf;

import hps.internal.discretization.spectral.ReferenceLeaf;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.Workspace;
import hps.internal.numerics.krylov.Gmres;
import java.io.IOException;
import java.io.NotSerializableException;
import java.io.ObjectOutputStream;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Stands in, for one pass, for a real {@link DenseInterior} that was not kept. A few columns take
 * GMRES a fraction of the time of an LU factorization. Whatever that cannot do is left to a new
 * factorization.
 */
public final class IterativeInterior implements InteriorSolver {
  private static final long serialVersionUID = 1L;

  /** Below this order the factorization is as quick. */
  static final int LEAST_ORDER = 14;

  private static final int MOST_COLUMNS = 2;
  private static final int MOST_STEPS = 50;

  private final transient LeafCoefficients pde;
  private final transient ModalOperator modal;
  private transient @Nullable DenseInterior dense;

  IterativeInterior(LeafCoefficients pde) {
    this.pde = pde;
    modal = new ModalOperator(pde);
  }

  /** About how much the leaf magnifies the values on its sides. */
  double growth() {
    SplittableRandom random = new SplittableRandom(1);
    Matrix sides = Matrix.of(4 * pde.order(), 1, (k, j) -> random.nextDouble(-1, 1));
    return Math.max(1, modal.values(modal.preconditioned(loadOf(sides))).maxAbs());
  }

  private Matrix loadOf(Matrix sides) {
    int q = pde.order();
    Matrix zeros = Matrix.zeros(q * q, sides.cols(), false);
    return sides.maxAbs() == 0
        ? zeros
        : pde.equations(ReferenceLeaf.of(q).nodal(zeros, sides)).scaled(-1);
  }

  @Override
  public Matrix solve(@Nullable Matrix load, Matrix sides, double tolerance) {
    Matrix inside =
        dense == null && sides.cols() <= MOST_COLUMNS
            ? iterate(loadOf(sides).plus(load), tolerance)
            : null;
    return inside != null ? inside : dense().solve(load, sides, tolerance);
  }

  private @Nullable Matrix iterate(Matrix load, double tolerance) {
    Matrix columns = load.complex() ? load.split() : load;
    Matrix inside = Matrix.zeros(columns.rows(), columns.cols(), false);
    try (Workspace work = new Workspace()) {
      UnaryOperator<double[]> operator = modal.preconditioned(work);
      for (int k = 0; k < columns.cols(); k++) {
        double[] right = modal.preconditioned(columns.columnRange(k, k + 1));
        // However rough the solve may be, the preconditioner's own errors must go.
        double[] amplitudes = Gmres.solve(operator, right, Math.min(tolerance, 1e-2), MOST_STEPS);
        if (amplitudes == null) {
          return null;
        }
        inside.add(0, k, modal.values(amplitudes));
      }
    }
    return load.complex() ? inside.joined() : inside;
  }

  private DenseInterior dense() {
    if (dense == null) {
      dense = DenseInterior.factor(pde, LeafSolver.line(pde.order(), 0), null);
    }
    return dense;
  }

  @Override
  public Matrix loadTransposed(Matrix inside) {
    return dense().loadTransposed(inside);
  }

  @Override
  public Matrix sidesTransposed(Matrix inside) {
    return dense().sidesTransposed(inside);
  }

  /** It has no state that could travel. */
  private void writeObject(ObjectOutputStream out) throws IOException {
    throw new NotSerializableException("a leaf's stand-in lasts for one pass");
  }

  /** It is never kept. */
  @Override
  public long bytes() {
    return 0;
  }
}
