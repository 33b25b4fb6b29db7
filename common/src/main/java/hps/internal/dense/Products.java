package hps.internal.dense;

/** Matrix products, each in the cheapest arithmetic that its operands allow. */
public final class Products {
  /** Columns sent to BLAS at a time, which bounds the native memory of a large product. */
  static final int PANEL = 768;

  /** With this few columns, copying a large matrix to native memory costs more than using it. */
  static final int FEW_COLUMNS = 2;

  private static final int SMALL_MATRIX = 1024;

  private Products() {}

  static Matrix multiply(Matrix a, boolean transpose, Matrix b) {
    int rows = transpose ? a.cols() : a.rows();
    if ((transpose ? a.rows() : a.cols()) != b.rows()) {
      throw new IllegalArgumentException("cannot multiply " + a + " and " + b);
    }
    if (b.complex() && !a.complex()) {
      return multiply(a, transpose, b.split()).joined();
    }
    Matrix c = Matrix.zeros(rows, b.cols(), a.complex());
    if (c.size() == 0 || b.rows() == 0) {
      return c;
    }
    if (b.cols() <= FEW_COLUMNS && a.size() > SMALL_MATRIX) {
      Streaming.multiply(a, transpose, b, c);
      return c;
    }
    // A complex matrix times a real one is a real product with twice the rows.
    boolean mixed = a.complex() && !b.complex() && !transpose;
    Matrix right = b.widened(a.complex() && !mixed);
    try (Workspace work = new Workspace()) {
      View left = work.upload(a);
      int width = Math.min(PANEL, b.cols());
      View in = work.allocate(right.rows(), width, right.complex());
      View out = work.allocate(rows, width, c.complex());
      for (int from = 0; from < b.cols(); from += width) {
        int count = Math.min(width, b.cols() - from);
        View source = in.reshaped(right.rows(), count);
        View target = out.reshaped(rows, count);
        source.write(right, from);
        Blas.gemm(
            1,
            mixed ? left.asReal() : left,
            transpose,
            source,
            false,
            0,
            mixed ? target.asReal() : target);
        target.readInto(c, 0, from);
      }
    }
    return c;
  }

  /** The product of A's transpose and B, known to be symmetric, for little over half the work. */
  public static Matrix symmetric(Matrix a, Matrix b) {
    boolean complex = a.complex() || b.complex();
    int size = a.cols();
    Matrix c = Matrix.zeros(size, size, complex);
    if (size == 0 || a.rows() == 0) {
      return c;
    }
    Matrix right = b.widened(complex);
    int width = Math.min(size, Math.max(80, Math.min(PANEL / 2, size / 8)));
    try (Workspace work = new Workspace()) {
      View left = work.upload(a.widened(complex));
      View in = work.allocate(a.rows(), width, complex);
      View out = work.allocate(size, width, complex);
      for (int from = 0; from < size; from += width) {
        int count = Math.min(width, size - from);
        View source = in.reshaped(a.rows(), count);
        View target = out.reshaped(size - from, count);
        source.write(right, from);
        Blas.gemm(1, left.block(0, a.rows(), from, size), true, source, false, 0, target);
        target.readInto(c, from, from);
      }
    }
    Blocks.mirrorLowerTriangle(c);
    return c;
  }
}
