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
      return 2 * b.cols() <= FEW_COLUMNS
          ? multiply(a, transpose, b.split()).joined()
          : byParts(a, transpose, b);
    }
    Matrix c = Matrix.zeros(transpose ? a.cols() : a.rows(), b.cols(), a.complex());
    if (b.cols() <= FEW_COLUMNS && a.size() > SMALL_MATRIX) {
      FewColumnKernels.multiply(a, transpose, b, c);
    } else {
      write(a, transpose, b, c, 0, 0);
    }
    return c;
  }

  /** A real matrix acts on the two parts of each complex column. */
  private static Matrix byParts(Matrix a, boolean transpose, Matrix b) {
    Matrix c = Matrix.zeros(transpose ? a.cols() : a.rows(), b.cols(), true);
    if (a.size() == 0) {
      return c;
    }
    try (Workspace work = new Workspace()) {
      NativeMatrix left = work.upload(a);
      int width = Math.min(PANEL / 2, b.cols());
      NativeMatrix in = work.allocate(b.rows(), 2 * width, false);
      NativeMatrix out = work.allocate(c.rows(), 2 * width, false);
      for (int from = 0; from < b.cols(); from += width) {
        int count = 2 * Math.min(width, b.cols() - from);
        in.reshaped(b.rows(), count).writeParts(b, from);
        Blas.gemm(
            1,
            left,
            transpose,
            in.reshaped(b.rows(), count),
            false,
            0,
            out.reshaped(c.rows(), count));
        out.reshaped(c.rows(), count).readParts(c, 0, from);
      }
    }
    return c;
  }

  /** A times the transpose of B, or only the real part of that for half the work. */
  public static Matrix timesTransposed(Matrix a, Matrix b, boolean realPart) {
    boolean complex = a.complex() || b.complex();
    int m = a.rows();
    int n = b.rows();
    try (Workspace work = new Workspace()) {
      NativeMatrix c = work.allocate(m, n, complex && !realPart);
      if (complex && realPart) {
        NativeMatrix left = work.allocate(m, 2 * a.cols(), false);
        NativeMatrix right = work.allocate(n, 2 * a.cols(), false);
        left.writeParts(a.widened(true), 0);
        right.writeParts(b.widened(true), 0);
        for (int part = 0; part < 2; part++) {
          Blas.gemm(
              1 - 2 * part, everyOther(left, part), false, everyOther(right, part), true, part, c);
        }
      } else {
        Blas.gemm(
            1, work.upload(a.widened(complex)), false, work.upload(b.widened(complex)), true, 0, c);
      }
      return c.read();
    }
  }

  private static NativeMatrix everyOther(NativeMatrix columns, int first) {
    int rows = columns.rows;
    return columns
        .reshaped(2 * rows, columns.cols / 2)
        .block(first * rows, (first + 1) * rows, 0, columns.cols / 2);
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
