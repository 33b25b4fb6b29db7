package hps.internal.numerics.dense;

import org.bytedeco.javacpp.DoublePointer;
import org.bytedeco.javacpp.Pointer;

/** A matrix, or a block of one, in a {@link Workspace}. */
public final class NativeMatrix {
  private final Workspace.NativeRegion region;
  private final int offset;
  final int rows;
  final int cols;
  final int stride;
  final boolean complex;

  NativeMatrix(
      Workspace.NativeRegion region, int offset, int rows, int cols, int stride, boolean complex) {
    this.region = region;
    this.offset = offset;
    this.rows = rows;
    this.cols = cols;
    this.stride = stride;
    this.complex = complex;
  }

  private static final class Address extends DoublePointer {
    Address(long location) {
      super((Pointer) null);
      address = location;
    }
  }

  DoublePointer pointer() {
    return new Address(region.memory().address() + 8L * offset);
  }

  public int rows() {
    return rows;
  }

  private int width() {
    return complex ? 2 : 1;
  }

  public NativeMatrix block(int rowFrom, int rowTo, int colFrom, int colTo) {
    int start = offset + (rowFrom + colFrom * stride) * width();
    return new NativeMatrix(region, start, rowTo - rowFrom, colTo - colFrom, stride, complex);
  }

  /** The same memory in another shape; this view must not be a block of some rows. */
  public NativeMatrix reshaped(int newRows, int newCols) {
    return new NativeMatrix(region, offset, newRows, newCols, newRows, complex);
  }

  /** A complex matrix as a real one with twice the rows. */
  public NativeMatrix asReal() {
    return new NativeMatrix(region, offset, rows * width(), cols, stride * width(), false);
  }

  /** Fills this view, which holds whole columns, with a matrix's columns from the given one on. */
  public void write(Matrix source, int firstColumn) {
    int run = rows * width();
    region.doubles().put(offset, source.data(), firstColumn * run, run * cols);
  }

  /** Copies this view into a matrix of the same kind, with its corner at the given entry. */
  public void readInto(Matrix target, int row, int col) {
    int run = rows * width();
    int start = (row + col * target.rows()) * width();
    if (rows == stride && rows == target.rows()) {
      region.doubles().get(offset, target.data(), start, run * cols);
      return;
    }
    for (int j = 0; j < cols; j++) {
      int to = start + j * target.rows() * width();
      region.doubles().get(offset + j * stride * width(), target.data(), to, run);
    }
  }

  /** Fills this real view with the real and the imaginary part of each complex column in turn. */
  public void writeParts(Matrix source, int firstColumn) {
    double[] parts = new double[2 * rows];
    double[] data = source.data();
    for (int j = 0; j < cols / 2; j++) {
      int start = 2 * rows * (firstColumn + j);
      for (int i = 0; i < rows; i++) {
        parts[i] = data[start + 2 * i];
        parts[rows + i] = data[start + 2 * i + 1];
      }
      region.doubles().put(offset + 2 * rows * j, parts);
    }
  }

  /** The reverse, into a complex matrix with its corner at the given entry. */
  public void readParts(Matrix target, int row, int col) {
    double[] parts = new double[2 * rows];
    double[] data = target.data();
    for (int j = 0; j < cols / 2; j++) {
      region.doubles().get(offset + 2 * rows * j, parts);
      int start = 2 * (row + (col + j) * target.rows());
      for (int i = 0; i < rows; i++) {
        data[start + 2 * i] = parts[i];
        data[start + 2 * i + 1] = parts[rows + i];
      }
    }
  }

  public Matrix read() {
    Matrix result = Matrix.zeros(rows, cols, complex);
    readInto(result, 0, 0);
    return result;
  }
}
