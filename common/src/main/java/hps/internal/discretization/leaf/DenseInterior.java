package hps.internal.discretization.leaf;

import hps.internal.discretization.spectral.ReferenceLeaf;
import hps.internal.numerics.dense.Lu;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.Pointwise;
import org.jspecify.annotations.Nullable;

/**
 * Any operator, by an LU factorization of the collocation matrix.
 *
 * @param response the solutions without load for each unit datum on the sides, q^2 x 4q
 */
public record DenseInterior(Lu lu, Matrix response) implements InteriorSolver {

  /**
   * Assembles and factors.
   *
   * @param line takes a line's side data and inner values to its p nodal values
   */
  static DenseInterior factor(LeafCoefficients pde, Matrix line) {
    int q = pde.order();
    boolean complex = pde.coefficients().stream().anyMatch(Matrix::complex);
    Matrix inner = Matrix.zeros(q * q, q * q, complex);
    Matrix sides = Matrix.zeros(q * q, 4 * q, complex);
    for (int part = 0; part < inner.width(); part++) {
      new Assembly(pde, line, inner, sides, part).run();
    }
    Lu lu = Lu.factor(inner);
    return new DenseInterior(lu, lu.solve(sides));
  }

  @Override
  public Matrix solve(@Nullable Matrix load, Matrix sides, double tolerance) {
    return response.times(sides).plus(load == null ? null : lu.solve(load));
  }

  @Override
  public long bytes() {
    return lu.bytes() + response.bytes();
  }

  /** Writes the real or imaginary part of the matrix from its Kronecker structure. */
  private static final class Assembly {
    private final LeafCoefficients pde;
    private final int q;
    private final double[] first;
    private final double[] second;
    private final double[] inner;
    private final double[] sides;
    private final int width;
    private final int part;

    Assembly(LeafCoefficients pde, Matrix line, Matrix inner, Matrix sides, int part) {
      this.pde = pde;
      q = pde.order();
      first = ReferenceLeaf.of(q).first().times(line).data();
      second = ReferenceLeaf.of(q).second().times(line).data();
      this.inner = inner.data();
      this.sides = sides.data();
      width = inner.width();
      this.part = part;
    }

    void run() {
      double[] xiXi = values(pde.xiXi());
      double[] etaEta = values(pde.etaEta());
      double[] xi = values(pde.xi());
      double[] eta = values(pde.eta());
      double[] c = values(pde.c());
      for (int m = 0; m < q + 2; m++) {
        for (int j = 0; j < q; j++) {
          for (int i = 0; i < q; i++) {
            int row = i + j * q;
            add(row, m, j + 1, xi[row] * first[i + m * q] - xiXi[row] * second[i + m * q]);
            add(row, i + 1, m, eta[row] * first[j + m * q] - etaEta[row] * second[j + m * q]);
          }
        }
      }
      for (int row = 0; row < q * q; row++) {
        add(row, row % q + 1, row / q + 1, c[row]);
      }
      if (!Pointwise.isZero(pde.xiEta())) {
        addMixedTerm(values(pde.xiEta()));
      }
    }

    /**
     * Twice the mixed derivative is F x G + G x F, where F differentiates through all p nodes and G
     * through the inner ones. With the boundary's conormal flux this keeps the energy identity, as
     * in a hybridized discontinuous Galerkin method; F x F is unstable when the term is strong.
     */
    private void addMixedTerm(double[] xiEta) {
      double[] gauss = new double[q * (q + 2)];
      System.arraycopy(ReferenceLeaf.of(q).inner().derivative().data(), 0, gauss, q, q * q);
      for (int n = 0; n < q + 2; n++) {
        for (int m = 0; m < q + 2; m++) {
          if (m % (q + 1) == 0 && n % (q + 1) == 0) {
            continue;
          }
          boolean onSide = isOnSide(m, n);
          double[] target = onSide ? sides : inner;
          int start = column(m, n) * q * q * width + part;
          for (int j = 0; j < q; j++) {
            double g = (onSide ? 1 : -1) * gauss[j + n * q];
            double f = (onSide ? 1 : -1) * first[j + n * q];
            for (int i = 0, row = j * q; i < q; i++, row++) {
              target[start + row * width] +=
                  xiEta[row] * (first[i + m * q] * g + gauss[i + m * q] * f);
            }
          }
        }
      }
    }

    private double[] values(Matrix coefficient) {
      return Pointwise.expanded(coefficient, q * q).part(part);
    }

    /** Adds to the equation's factor of node (m, n); a side's moves to the right-hand side. */
    private void add(int row, int m, int n, double value) {
      int at = (row + column(m, n) * q * q) * width + part;
      if (isOnSide(m, n)) {
        sides[at] -= value;
      } else {
        inner[at] += value;
      }
    }

    private boolean isOnSide(int m, int n) {
      return m == 0 || m == q + 1 || n == 0 || n == q + 1;
    }

    /** Among the sides' columns or the inner ones. */
    private int column(int m, int n) {
      if (m == 0 || m == q + 1) {
        return (m == 0 ? 0 : q) + n - 1;
      }
      return n == 0 || n == q + 1 ? (n == 0 ? 2 * q : 3 * q) + m - 1 : m - 1 + (n - 1) * q;
    }
  }
}
