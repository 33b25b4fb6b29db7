package hps.internal.leaf;

import hps.internal.dense.Blas;
import hps.internal.dense.Blocks;
import hps.internal.dense.Lu;
import hps.internal.dense.Matrix;
import hps.internal.dense.Pointwise;
import hps.internal.dense.View;
import hps.internal.dense.Workspace;
import hps.internal.spectral.Modes;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The Neumann series for (P + E) x = b on a leaf's modes. P is the diagonal, with the whole block
 * of the near modes; E is the rest of the variation of c. Each case is a row of q^2 amplitudes,
 * which lets one product transform all of them along y without a transposition.
 */
final class ModalSeries implements AutoCloseable {
  private final SeparableInterior operator;
  private final int q;
  private final int cases;
  private final Matrix reciprocals;
  private final Matrix nearDiagonal;
  private final Matrix sum;
  private final double[] firstSizes;
  private final double[] sizes;
  private @Nullable Variation variation;
  private double last;
  private double previous = 1;

  /** Starts with the first term. Takes over the right-hand sides, and writes to them. */
  ModalSeries(SeparableInterior operator, Matrix right) {
    this.operator = operator;
    q = operator.order();
    cases = right.rows();
    Matrix diagonal = operator.diagonal();
    reciprocals = Pointwise.reciprocal(diagonal);
    nearDiagonal = Blocks.gatherRows(diagonal, 1, operator.near());
    sum = right.widened(operator.isComplex());
    sizes = new double[cases];
    precondition(sum, null);
    firstSizes = sizes.clone();
    last = Pointwise.isConstant(operator.variation()) ? 0 : 1;
  }

  /** For each line of constant y, what the variation does to the modes along x: q^2 x q. */
  private static View lineCouplings(Workspace work, int q, Matrix variation) {
    View pairs = Modes.of(q).pairs();
    Matrix parts = variation.complex() ? variation.split() : variation;
    View lines = work.allocate(q * q, q * parts.cols(), false);
    Blas.gemm(1, pairs, false, work.upload(parts.reshaped(q, q * parts.cols())), false, 0, lines);
    return variation.complex() ? work.upload(lines.read().joined()) : lines;
  }

  /** The block of the variation on some of the modes. */
  static Matrix coupling(int q, Matrix variation, int[] modes) {
    Matrix lines;
    try (Workspace work = new Workspace()) {
      lines = lineCouplings(work, q, variation).read();
    }
    double[] v = Modes.of(q).vectors().data();
    int count = modes.length;
    Matrix block = Matrix.zeros(count, count, lines.complex());
    for (int b = 0; b < count; b++) {
      for (int a = 0; a <= b; a++) {
        int pair = modes[a] % q + modes[b] % q * q;
        int first = modes[a] / q * q;
        int second = modes[b] / q * q;
        double re = 0;
        double im = 0;
        for (int j = 0; j < q; j++) {
          double weight = v[first + j] * v[second + j];
          re += weight * lines.re(pair + j * q * q);
          im += weight * lines.im(pair + j * q * q);
        }
        block.set(a + b * count, re, im);
        block.set(b + a * count, re, im);
      }
    }
    return block;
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
      variation = new Variation();
    }
    variation.advance();
    previous = last;
    last = 0;
    for (int k = 0; k < cases; k++) {
      last = Math.max(last, firstSizes[k] == 0 ? 0 : sizes[k] / firstSizes[k]);
    }
  }

  /** After n terms, the orders n + 1 to 2 n of b' x, for each two cases. */
  @Nullable Matrix higherOrders() {
    return variation == null ? null : variation.higherOrders();
  }

  /**
   * Applies the inverse of P in place, adds to the near modes if asked, and measures the result.
   */
  private void precondition(Matrix r, @Nullable Matrix toNear) {
    int[] near = operator.near();
    int run = cases * r.width();
    double[] data = r.data();
    if (near.length > 0) {
      Matrix solved = Blocks.gatherColumns(r, near).times(operator.nearInverse()).plus(toNear);
      for (int k = 0; k < near.length; k++) {
        System.arraycopy(solved.data(), k * run, data, near[k] * run, run);
      }
    }
    Arrays.fill(sizes, 0);
    for (int mode = 0, next = 0; mode < q * q; mode++) {
      boolean done = next < near.length && near[next] == mode;
      next += done ? 1 : 0;
      double re = done ? 1 : reciprocals.re(mode);
      double im = done ? 0 : reciprocals.im(mode);
      int start = mode * run;
      if (r.complex()) {
        for (int k = 0, at = start; k < cases; k++, at += 2) {
          double real = data[at] * re - data[at + 1] * im;
          data[at + 1] = data[at] * im + data[at + 1] * re;
          data[at] = real;
          sizes[k] += real * real + data[at + 1] * data[at + 1];
        }
      } else {
        for (int k = 0; k < cases; k++) {
          double value = data[start + k] * re;
          data[start + k] = value;
          sizes[k] += value * value;
        }
      }
    }
    Arrays.setAll(sizes, k -> Math.sqrt(sizes[k]));
  }

  @Override
  public void close() {
    if (variation != null) {
      variation.work.close();
    }
  }

  /** Multiplies by the variation, in native memory. */
  private final class Variation {
    private final Workspace work = new Workspace();
    private final Matrix term = sum.copy();
    private final View vectors;
    private final View lines;
    private final View first;
    private final View input;
    private final View onLines;
    private final View residual;

    Variation() {
      boolean complex = sum.complex();
      vectors = work.upload(Modes.of(q).vectors());
      lines = lineCouplings(work, q, operator.variation().widened(complex)).reshaped(q, q * q);
      first = work.upload(sum);
      input = work.allocate(cases, q * q, complex);
      onLines = work.allocate(cases, q * q, complex);
      residual = work.allocate(cases, q * q, complex);
    }

    void advance() {
      int[] near = operator.near();
      Matrix before = Blocks.gatherColumns(term, near);
      input.write(term, 0);
      Blas.gemm(1, byLine(input), false, vectors, true, 0, byLine(onLines));
      for (int from = 0; from < q * q; from += q) {
        Blas.gemm(
            1,
            onLines.block(0, cases, from, from + q),
            false,
            lines.block(0, q, from, from + q),
            false,
            0,
            input.block(0, cases, from, from + q));
      }
      Blas.gemm(-1, byLine(input), false, vectors, false, 0, byLine(residual));
      residual.readInto(term, 0, 0);
      // The near modes' coupling to each other belongs to P, not E. Adding it back is adding P
      // less the diagonal, and the inverse of P then turns P's share into the last term itself.
      Matrix diagonalPart = Pointwise.times(before.transposed(), nearDiagonal).transposed();
      Blocks.addColumns(diagonalPart.scaled(-1), near, term);
      precondition(term, before);
      sum.add(0, 0, term);
    }

    private View byLine(View amplitudes) {
      return amplitudes.reshaped(cases * q, q).asReal();
    }

    Matrix higherOrders() {
      int[] near = operator.near();
      Matrix nearResidual =
          Lu.factor(operator.nearInverse().transposed().copy())
              .solve(Blocks.gatherColumns(term, near).transposed())
              .transposed();
      for (int k = 0; k < near.length; k++) {
        residual.block(0, cases, near[k], near[k] + 1).write(nearResidual, k);
      }
      input.write(sum, 0);
      Blas.subtract(first, input);
      View product = work.allocate(cases, cases, sum.complex());
      Blas.gemm(1, input, false, residual, true, 0, product);
      return product.read();
    }
  }
}
