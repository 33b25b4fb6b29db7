package hps.internal.discretization.eigen;

import hps.internal.discretization.geometry.ElementMap;
import hps.internal.discretization.geometry.Projection;
import hps.internal.discretization.leaf.Discretization;
import hps.internal.discretization.mesh.Cell;
import hps.internal.discretization.spectral.Kronecker;
import hps.internal.discretization.spectral.ReferenceLeaf;
import hps.internal.input.formula.SamplePoints;
import hps.internal.input.model.Equation;
import hps.internal.numerics.dense.Matrix;
import java.io.Serializable;

/**
 * What the highest Legendre terms of the modes say of a leaf. An eigenvalue's error is about the
 * energy of its mode's error, and those terms stand for that.
 *
 * @param error the most that the leaf adds to any eigenvalue's relative error
 * @param algebraic whether the terms of that mode fall as slowly as those of a singular function
 */
public record ModeTail(Cell leaf, double error, boolean algebraic) implements Serializable {
  /** The decay of the terms is read over so many of the highest degrees. */
  private static final int DEGREES = 4;

  /** Over those, a singular mode's terms keep more than this share of their energy. */
  private static final double ALGEBRAIC = 1e-3;

  /** With a greater error the terms of a smooth mode have not begun to fall either. */
  private static final double RESOLVED = 1e-4;

  /**
   * Measures the nodal columns of normalized modes.
   *
   * @param magnitudes what the errors of the first modes' eigenvalues are relative to
   */
  public static ModeTail of(Discretization d, Cell leaf, Matrix nodal, double[] magnitudes) {
    int q = d.order();
    Matrix toLegendre = ReferenceLeaf.of(q).full().toLegendre();
    Matrix terms = Kronecker.apply(toLegendre, toLegendre, nodal.columnRange(0, magnitudes.length));
    int worst = 0;
    double most = 0;
    for (int mode = 0; mode < magnitudes.length; mode++) {
      double share = energy(terms, q + 2, mode, q) / magnitudes[mode];
      if (share > most) {
        most = share;
        worst = mode;
      }
    }
    double error = most * stiffness(d, leaf);
    int lower = Math.max(0, q - DEGREES);
    boolean slow =
        error < RESOLVED
            && energy(terms, q + 2, worst, q) > ALGEBRAIC * energy(terms, q + 2, worst, lower);
    return new ModeTail(leaf, error, slow);
  }

  /** Of the terms of a degree and of the next. */
  private static double energy(Matrix terms, int p, int mode, int degree) {
    double sum = 0;
    for (int high = degree; high < degree + 2; high++) {
      for (int low = 0; low <= high; low++) {
        double a = terms.abs(high + (low + mode * p) * p);
        double b = terms.abs(low + (high + mode * p) * p);
        sum += (a * a + b * b) * high / (2 * low + 1);
      }
    }
    return sum;
  }

  private static double stiffness(Discretization d, Cell leaf) {
    ElementMap shape = d.mesh().shape(leaf);
    SamplePoints centre = shape.medium(new double[1], new double[1]);
    Equation e = d.operator().equation();
    double aspect = shape.halfLength(0) / shape.halfLength(1);
    return Math.max(
            Projection.sample(e.c11(), centre).abs(0), Projection.sample(e.c22(), centre).abs(0))
        * Math.max(aspect, 1 / aspect)
        * (d.operator().domain().axisymmetric() ? 2 * Math.PI * centre.x(0) : 1);
  }
}
