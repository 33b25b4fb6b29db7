package hps.internal.numerics.dense;

/** Moves the rows and columns of matrices about in blocks of equal size, picked by index. */
public final class MatrixBlocks {
  private static final int CACHE_TILE = 32;

  private MatrixBlocks() {}

  public static Matrix gather(Matrix source, int size, int[] rowBlocks, int[] colBlocks) {
    Matrix result =
        Matrix.zeros(rowBlocks.length * size, colBlocks.length * size, source.complex());
    for (int j = 0; j < result.cols(); j++) {
      gatherColumn(source, colBlocks[j / size] * size + j % size, size, rowBlocks, result, j);
    }
    return result;
  }

  /** Adds some blocks of rows, and the same blocks of columns, to a block on a diagonal. */
  public static void addGathered(
      Matrix source, int size, int[] blocks, Matrix target, int corner, boolean lowerOnly) {
    int step = target.width() / source.width();
    int run = size * source.width();
    for (int j = 0; j < blocks.length * size; j++) {
      int column = (blocks[j / size] * size + j % size) * source.rows() * source.width();
      for (int b = lowerOnly ? j / size : 0; b < blocks.length; b++) {
        int write = (corner + b * size + (corner + j) * target.rows()) * target.width();
        addRun(source.data(), column + blocks[b] * run, target.data(), write, step, run);
      }
    }
  }

  /** A loop of its own, which the compiler then optimizes once and not in every caller. */
  static void addRun(double[] in, int read, double[] out, int write, int step, int length) {
    if (step == 1) {
      for (int i = 0; i < length; i++) {
        out[write + i] += in[read + i];
      }
    } else {
      for (int i = 0; i < length; i++) {
        out[write + 2 * i] += in[read + i];
      }
    }
  }

  public static Matrix gatherRows(Matrix source, int size, int[] rowBlocks) {
    Matrix result = Matrix.zeros(rowBlocks.length * size, source.cols(), source.complex());
    for (int j = 0; j < result.cols(); j++) {
      gatherColumn(source, j, size, rowBlocks, result, j);
    }
    return result;
  }

  public static Matrix gatherColumns(Matrix source, int[] columns) {
    return gatherRows(source.reshaped(source.size(), 1), source.rows(), columns)
        .reshaped(source.rows(), columns.length);
  }

  /** Adds the k-th column of the source to column {@code columns[k]} of the target. */
  public static void addColumns(Matrix source, int[] columns, Matrix target) {
    addRows(
        source.reshaped(source.size(), 1),
        source.rows(),
        columns,
        target.reshaped(target.size(), 1));
  }

  private static void gatherColumn(
      Matrix source, int from, int size, int[] rowBlocks, Matrix target, int to) {
    int run = size * source.width();
    int read = from * source.rows() * source.width();
    int write = to * target.rows() * source.width();
    for (int b = 0, end = 0; b < rowBlocks.length; b = end) {
      do {
        end++;
      } while (end < rowBlocks.length && rowBlocks[end] == rowBlocks[end - 1] + 1);
      System.arraycopy(
          source.data(),
          read + rowBlocks[b] * run,
          target.data(),
          write + b * run,
          (end - b) * run);
    }
  }

  /** Adds the k-th block of the source's rows to block {@code rowBlocks[k]} of the target's. */
  public static void addRows(Matrix source, int size, int[] rowBlocks, Matrix target) {
    for (int j = 0; j < source.cols(); j++) {
      addColumn(source, j, size, rowBlocks, target, j);
    }
  }

  /**
   * Copies some of the source's blocks of rows, from the given row on, to those blocks of the
   * target.
   */
  public static void putRows(
      Matrix source, int firstRow, int size, int[] rowBlocks, Matrix target) {
    Matrix from = source.widened(target.complex());
    int width = target.width();
    for (int b = 0, end = 0; b < rowBlocks.length; b = end) {
      do {
        end++;
      } while (end < rowBlocks.length && rowBlocks[end] == rowBlocks[end - 1] + 1);
      for (int j = 0; j < from.cols(); j++) {
        System.arraycopy(
            from.data(),
            (j * from.rows() + firstRow + b * size) * width,
            target.data(),
            (j * target.rows() + rowBlocks[b] * size) * width,
            (end - b) * size * width);
      }
    }
  }

  /** As {@link #addRows}, for one column of each. */
  public static void addColumn(
      Matrix source, int from, int size, int[] rowBlocks, Matrix target, int to) {
    if (source.complex() && !target.complex()) {
      throw new IllegalArgumentException("a complex column does not fit a real matrix");
    }
    int step = target.width() / source.width();
    int run = size * source.width();
    double[] in = source.data();
    double[] out = target.data();
    for (int b = 0; b < rowBlocks.length; b++) {
      int read = from * source.rows() * source.width() + b * run;
      int write = (to * target.rows() + rowBlocks[b] * size) * target.width();
      addRun(in, read, out, write, step, run);
    }
  }

  /** Writes the source's transpose into a target of the same kind, from the given corner. */
  static void copyTransposed(Matrix source, Matrix target, int row, int col) {
    int width = source.width();
    double[] in = source.data();
    double[] out = target.data();
    for (int i0 = 0; i0 < source.rows(); i0 += CACHE_TILE) {
      int i1 = Math.min(source.rows(), i0 + CACHE_TILE);
      for (int j0 = 0; j0 < source.cols(); j0 += CACHE_TILE) {
        int j1 = Math.min(source.cols(), j0 + CACHE_TILE);
        for (int i = i0; i < i1; i++) {
          int write = (row + (col + i) * target.rows()) * width;
          for (int j = j0; j < j1; j++) {
            int read = (i + j * source.rows()) * width;
            out[write + j * width] = in[read];
            if (width == 2) {
              out[write + j * 2 + 1] = in[read + 1];
            }
          }
        }
      }
    }
  }

  /** Makes a square matrix symmetric by copying its lower triangle over its upper one. */
  public static void mirrorLowerTriangle(Matrix square) {
    int size = square.rows();
    int width = square.width();
    double[] data = square.data();
    for (int j0 = 0; j0 < size; j0 += CACHE_TILE) {
      for (int i0 = 0; i0 <= j0; i0 += CACHE_TILE) {
        for (int j = j0; j < Math.min(size, j0 + CACHE_TILE); j++) {
          int end = Math.min(j, i0 + CACHE_TILE);
          for (int i = i0; i < end; i++) {
            data[(i + j * size) * width] = data[(j + i * size) * width];
            if (width == 2) {
              data[(i + j * size) * 2 + 1] = data[(j + i * size) * 2 + 1];
            }
          }
        }
      }
    }
  }
}
