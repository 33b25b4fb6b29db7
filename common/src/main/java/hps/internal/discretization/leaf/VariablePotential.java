package hps.internal.discretization.leaf;

import hps.internal.numerics.dense.Blas;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.NativeMatrix;
import hps.internal.numerics.dense.Workspace;

/**
 * Multiplication by the part of c that varies, for fields given by their modes. Each case is a row
 * of q^2 amplitudes, which lets one product transform all of them along y.
 */
sealed interface VariablePotential {
  /** Up to this many cases, the matrices of the lines would cost more than they save. */
  int FEW_CASES = 8;

  /** Writes the amplitudes of minus the product with the variation. */
  void negatedProduct(Matrix amplitudes, Matrix product);

  /** For amplitudes of the same shape and kind as the given ones. */
  static VariablePotential of(Workspace work, LeafModes modes, Matrix values, Matrix like) {
    return like.rows() <= FEW_CASES
        ? new AtNodes(work, modes, values, like)
        : new ByLines(work, modes, values, like);
  }

  /** The block of the variation on some of the modes. */
  static Matrix coupling(LeafModes all, Matrix values, int[] modes) {
    int q = all.order();
    Matrix lines;
    try (Workspace work = new Workspace()) {
      lines = lineCouplings(work, all, values).read();
    }
    double[] v = all.alongEta().vectors().data();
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

  /** For each line of constant y, what the variation does to the modes along x: q^2 x q. */
  private static NativeMatrix lineCouplings(Workspace work, LeafModes modes, Matrix values) {
    int q = modes.order();
    NativeMatrix pairs = work.upload(modes.alongXi().pairs());
    Matrix parts = values.complex() ? values.split() : values;
    NativeMatrix lines = work.allocate(q * q, q * parts.cols(), false);
    Blas.gemm(1, pairs, true, work.upload(parts.reshaped(q, q * parts.cols())), false, 0, lines);
    return values.complex() ? work.upload(lines.read().joined()) : lines;
  }

  /** Goes to the nodes along y only, and applies a matrix on each line: three products in all. */
  final class ByLines implements VariablePotential {
    private final int q;
    private final int cases;
    private final NativeMatrix vectors;
    private final NativeMatrix lines;
    private final NativeMatrix first;
    private final NativeMatrix second;

    private ByLines(Workspace work, LeafModes modes, Matrix values, Matrix like) {
      q = modes.order();
      cases = like.rows();
      vectors = work.upload(modes.alongEta().vectors());
      lines = lineCouplings(work, modes, values.widened(like.complex())).reshaped(q, q * q);
      first = work.allocate(cases, q * q, like.complex());
      second = work.allocate(cases, q * q, like.complex());
    }

    @Override
    public void negatedProduct(Matrix amplitudes, Matrix product) {
      first.write(amplitudes, 0);
      Blas.gemm(1, byLine(first), false, vectors, true, 0, byLine(second));
      for (int from = 0; from < q * q; from += q) {
        Blas.gemm(
            1,
            second.block(0, cases, from, from + q),
            false,
            lines.block(0, q, from, from + q),
            false,
            0,
            first.block(0, cases, from, from + q));
      }
      Blas.gemm(-1, byLine(first), false, vectors, false, 0, byLine(second));
      second.readInto(product, 0, 0);
    }

    private NativeMatrix byLine(NativeMatrix amplitudes) {
      return amplitudes.reshaped(cases * q, q).asReal();
    }
  }

  /** Goes to the nodes along both axes, and back: four products, and nothing to set up. */
  final class AtNodes implements VariablePotential {
    private final int q;
    private final int run;
    private final Matrix values;
    private final NativeMatrix alongXi;
    private final NativeMatrix alongEta;
    private final NativeMatrix first;
    private final NativeMatrix second;
    private final Matrix planes;

    private AtNodes(Workspace work, LeafModes modes, Matrix values, Matrix like) {
      q = modes.order();
      this.values = values;
      run = like.rows() * like.width();
      alongXi = work.upload(modes.alongXi().vectors());
      alongEta = work.upload(modes.alongEta().vectors());
      first = work.allocate(run * q, q, false);
      second = work.allocate(run * q, q, false);
      planes = Matrix.zeros(q, q * run, false);
    }

    @Override
    public void negatedProduct(Matrix amplitudes, Matrix product) {
      transform(1, false, amplitudes, product);
      multiplyAtNodes(product);
      transform(-1, true, product, product);
    }

    /** Each product moves the last index to the front, so the cases end up last. */
    private void transform(int sign, boolean toModes, Matrix from, Matrix to) {
      first.write(new Matrix(run * q, q, false, from.data()), 0);
      Blas.gemm(1, alongEta, toModes, first, true, 0, second.reshaped(q, run * q));
      Blas.gemm(sign, alongXi, toModes, second, true, 0, first.reshaped(q, run * q));
      first.reshaped(q, run * q).readInto(planes, 0, 0);
      for (int k = 0; k < run; k++) {
        for (int node = 0; node < q * q; node++) {
          to.data()[k + node * run] = planes.data()[node + k * q * q];
        }
      }
    }

    private void multiplyAtNodes(Matrix field) {
      int cases = field.rows();
      for (int k = 0; k < cases; k++) {
        for (int node = 0, at = k; node < q * q; node++, at += cases) {
          double re = field.re(at);
          double im = field.im(at);
          field.set(
              at,
              re * values.re(node) - im * values.im(node),
              re * values.im(node) + im * values.re(node));
        }
      }
    }
  }
}
