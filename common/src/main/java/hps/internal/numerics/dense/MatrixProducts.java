package hps.internal.numerics.dense;

/** Matrix products, each in the cheapest arithmetic that its operands allow. */
public final class MatrixProducts {
  /** Columns sent to BLAS at a time, which bounds the native memory of a large product. */
  static final int PANEL = 768;

  /** With this few columns, copying a large matrix to native memory costs more than using it. */
  static final int FEW_COLUMNS = 2;

  private static final int SMALL_MATRIX = 1024;

  private MatrixProducts() {}

  static Matrix multiply(Matrix a, boolean transpose, Matrix b) {
    if ((transpose ? a.rows() : a.cols()) != b.rows()) {
      throw new IllegalArgumentException("cannot multiply " + a + " and " + b);
    }
    if (b.complex() && !a.complex()) {
      return multiply(a, transpose, b.split()).joined();
    }
    Matrix c = Matrix.zeros(transpose ? a.cols() : a.rows(), b.cols(), a.complex());
    if (b.cols() <= FEW_COLUMNS && a.size() > SMALL_MATRIX) {
      FewColumnKernels.multiply(a, transpose, b, c);
    } else {
      write(a, transpose, b, c, 0, 0);
    }
    return c;
  }

  /** Writes op(A) B over a block of zeros in C, whose corner is given. */
  public static void write(Matrix a, boolean transpose, Matrix b, Matrix c, int row, int col) {
    int rows = transpose ? a.cols() : a.rows();
    if (rows == 0 || b.size() == 0) {
      return;
    }
    if (c.complex() && !a.complex()) {
      c.add(row, col, multiply(a, transpose, b));
      return;
    }
    // A complex matrix times a real one is a real product with twice the rows.
    boolean mixed = a.complex() && !b.complex() && !transpose;
    Matrix right = b.widened(a.complex() && !mixed);
    try (Workspace work = new Workspace()) {
      NativeMatrix left = mixed ? work.upload(a).asReal() : work.upload(a);
      int width = Math.min(PANEL, b.cols());
      NativeMatrix in = work.allocate(right.rows(), width, right.complex());
      NativeMatrix out = work.allocate(rows, width, c.complex());
      for (int from = 0; from < b.cols(); from += width) {
        int count = Math.min(width, b.cols() - from);
        NativeMatrix source = in.reshaped(right.rows(), count);
        NativeMatrix target = out.reshaped(rows, count);
        source.write(right, from);
        Blas.gemm(1, left, transpose, source, false, 0, mixed ? target.asReal() : target);
        target.readInto(c, row, col + from);
      }
    }
  }

  /** Takes A B from C, all of one kind, for an A that serves many products. */
  public static void subtract(NativeMatrix a, Matrix b, Matrix c) {
    try (Workspace work = new Workspace()) {
      NativeMatrix target = work.upload(c);
      Blas.gemm(-1, a, false, work.upload(b), false, 1, target);
      target.readInto(c, 0, 0);
    }
  }

  /**
   * Writes the lower triangle of A' B, and a little above it, over a block of zeros on the diagonal
   * of C. For a product that is symmetric this is all of it, for little over half the work.
   */
  public static void writeLower(Matrix a, Matrix b, Matrix c, int corner) {
    int size = a.cols();
    if (a.size() == 0) {
      return;
    }
    Matrix right = b.widened(c.complex());
    int width = Math.min(size, Math.max(96, Math.min(PANEL / 2, size / 128 * 16)));
    try (Workspace work = new Workspace()) {
      NativeMatrix left = work.upload(a.widened(c.complex()));
      NativeMatrix in = work.allocate(a.rows(), width, c.complex());
      NativeMatrix out = work.allocate(size, width, c.complex());
      for (int from = 0; from < size; from += width) {
        int count = Math.min(width, size - from);
        NativeMatrix source = in.reshaped(a.rows(), count);
        NativeMatrix target = out.reshaped(size - from, count);
        source.write(right, from);
        Blas.gemm(1, left.block(0, a.rows(), from, size), true, source, false, 0, target);
        target.readInto(c, corner + from, corner + from);
      }
    }
  }
}
