package hps.internal.numerics.dense;

/**
 * A real matrix times two columns, which is the shape of one complex case and of every correction.
 * Each entry that is loaded serves both.
 */
final class TwoColumnProduct {
  private TwoColumnProduct() {}

  /** Writes op(A) B over the zeros of C. */
  static void multiply(Matrix a, boolean transpose, double[] b, double[] c) {
    int last = a.cols() - 1;
    for (int j = 0; j <= last; j += 2) {
      // An odd last column is paired with itself.
      int next = Math.min(j + 1, last);
      if (transpose) {
        dots(a, j, next, b, c);
      } else {
        add(a, j, next, b, c);
      }
    }
  }

  private static void dots(Matrix a, int j, int next, double[] b, double[] c) {
    double[] in = a.data();
    int n = a.rows();
    int first = j * n;
    int second = next * n;
    double s00 = 0;
    double s01 = 0;
    double s10 = 0;
    double s11 = 0;
    for (int i = 0; i < n; i++) {
      double left = in[first + i];
      double right = in[second + i];
      s00 += left * b[i];
      s01 += left * b[n + i];
      s10 += right * b[i];
      s11 += right * b[n + i];
    }
    c[j] = s00;
    c[a.cols() + j] = s01;
    c[next] = s10;
    c[a.cols() + next] = s11;
  }

  private static void add(Matrix a, int j, int next, double[] b, double[] c) {
    double[] in = a.data();
    int n = a.rows();
    int first = j * n;
    int second = next * n;
    double x00 = b[j];
    double x01 = b[a.cols() + j];
    double x10 = next == j ? 0 : b[next];
    double x11 = next == j ? 0 : b[a.cols() + next];
    for (int i = 0; i < n; i++) {
      double left = in[first + i];
      double right = in[second + i];
      c[i] += left * x00 + right * x10;
      c[n + i] += left * x01 + right * x11;
    }
  }
}
