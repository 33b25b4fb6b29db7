package hps.internal.input.format;

import java.io.IOException;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Where the samples of a grid lie in a binary file: in lines along the fastest axis.
 *
 * @param offset the position of the first sample
 * @param gap the bytes between the end of a line and the next, such as a trace header
 * @param axes from the slowest to the fastest
 */
record SampleLayout(SampleType type, boolean bigEndian, long offset, int gap, List<FileAxis> axes)
    implements Serializable {
  private static final int TILE_SAMPLES_LOG2 = 18;
  private static final int TILE_LENGTH_LOG2 = 12;

  /**
   * A cube's tiles are bundles of 8 by 8 lines. They are small, since a leaf needs little of each
   * line.
   */
  private static final int CUBE_TILE_WIDTH_LOG2 = 3;

  private static final int CUBE_TILE_LENGTH_LOG2 = 10;

  /** One of the grid's axes, as the file runs through it. */
  record FileAxis(int axis, int count, boolean reversed) implements Serializable {
    /** The place in the file's order of a grid's index, and the other way round. */
    int place(int index) {
      return reversed ? count - 1 - index : index;
    }
  }

  /** The axes of a plain array, whose last or first index is the fastest. */
  static List<FileAxis> order(List<Integer> shape, boolean xFastest) {
    return IntStream.range(0, shape.size())
        .map(k -> xFastest ? shape.size() - 1 - k : k)
        .mapToObj(axis -> new FileAxis(axis, shape.get(axis), false))
        .toList();
  }

  /** The counts along x, y and in space z. */
  List<Integer> shape() {
    return axes.stream()
        .sorted(Comparator.comparingInt(FileAxis::axis))
        .map(FileAxis::count)
        .toList();
  }

  long lines() {
    return axes.stream()
        .limit(axes.size() - 1L)
        .mapToLong(FileAxis::count)
        .reduce(1, (a, b) -> a * b);
  }

  int lineLength() {
    return axes.get(axes.size() - 1).count();
  }

  /** Tiles cut long lines, so that a task reads little beyond its own part of a large model. */
  int tileLengthLog2() {
    return Math.min(
        axes.size() == 2 ? TILE_LENGTH_LOG2 : CUBE_TILE_LENGTH_LOG2,
        Integer.SIZE - Integer.numberOfLeadingZeros(lineLength() - 1));
  }

  /** Along each of the slower axes. */
  int tileLinesLog2() {
    if (axes.size() == 3) {
      return CUBE_TILE_WIDTH_LOG2;
    }

    // Gaps are read along with short lines, so they count towards a tile's size.
    int gapLog2 = Integer.SIZE - Integer.numberOfLeadingZeros(gap / Double.BYTES);
    return Math.max(0, TILE_SAMPLES_LOG2 - Math.max(tileLengthLog2(), gapLog2));
  }

  SampleLayout inOtherByteOrder() {
    return new SampleLayout(type, !bigEndian, offset, gap, axes);
  }

  SampleLayout withAxes(List<FileAxis> others) {
    return new SampleLayout(type, bigEndian, offset, gap, others);
  }

  /** The same stretch of several lines, line by line. */
  double[] read(FileAccess.Reader reader, long firstLine, int lineCount, int start, int length)
      throws IOException {
    double[] values = new double[lineCount * length];
    int size = type.bytes();
    long stride = (long) lineLength() * size + gap;
    int linesPerRead = length == lineLength() ? lineCount : 1;
    ByteBuffer bytes =
        ByteBuffer.allocate(Math.toIntExact((linesPerRead - 1) * stride + (long) length * size))
            .order(bigEndian ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    for (int line = 0; line < lineCount; line++) {
      if (line % linesPerRead == 0) {
        reader.read(offset + (firstLine + line) * stride + (long) start * size, bytes.clear());
      }
      int at = (int) ((line % linesPerRead) * stride);
      for (int k = 0; k < length; k++) {
        values[line * length + k] = type.get(bytes, at + k * size);
      }
    }
    return values;
  }

  /** One pass through some lines from front to back, in bounded memory. */
  void scan(InputFile file, long from, long to, SampleVisitor visitor) {
    int piece = Math.min(lineLength(), 1 << TILE_SAMPLES_LOG2);
    int batch =
        (int) Math.max(1, (1L << TILE_SAMPLES_LOG2) / ((long) lineLength() + gap / Double.BYTES));
    file.read(
        reader -> {
          for (long line = from; line < to; line += Math.min(batch, to - line)) {
            for (int start = 0;
                start < lineLength();
                start += Math.min(piece, lineLength() - start)) {
              int length = Math.min(piece, lineLength() - start);
              visit(
                  read(reader, line, (int) Math.min(batch, to - line), start, length),
                  line,
                  start,
                  length,
                  visitor);
            }
          }
          return visitor;
        });
  }

  private void visit(
      double[] values, long firstLine, int start, int length, SampleVisitor visitor) {
    List<Integer> shape = shape();
    long[] strides = new long[axes.size()];
    Arrays.setAll(
        strides,
        k ->
            shape.stream()
                .skip(axes.get(k).axis() + 1L)
                .mapToLong(count -> count)
                .reduce(1, (a, b) -> a * b));
    int last = axes.size() - 1;
    FileAxis fastest = axes.get(last);
    for (int at = 0; at < values.length; at += length) {
      long base = 0;
      long rest = firstLine + at / length;
      for (int k = last - 1; k >= 0; k--) {
        base += strides[k] * axes.get(k).place((int) (rest % axes.get(k).count()));
        rest /= axes.get(k).count();
      }
      for (int k = 0; k < length; k++) {
        visitor.visit(base + strides[last] * fastest.place(start + k), values[at + k]);
      }
    }
  }
}
