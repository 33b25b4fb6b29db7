package hps.internal.elimination.hodlr;

import hps.internal.numerics.dense.Matrix;
import java.io.Serializable;
import java.util.Arrays;

/**
 * A matrix in fixed point, in which each short group of numbers takes only the bits that it needs.
 *
 * @param units the value of the last bit: one for the whole matrix, or one for each column
 * @param widths the bits of each number, group by group
 */
@SuppressWarnings("ArrayRecordComponent")
public record FixedPointMatrix(
    int rows, int cols, boolean complex, double[] units, byte[] widths, long[] words)
    implements Serializable {
  private static final int GROUP = 16;

  /** Adding this to a double below 2^51 leaves its nearest integer in the low bits. */
  private static final double ROUNDER = 0x1.8p52;

  private static final double FINEST_UNIT = 0x1p-50;

  /** The worst of many rounding errors, on many levels, is this many standard deviations. */
  private static final double DEVIATIONS = 8;

  /** A dense matrix. */
  public record Whole(FixedPointMatrix entries) implements CompressedBlock {
    static CompressedBlock of(Matrix matrix, double tolerance) {
      double largest = largest(matrix, 0, matrix.cols());
      if (!Double.isFinite(largest)) {
        return new CompressedBlock.Full(matrix);
      }
      double unit = largest * Math.max(FINEST_UNIT, unit(tolerance, matrix.cols()));
      return new Whole(FixedPointMatrix.of(matrix, new double[] {unit}));
    }

    @Override
    public Matrix times(Matrix x) {
      return dense().times(x);
    }

    @Override
    public Matrix transposeTimes(Matrix x) {
      return dense().transposeTimes(x);
    }

    @Override
    public Matrix dense() {
      return entries.unpacked();
    }

    @Override
    public long bytes() {
      return entries.bytes();
    }
  }

  /** Left times the transpose of right. The less a pair of columns adds, the fewer its bits. */
  public record Product(FixedPointMatrix left, FixedPointMatrix right) implements CompressedBlock {
    static CompressedBlock of(LowRank product, double tolerance) {
      Matrix left = product.left();
      Matrix right = product.right().transposed();
      Matrix signs = Matrix.of(right.rows(), 2, (i, j) -> j == 0 || i % 3 == 0 ? 1 : -1);
      double allowed = tolerance * product.times(signs).maxAbs();
      if (!Double.isFinite(allowed)) {
        return product;
      }
      double[] leftUnits = new double[product.rank()];
      double[] rightUnits = new double[product.rank()];
      for (int j = 0; j < product.rank(); j++) {
        double ofLeft = Math.max(Double.MIN_NORMAL, largest(left, j, j + 1));
        double ofRight = Math.max(Double.MIN_NORMAL, largest(right, j, j + 1));
        double relative = allowed / ofLeft / ofRight;
        leftUnits[j] = ofLeft * bounded(unit(relative, 4.0 * product.rank()));
        rightUnits[j] =
            ofRight * bounded(unit(relative, (double) right.rows() * product.rank() / 4));
      }
      return new Product(
          FixedPointMatrix.of(left, leftUnits), FixedPointMatrix.of(right, rightUnits));
    }

    private static double bounded(double unit) {
      return Math.max(FINEST_UNIT, Math.min(1, unit));
    }

    @Override
    public Matrix times(Matrix x) {
      return left.unpacked().times(right.unpacked().transposeTimes(x));
    }

    @Override
    public Matrix transposeTimes(Matrix x) {
      return right.unpacked().times(left.unpacked().transposeTimes(x));
    }

    @Override
    public Matrix dense() {
      return left.unpacked().times(right.unpacked().transposed());
    }

    @Override
    public long bytes() {
      return left.bytes() + right.bytes();
    }
  }

  /** The unit whose rounding errors, summed over some terms, stay below a given size. */
  private static double unit(double error, double terms) {
    return error / DEVIATIONS * Math.sqrt(12.0 / Math.max(1, terms));
  }

  /** The largest part of an entry in some columns; not finite if one of them is not. */
  private static double largest(Matrix matrix, int from, int to) {
    double[] data = matrix.data();
    int length = matrix.rows() * matrix.width();
    long most = 0;
    for (int k = from * length; k < to * length; k++) {
      long magnitude = Double.doubleToRawLongBits(data[k]) & Long.MAX_VALUE;
      if (magnitude > most) {
        most = magnitude;
      }
    }
    return Double.longBitsToDouble(most);
  }

  private static FixedPointMatrix of(Matrix matrix, double[] units) {
    double[] data = matrix.data();
    int length = data.length / Math.max(1, units.length);
    byte[] widths = new byte[units.length * ((length + GROUP - 1) / GROUP)];
    Writer writer = new Writer(data.length);
    for (int run = 0, group = 0; run < units.length; run++) {
      double scale = 1 / Math.max(Double.MIN_NORMAL, units[run]);
      int end = (run + 1) * length;
      for (int from = run * length; from < end; from += GROUP) {
        widths[group++] = writer.write(data, from, Math.min(GROUP, end - from), scale);
      }
    }
    return new FixedPointMatrix(
        matrix.rows(), matrix.cols(), matrix.complex(), units, widths, writer.done());
  }

  /** Strings the bits of signed numbers together. */
  private static final class Writer {
    private final long[] numbers = new long[GROUP];
    private final long[] words;
    private int filled;
    private int used;

    Writer(int count) {
      words = new long[count - count / 8 + 2];
    }

    /** Gives the group's width. */
    byte write(double[] data, int from, int count, double scale) {
      long all = 0;
      for (int k = 0; k < count; k++) {
        long number =
            Double.doubleToRawLongBits(data[from + k] * scale + ROUNDER)
                - Double.doubleToRawLongBits(ROUNDER);
        numbers[k] = number;
        all |= number ^ (number >> 63);
      }
      int width = 65 - Long.numberOfLeadingZeros(all);
      long mask = (1L << width) - 1;
      int at = filled;
      int bits = used;
      long pending = words[at];
      for (int k = 0; k < count; k++) {
        long number = numbers[k] & mask;
        pending |= number << bits;
        words[at] = pending;
        bits += width;
        // All ones if the word is full; a branch here would often be mispredicted.
        long full = (63L - bits) >> 63;
        at -= (int) full;
        bits &= 63;
        pending = (pending & ~full) | ((number >>> (width - bits)) & full);
      }
      words[at] = pending;
      filled = at;
      used = bits;
      return (byte) width;
    }

    long[] done() {
      return Arrays.copyOf(words, filled + 2);
    }
  }

  private Matrix unpacked() {
    Matrix result = Matrix.zeros(rows, cols, complex);
    int length = result.data().length / Math.max(1, units.length);
    long bit = 0;
    for (int run = 0, group = 0; run < units.length; run++) {
      int end = (run + 1) * length;
      for (int from = run * length; from < end; from += GROUP) {
        bit =
            read(
                bit, widths[group++], units[run], result.data(), from, Math.min(end, from + GROUP));
      }
    }
    return result;
  }

  /** Gives the position of the next group. */
  private long read(long start, int width, double unit, double[] data, int from, int to) {
    long bit = start;
    for (int k = from; k < to; k++, bit += width) {
      int at = (int) (bit >> 6);
      int offset = (int) bit & 63;
      long number = (words[at] >>> offset) | (words[at + 1] << 1 << (63 - offset));
      data[k] = unit * (double) (number << (64 - width) >> (64 - width));
    }
    return bit;
  }

  private long bytes() {
    return 8L * (words.length + units.length) + widths.length;
  }
}
