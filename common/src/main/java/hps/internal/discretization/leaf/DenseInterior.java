package hps.internal.discretization.leaf;

import hps.internal.discretization.spectral.ReferenceLeaf;
import hps.internal.numerics.dense.Lu;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.Pointwise;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Any operator, by an LU factorization of the collocation matrix.
 *
 * @param response the solutions without load for each unit datum on the sides, q^2 x 4q
 */
public record DenseInterior(Lu lu, Matrix response) implements InteriorSolver {
  /** Factors the equations that are written for each part, real (0) or imaginary (1). */
  static DenseInterior factor(int q, boolean complex, Consumer<CollocationRows> assembly) {
    Matrix inner = Matrix.zeros(q * q, q * q, complex);
    Matrix sides = Matrix.zeros(q * q, 4 * q, complex);
    for (int part = 0; part < inner.width(); part++) {
      assembly.accept(new CollocationRows(q, inner, sides, part));
    }
    Lu lu = Lu.factor(inner);
    return new DenseInterior(lu, lu.solve(sides));
  }

  /**
   * Assembles and factors, from the matrix's Kronecker structure.
   *
   * @param line takes a line's side data and inner values to its p nodal values
   */
  static DenseInterior factor(LeafCoefficients pde, Matrix line, @Nullable MeanPin pin) {
    int q = pde.order();
    double[] first = ReferenceLeaf.of(q).first().times(line).data();
    double[] second = ReferenceLeaf.of(q).second().times(line).data();
    return factor(
        q,
        pde.coefficients().stream().anyMatch(Matrix::complex),
        rows -> {
          int part = rows.part();
          Optional.ofNullable(pin).ifPresent(own -> own.addTo(rows, Pointwise.ONE));
          Function<Matrix, double[]> values =
              coefficient -> Pointwise.expanded(coefficient, q * q).part(part);
          double[] xiXi = values.apply(pde.xiXi());
          double[] etaEta = values.apply(pde.etaEta());
          double[] xi = values.apply(pde.xi());
          double[] eta = values.apply(pde.eta());
          for (int m = 0; m < q + 2; m++) {
            for (int j = 0; j < q; j++) {
              for (int i = 0; i < q; i++) {
                int row = i + j * q;
                rows.add(row, m, j + 1, xi[row] * first[i + m * q] - xiXi[row] * second[i + m * q]);
                rows.add(
                    row, i + 1, m, eta[row] * first[j + m * q] - etaEta[row] * second[j + m * q]);
              }
            }
          }
          rows.addDiagonal(values.apply(pde.c()));
          if (!Pointwise.isZero(pde.xiEta())) {
            addMixedTerm(rows, first, values.apply(pde.xiEta()));
          }
        });
  }

  /**
   * Twice the mixed derivative is F x G + G x F, where F differentiates through all p nodes and G
   * through the inner ones. With the boundary's conormal flux this keeps the energy identity, as in
   * a hybridized discontinuous Galerkin method; F x F is unstable when the term is strong.
   */
  private static void addMixedTerm(CollocationRows rows, double[] first, double[] xiEta) {
    int q = rows.q();
    double[] gauss = new double[q * (q + 2)];
    System.arraycopy(ReferenceLeaf.of(q).inner().derivative().data(), 0, gauss, q, q * q);
    double[] column = new double[q * q];
    for (int n = 0; n < q + 2; n++) {
      for (int m = 0; m < q + 2; m++) {
        if (m % (q + 1) == 0 && n % (q + 1) == 0) {
          continue;
        }
        for (int j = 0; j < q; j++) {
          double g = -gauss[j + n * q];
          double f = -first[j + n * q];
          for (int i = 0, row = j * q; i < q; i++, row++) {
            column[row] = xiEta[row] * (first[i + m * q] * g + gauss[i + m * q] * f);
          }
        }
        rows.addColumn(m, n, column);
      }
    }
  }

  @Override
  public Matrix solve(@Nullable Matrix load, Matrix sides, double tolerance) {
    return response.times(sides).plus(load == null ? null : lu.solve(load));
  }

  @Override
  public Matrix loadTransposed(Matrix inside) {
    return lu.solveTransposed(inside);
  }

  @Override
  public Matrix sidesTransposed(Matrix inside) {
    return response.transposeTimes(inside);
  }

  @Override
  public long bytes() {
    return lu.bytes() + response.bytes();
  }
}
