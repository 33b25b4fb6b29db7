package hps.internal.numerics.dense;

/**
 * Products and triangular solves for very few columns. They are bound by reading the matrix once,
 * so they run on the heap, where it already is.
 */
final class FewColumnKernels {
  /** So many columns share one sweep over the result. */
  private static final int STRIP = 4;

  private FewColumnKernels() {}

  /** Adds op(A) B to C, which is of A's kind. */
  static void multiply(Matrix a, boolean transpose, Matrix b, Matrix c) {
    Matrix right = b.widened(a.complex());
    if (!a.complex() && b.cols() == 2) {
      TwoColumnProduct.multiply(a, transpose, b.data(), c.data());
      return;
    }
    if (transpose) {
      for (int j = 0; j < a.cols(); j++) {
        for (int k = 0; k < b.cols(); k++) {
          dot(a, j, right, k, c);
        }
      }
      return;
    }
    int fours = a.complex() ? 0 : a.cols() & ~3;
    for (int j = 0; j < fours; j += 4) {
      for (int k = 0; k < b.cols(); k++) {
        addFourColumns(
            a, j, 0, a.rows(), 1, right.data(), j + k * b.rows(), c.data(), k * c.rows());
      }
    }
    for (int j = fours; j < a.cols(); j++) {
      for (int k = 0; k < b.cols(); k++) {
        int at = j + k * b.rows();
        addColumn(a, j, 0, a.rows(), right.re(at), right.im(at), c, k);
      }
    }
  }

  /** Solves in place with both triangles of an LU factorization; B is of its kind. */
  static void solve(Matrix lu, Matrix b) {
    int n = lu.rows();
    for (int from = 0; from < n; from += STRIP) {
      int to = Math.min(n, from + STRIP);
      for (int k = 0; k < b.cols(); k++) {
        for (int j = from; j < to; j++) {
          addColumn(lu, j, j + 1, to, -b.re(j + k * n), -b.im(j + k * n), b, k);
        }
        subtractStrip(lu, from, to, to, n, b, k);
      }
    }
    for (int to = n; to > 0; to -= STRIP) {
      int from = Math.max(0, to - STRIP);
      for (int k = 0; k < b.cols(); k++) {
        for (int j = to - 1; j >= from; j--) {
          double pivotRe = lu.re(j + j * n);
          double pivotIm = lu.im(j + j * n);
          double square = pivotRe * pivotRe + pivotIm * pivotIm;
          int at = j + k * n;
          double re = (b.re(at) * pivotRe + b.im(at) * pivotIm) / square;
          double im = (b.im(at) * pivotRe - b.re(at) * pivotIm) / square;
          b.set(at, re, im);
          addColumn(lu, j, from, j, -re, -im, b, k);
        }
        subtractStrip(lu, from, to, 0, from, b, k);
      }
    }
  }

  /**
   * From some rows of B's column, takes the product of a strip of columns with the rows of their
   * numbers.
   */
  private static void subtractStrip(
      Matrix lu, int from, int to, int firstRow, int endRow, Matrix b, int k) {
    int start = k * b.rows();
    if (lu.complex() || to - from < STRIP) {
      for (int j = from; j < to; j++) {
        addColumn(lu, j, firstRow, endRow, -b.re(start + j), -b.im(start + j), b, k);
      }
    } else {
      addFourColumns(lu, from, firstRow, endRow, -1, b.data(), start + from, b.data(), start);
    }
  }

  private static void addColumn(
      Matrix a, int j, int from, int to, double re, double im, Matrix c, int k) {
    double[] in = a.data();
    double[] out = c.data();
    int read = j * a.rows() * a.width();
    int write = k * c.rows() * a.width();
    if (a.complex()) {
      for (int i = 2 * from; i < 2 * to; i += 2) {
        double entryRe = in[read + i];
        double entryIm = in[read + i + 1];
        out[write + i] += entryRe * re - entryIm * im;
        out[write + i + 1] += entryRe * im + entryIm * re;
      }
    } else {
      for (int i = from; i < to; i++) {
        out[write + i] += in[read + i] * re;
      }
    }
  }

  private static void addFourColumns(
      Matrix a, int j, int from, int to, int sign, double[] x, int at, double[] out, int write) {
    double[] in = a.data();
    int n = a.rows();
    int read = j * n;
    double x0 = sign * x[at];
    double x1 = sign * x[at + 1];
    double x2 = sign * x[at + 2];
    double x3 = sign * x[at + 3];
    for (int i = from; i < to; i++) {
      int k = read + i;
      out[write + i] += (in[k] * x0 + in[k + n] * x1) + (in[k + 2 * n] * x2 + in[k + 3 * n] * x3);
    }
  }

  private static void dot(Matrix a, int j, Matrix b, int k, Matrix c) {
    double[] left = a.data();
    double[] right = b.data();
    int length = a.rows() * a.width();
    int l = j * length;
    int r = k * length;
    // Four running sums keep the additions from waiting on each other.
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
    if (a.complex()) {
      for (int i = 0; i < length; i += 2) {
        s0 += left[l + i] * right[r + i];
        s1 += left[l + i + 1] * right[r + i + 1];
        s2 += left[l + i] * right[r + i + 1];
        s3 += left[l + i + 1] * right[r + i];
      }
      c.set(j + k * c.rows(), s0 - s1, s2 + s3);
      return;
    }
    int i = 0;
    for (; i + 3 < length; i += 4) {
      s0 += left[l + i] * right[r + i];
      s1 += left[l + i + 1] * right[r + i + 1];
      s2 += left[l + i + 2] * right[r + i + 2];
      s3 += left[l + i + 3] * right[r + i + 3];
    }
    for (; i < length; i++) {
      s0 += left[l + i] * right[r + i];
    }
    c.set(j + k * c.rows(), (s0 + s1) + (s2 + s3), 0);
  }
}
