package hps.internal.discretization.leaf;

import hps.internal.numerics.dense.Blas;
import hps.internal.numerics.dense.Lu;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.MatrixBlocks;
import hps.internal.numerics.dense.NativeMatrix;
import hps.internal.numerics.dense.Pointwise;
import hps.internal.numerics.dense.Workspace;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The Neumann series for (P + E) x = b on a leaf's modes. P is the diagonal, with the whole block
 * of the near modes; E is the rest of the variation of c. Each case is a row of amplitudes.
 */
final class NeumannSeries implements AutoCloseable {
  /**
   * The sides' response is symmetric. A larger one is formed below its diagonal, in strips of this
   * width.
   */
  private static final int STRIP = 144;

  private final Workspace work = new Workspace();
  private final SeparableInterior operator;
  private final int cases;
  private final Matrix diagonal;

  /** Of the diagonal, and 1 for the near modes. */
  private final Matrix reciprocals;

  private final Matrix residual;
  private final Matrix term;
  private final Matrix sum;
  private final double[] firstSizes;
  private final double[] sizes;
  private @Nullable VariablePotential variation;
  private @Nullable NativeMatrix first;
  private double last;
  private double previous = 1;

  /** Starts with the first term. The residual holds the right-hand sides. */
  NeumannSeries(SeparableInterior operator, SeriesWorkspace memory) {
    this.operator = operator;
    cases = memory.sum().rows();
    diagonal = operator.diagonal();
    reciprocals = Pointwise.reciprocal(diagonal);
    for (int mode : operator.near()) {
      reciprocals.set(mode, 1, 0);
    }
    residual = memory.residual();
    term = memory.term();
    sum = memory.sum();
    sizes = new double[cases];
    takeTerm(null);
    firstSizes = sizes.clone();
    last = Pointwise.isConstant(operator.variation()) ? 0 : 1;
  }

  /** The size of the last term against the first, for the case in which that is largest. */
  double lastTermSize() {
    return last;
  }

  boolean isQuadraticallyConverged() {
    // Terms that pass through a near mode alternate in size, so the last ratio may flatter.
    return last * last * Math.max(last / previous, 1e-2) < 1e-14;
  }

  double largestFirstTerm() {
    return Matrix.column(firstSizes).maxAbs();
  }

  /** The sum of the terms so far. */
  Matrix sum() {
    return sum;
  }

  void addTerm() {
    if (variation == null) {
      variation = VariablePotential.of(work, operator.modes(), operator.variation(), term);
      first = work.upload(term);
    }
    int[] near = operator.near();
    Matrix before = MatrixBlocks.gatherColumns(term, near);
    variation.negatedProduct(term, residual);
    // The near modes' coupling to each other belongs to P, not E. Adding it back is adding P
    // less the diagonal, and the inverse of P then turns P's share into the last term itself.
    for (int n = 0; n < near.length; n++) {
      double re = diagonal.re(near[n]);
      double im = diagonal.im(near[n]);
      for (int from = n * cases, at = near[n] * cases; from < (n + 1) * cases; from++, at++) {
        residual.set(
            at,
            residual.re(at) - (before.re(from) * re - before.im(from) * im),
            residual.im(at) - (before.re(from) * im + before.im(from) * re));
      }
    }
    takeTerm(before);
    previous = last;
    last = 0;
    for (int k = 0; k < cases; k++) {
      last = Math.max(last, firstSizes[k] == 0 ? 0 : sizes[k] / firstSizes[k]);
    }
  }

  /** Applies the inverse of P to the residual, adds to the near modes if asked, and sums up. */
  private void takeTerm(@Nullable Matrix toNear) {
    int[] near = operator.near();
    if (near.length > 0) {
      setNear(
          MatrixBlocks.gatherColumns(residual, near).times(operator.nearInverse()).plus(toNear));
    }
    Arrays.fill(sizes, 0);
    if (term.complex()) {
      scaleComplex();
    } else if (cases <= VariablePotential.FEW_CASES) {
      scaleByCase();
    } else {
      scaleByMode();
    }
    for (int k = 0; k < cases; k++) {
      sizes[k] = Math.sqrt(sizes[k]);
    }
  }

  private void setNear(Matrix columns) {
    int run = cases * residual.width();
    for (int k = 0; k < operator.near().length; k++) {
      System.arraycopy(columns.data(), k * run, residual.data(), operator.near()[k] * run, run);
    }
  }

  /** This and the next differ only in which loop is the long one inside. */
  private void scaleByCase() {
    double[] in = residual.data();
    double[] out = term.data();
    double[] total = sum.data();
    double[] factors = reciprocals.data();
    for (int k = 0; k < cases; k++) {
      double size = 0;
      for (int mode = 0, at = k; mode < factors.length; mode++, at += cases) {
        double value = in[at] * factors[mode];
        out[at] = value;
        total[at] += value;
        size += value * value;
      }
      sizes[k] = size;
    }
  }

  private void scaleByMode() {
    double[] in = residual.data();
    double[] out = term.data();
    double[] total = sum.data();
    for (int mode = 0; mode < sum.cols(); mode++) {
      double factor = reciprocals.re(mode);
      int start = mode * cases;
      for (int k = 0; k < cases; k++) {
        double value = in[start + k] * factor;
        out[start + k] = value;
        total[start + k] += value;
        sizes[k] += value * value;
      }
    }
  }

  private void scaleComplex() {
    double[] in = residual.data();
    double[] out = term.data();
    double[] total = sum.data();
    for (int mode = 0, at = 0; mode < sum.cols(); mode++) {
      double re = reciprocals.re(mode);
      double im = reciprocals.im(mode);
      for (int k = 0; k < cases; k++, at += 2) {
        double real = in[at] * re - in[at + 1] * im;
        double imaginary = in[at] * im + in[at + 1] * re;
        out[at] = real;
        out[at + 1] = imaginary;
        total[at] += real;
        total[at + 1] += imaginary;
        sizes[k] += real * real + imaginary * imaginary;
      }
    }
  }

  /** After n terms, the orders n + 1 to 2 n of b' x, for each two cases. It ends the series. */
  @Nullable Matrix higherOrders() {
    if (first == null) {
      return null;
    }
    setNear(
        Lu.factor(operator.nearInverse().transposed().copy())
            .solve(MatrixBlocks.gatherColumns(term, operator.near()).transposed())
            .transposed());
    NativeMatrix later = work.upload(sum);
    Blas.subtract(first, later);
    NativeMatrix product = work.allocate(cases, cases, sum.complex());
    NativeMatrix right = work.upload(residual);
    if (cases <= STRIP) {
      Blas.gemm(1, later, false, right, true, 0, product);
      return product.read();
    }
    for (int from = 0; from < cases; from += STRIP) {
      int to = Math.min(cases, from + STRIP);
      Blas.gemm(
          1,
          later.block(from, cases, 0, sum.cols()),
          false,
          right.block(from, to, 0, sum.cols()),
          true,
          0,
          product.block(from, cases, from, to));
    }
    Matrix symmetric = product.read();
    MatrixBlocks.mirrorLowerTriangle(symmetric);
    return symmetric;
  }

  @Override
  public void close() {
    work.close();
  }
}
