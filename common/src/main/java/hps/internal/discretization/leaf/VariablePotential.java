package hps.internal.discretization.leaf;

import hps.internal.discretization.spectral.Kronecker;
import hps.internal.numerics.dense.Blas;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.NativeMatrix;
import hps.internal.numerics.dense.Workspace;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Multiplication by the part of c that varies, for fields given by their modes. Each case is a row
 * of amplitudes, which lets one product transform all of them along the last axis.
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
    int count = modes.length;
    double[][] onLines = new double[count][];
    Arrays.setAll(onLines, k -> acrossLines(all, modes[k]));
    Matrix block = Matrix.zeros(count, count, lines.complex());
    for (int b = 0; b < count; b++) {
      for (int a = 0; a <= b; a++) {
        int pair = modes[a] % q + modes[b] % q * q;
        double re = 0;
        double im = 0;
        for (int j = 0; j < lines.cols(); j++) {
          double weight = onLines[a][j] * onLines[b][j];
          re += weight * lines.re(pair + j * q * q);
          im += weight * lines.im(pair + j * q * q);
        }
        block.set(a + b * count, re, im);
        block.set(b + a * count, re, im);
      }
    }
    return block;
  }

  /** A mode's factor on each line along x. */
  private static double[] acrossLines(LeafModes modes, int mode) {
    List<double[]> factors = new ArrayList<>();
    for (int axis = 1, rest = mode / modes.order();
        axis < modes.axes().size();
        axis++, rest /= modes.order()) {
      int own = rest % modes.order();
      factors.add(modes.axes().get(axis).vectors().columnRange(own, own + 1).data());
    }
    return Kronecker.product(factors).data();
  }

  /** For each line along x, what the variation does to the modes along it: a column of q^2. */
  private static NativeMatrix lineCouplings(Workspace work, LeafModes modes, Matrix values) {
    int q = modes.order();
    NativeMatrix pairs = work.upload(modes.axes().get(0).pairs());
    Matrix parts = values.complex() ? values.split() : values;
    NativeMatrix lines = work.allocate(q * q, parts.size() / q, false);
    Blas.gemm(1, pairs, true, work.upload(parts.reshaped(q, parts.size() / q)), false, 0, lines);
    return values.complex() ? work.upload(lines.read().joined()) : lines;
  }

  /** Goes to the nodes along all axes but x, and applies a matrix on each line. */
  final class ByLines implements VariablePotential {
    private final int q;
    private final int cases;
    private final int count;
    private final int width;
    private final List<NativeMatrix> vectors;
    private final NativeMatrix lines;
    private NativeMatrix source;
    private NativeMatrix target;

    private ByLines(Workspace work, LeafModes modes, Matrix values, Matrix like) {
      q = modes.order();
      cases = like.rows();
      count = like.cols();
      width = like.width();
      vectors = modes.axes().stream().map(own -> work.upload(own.vectors())).toList();
      lines = lineCouplings(work, modes, values.widened(like.complex())).reshaped(q, count);
      source = work.allocate(cases, count, like.complex());
      target = work.allocate(cases, count, like.complex());
    }

    @Override
    public void negatedProduct(Matrix amplitudes, Matrix product) {
      source.write(amplitudes, 0);
      transform(true);
      for (int from = 0; from < count; from += q) {
        Blas.gemm(
            -1,
            source.block(0, cases, from, from + q),
            false,
            lines.block(0, q, from, from + q),
            false,
            0,
            target.block(0, cases, from, from + q));
      }
      swap();
      transform(false);
      source.readInto(product, 0, 0);
    }

    private void transform(boolean toNodes) {
      for (int axis = 1, faster = q; axis < vectors.size(); axis++, faster *= q) {
        NativeMatrix in = source.reshaped(cases * faster, count / faster).asReal();
        NativeMatrix out = target.reshaped(cases * faster, count / faster).asReal();
        int rows = cases * faster * width;
        for (int from = 0; from < count / faster; from += q) {
          Blas.gemm(
              1,
              in.block(0, rows, from, from + q),
              false,
              vectors.get(axis),
              toNodes,
              0,
              out.block(0, rows, from, from + q));
        }
        swap();
      }
    }

    private void swap() {
      NativeMatrix result = target;
      target = source;
      source = result;
    }
  }

  /** Goes to the nodes along all axes, and back, with nothing to set up. */
  final class AtNodes implements VariablePotential {
    private final int q;
    private final int run;
    private final Matrix values;
    private final List<NativeMatrix> vectors;
    private final List<NativeMatrix> buffers;
    private final Matrix planes;

    private AtNodes(Workspace work, LeafModes modes, Matrix values, Matrix like) {
      q = modes.order();
      this.values = values;
      run = like.rows() * like.width();
      vectors = modes.axes().stream().map(own -> work.upload(own.vectors())).toList();
      planes = Matrix.zeros(q, run * like.cols() / q, false);
      buffers =
          List.of(work.allocate(planes.cols(), q, false), work.allocate(planes.cols(), q, false));
    }

    @Override
    public void negatedProduct(Matrix amplitudes, Matrix product) {
      transform(1, false, amplitudes, product);
      multiplyAtNodes(product);
      transform(-1, true, product, product);
    }

    /** Each product moves the last index to the front, so the cases end up last. */
    private void transform(int sign, boolean toModes, Matrix from, Matrix to) {
      NativeMatrix done = buffers.get(vectors.size() % 2);
      done.write(new Matrix(planes.cols(), q, false, from.data()), 0);
      for (int axis = vectors.size() - 1; axis >= 0; axis--) {
        NativeMatrix next = buffers.get(axis % 2);
        Blas.gemm(
            axis == 0 ? sign : 1,
            vectors.get(axis),
            toModes,
            done,
            true,
            0,
            next.reshaped(q, planes.cols()));
        done = next;
      }
      done.reshaped(q, planes.cols()).readInto(planes, 0, 0);
      int nodes = from.cols();
      for (int k = 0; k < run; k++) {
        for (int node = 0; node < nodes; node++) {
          to.data()[k + node * run] = planes.data()[node + k * nodes];
        }
      }
    }

    private void multiplyAtNodes(Matrix field) {
      int cases = field.rows();
      for (int k = 0; k < cases; k++) {
        for (int node = 0, at = k; node < field.cols(); node++, at += cases) {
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
