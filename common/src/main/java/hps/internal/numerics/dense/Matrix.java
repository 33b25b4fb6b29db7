package hps.internal.numerics.dense;

import java.io.Serializable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A dense matrix in LAPACK's layout: by columns, with real and imaginary parts in turn if complex.
 * A result is complex only if an operand is. Methods that return a matrix leave their operands
 * alone, but may return one of them; only a matrix that the caller made may be written to.
 */
@SuppressWarnings("ArrayRecordComponent")
public record Matrix(int rows, int cols, boolean complex, double[] data) implements Serializable {

  /** Gives the entries of a real matrix. */
  @FunctionalInterface
  public interface Entries {
    double at(int row, int col);
  }

  public Matrix {
    if ((long) rows * cols * (complex ? 2 : 1) != data.length) {
      throw new IllegalArgumentException(data.length + " numbers for " + rows + " x " + cols);
    }
  }

  public static Matrix zeros(int rows, int cols, boolean complex) {
    int length = Math.toIntExact((long) rows * cols * (complex ? 2 : 1));
    return new Matrix(rows, cols, complex, new double[length]);
  }

  public static Matrix of(int rows, int cols, Entries entries) {
    Matrix result = zeros(rows, cols, false);
    for (int j = 0; j < cols; j++) {
      for (int i = 0; i < rows; i++) {
        result.data[i + j * rows] = entries.at(i, j);
      }
    }
    return result;
  }

  public static Matrix identity(int size) {
    Matrix result = zeros(size, size, false);
    for (int k = 0; k < size; k++) {
      result.data[k * (size + 1)] = 1;
    }
    return result;
  }

  public static Matrix scalar(double re, double im) {
    return im == 0 ? column(re) : new Matrix(1, 1, true, new double[] {re, im});
  }

  public static Matrix column(double... values) {
    return new Matrix(values.length, 1, false, values);
  }

  /** The matrix with these real and imaginary parts, each by columns. */
  public static Matrix fromParts(int rows, int cols, double[] re, double @Nullable [] im) {
    if (im == null) {
      return new Matrix(rows, cols, false, re);
    }
    Matrix result = zeros(rows, cols, true);
    for (int k = 0; k < re.length; k++) {
      result.data[2 * k] = re[k];
      result.data[2 * k + 1] = im[k];
    }
    return result;
  }

  public int size() {
    return rows * cols;
  }

  public long bytes() {
    return 8L * data.length;
  }

  /** The doubles in one entry. */
  public int width() {
    return complex ? 2 : 1;
  }

  /** The real part of entry {@code row + col * rows}. */
  public double re(int index) {
    return complex ? data[2 * index] : data[index];
  }

  public double im(int index) {
    return complex ? data[2 * index + 1] : 0;
  }

  public double abs(int index) {
    double re = re(index);
    double im = im(index);
    return complex ? Math.sqrt(re * re + im * im) : Math.abs(re);
  }

  /** Writes an entry; a real matrix takes the real part. */
  public void set(int index, double re, double im) {
    if (complex) {
      data[2 * index] = re;
      data[2 * index + 1] = im;
    } else {
      data[index] = re;
    }
  }

  /** The real parts (0) or the imaginary parts (1), which are not a copy if the matrix is real. */
  public double[] part(int part) {
    if (!complex) {
      return part == 0 ? data : new double[data.length];
    }
    double[] result = new double[size()];
    for (int k = 0; k < result.length; k++) {
      result[k] = data[2 * k + part];
    }
    return result;
  }

  public Matrix copy() {
    return new Matrix(rows, cols, complex, data.clone());
  }

  /** This matrix, in complex form if asked. */
  public Matrix widened(boolean toComplex) {
    if (complex || !toComplex) {
      return this;
    }
    Matrix result = zeros(rows, cols, true);
    for (int k = 0; k < data.length; k++) {
      result.data[2 * k] = data[k];
    }
    return result;
  }

  public Matrix reshaped(int newRows, int newCols) {
    return new Matrix(newRows, newCols, complex, data);
  }

  /** The transpose, without conjugation. */
  public Matrix transposed() {
    if (rows == 1 || cols == 1) {
      return reshaped(cols, rows);
    }
    Matrix result = zeros(cols, rows, complex);
    MatrixBlocks.copyTransposed(this, result, 0, 0);
    return result;
  }

  /** The complex conjugate of each entry. */
  public Matrix conjugated() {
    Matrix result = complex ? copy() : this;
    for (int k = 1; complex && k < data.length; k += 2) {
      result.data[k] = -data[k];
    }
    return result;
  }

  public Matrix block(int rowFrom, int rowTo, int colFrom, int colTo) {
    Matrix result = zeros(rowTo - rowFrom, colTo - colFrom, complex);
    int run = result.rows * width();
    for (int j = colFrom; j < colTo; j++) {
      System.arraycopy(data, (rowFrom + j * rows) * width(), result.data, (j - colFrom) * run, run);
    }
    return result;
  }

  public Matrix rowRange(int from, int to) {
    return from == 0 && to == rows ? this : block(from, to, 0, cols);
  }

  public Matrix columnRange(int from, int to) {
    return from == 0 && to == cols ? this : block(0, rows, from, to);
  }

  /** Adds a block in place, with its corner at the given entry. */
  public void add(int row, int col, Matrix block) {
    if (block.complex && !complex) {
      throw new IllegalArgumentException("a complex block does not fit a real matrix");
    }
    int step = complex == block.complex ? 1 : 2;
    // Whole columns lie end to end.
    int pieces = block.rows == rows ? Math.min(1, block.cols) : block.cols;
    int run = block.data.length / Math.max(1, pieces);
    for (int j = 0; j < pieces; j++) {
      int to = (row + (col + j) * rows) * width();
      MatrixBlocks.addRun(block.data, j * run, data, to, step, run);
    }
  }

  /** As {@link #add}, over zeros. */
  private void put(int row, int col, Matrix block) {
    if (complex != block.complex) {
      add(row, col, block);
      return;
    }
    int run = block.rows * width();
    for (int j = 0; j < block.cols; j++) {
      System.arraycopy(block.data, j * run, data, (row + (col + j) * rows) * width(), run);
    }
  }

  /** Changes every sign in place. */
  public void negate() {
    for (int k = 0; k < data.length; k++) {
      data[k] = -data[k];
    }
  }

  /** The sum, where null stands for zero. */
  public Matrix plus(@Nullable Matrix other) {
    if (other == null) {
      return this;
    }
    if (rows != other.rows || cols != other.cols) {
      throw new IllegalArgumentException("cannot add " + this + " and " + other);
    }
    Matrix result = other.complex && !complex ? widened(true) : copy();
    result.add(0, 0, other);
    return result;
  }

  /** The same, in place unless that takes a wider matrix. The caller must have made this one. */
  public Matrix accumulate(@Nullable Matrix other) {
    if (other == null || (other.complex && !complex) || rows != other.rows || cols != other.cols) {
      return plus(other);
    }
    add(0, 0, other);
    return this;
  }

  public Matrix minus(@Nullable Matrix other) {
    return other == null ? this : other.scaled(-1).accumulate(this);
  }

  /** The sum, where null stands for zero. */
  public static @Nullable Matrix sum(@Nullable Matrix a, @Nullable Matrix b) {
    return a == null ? b : a.plus(b);
  }

  public Matrix scaled(double factor) {
    double[] result = new double[data.length];
    for (int k = 0; k < result.length; k++) {
      result[k] = factor * data[k];
    }
    return new Matrix(rows, cols, complex, result);
  }

  public Matrix times(Matrix right) {
    return MatrixProducts.multiply(this, false, right);
  }

  /** The transpose of this matrix, not conjugated, times another. */
  public Matrix transposeTimes(Matrix right) {
    return MatrixProducts.multiply(this, true, right);
  }

  /** The largest magnitude of an entry, or infinity if one is not a number. */
  public double maxAbs() {
    return maxAbs(0, size());
  }

  /** As {@link #maxAbs()}, for each column. */
  public double[] columnMaxima() {
    double[] maxima = new double[cols];
    Arrays.setAll(maxima, j -> maxAbs(j * rows, (j + 1) * rows));
    return maxima;
  }

  private double maxAbs(int from, int to) {
    double largest = 0;
    double check = 0;
    for (int k = from; k < to; k++) {
      double magnitude = abs(k);
      largest = magnitude > largest ? magnitude : largest;
      check += magnitude;
    }
    return Double.isNaN(check) ? Double.POSITIVE_INFINITY : largest;
  }

  public static Matrix stack(Matrix top, Matrix bottom) {
    Matrix result = zeros(top.rows + bottom.rows, top.cols, top.complex || bottom.complex);
    result.put(0, 0, top);
    result.put(top.rows, 0, bottom);
    return result;
  }

  public static Matrix beside(Matrix left, Matrix right) {
    Matrix result = zeros(left.rows, left.cols + right.cols, left.complex || right.complex);
    result.put(0, 0, left);
    result.put(0, left.cols, right);
    return result;
  }

  /** The real matrix [re, im], on which a real operator can act in real arithmetic. */
  public Matrix split() {
    Matrix result = zeros(rows, 2 * cols, false);
    int size = size();
    for (int k = 0; k < size; k++) {
      result.data[k] = re(k);
      result.data[size + k] = im(k);
    }
    return result;
  }

  /** The inverse of {@link #split}. */
  public Matrix joined() {
    int half = data.length / 2;
    double[] result = new double[data.length];
    for (int k = 0; k < half; k++) {
      result[2 * k] = data[k];
      result[2 * k + 1] = data[half + k];
    }
    return new Matrix(rows, cols / 2, true, result);
  }

  @Override
  public String toString() {
    return rows + " x " + cols + (complex ? " complex" : " real") + " matrix";
  }
}
