package hps.internal.input.format;

import java.io.IOException;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * Where the samples of a grid lie in a binary file: in lines along the fastest axis.
 *
 * @param offset the position of the first sample
 * @param gap the bytes between the end of a line and the next, such as a trace header
 */
record SampleLayout(
    SampleType type, boolean bigEndian, long offset, int gap, int nx, int ny, boolean xFastest)
    implements Serializable {
  private static final int TILE_SAMPLES_LOG2 = 18;
  private static final int TILE_LENGTH_LOG2 = 12;

  int lines() {
    return xFastest ? ny : nx;
  }

  int lineLength() {
    return xFastest ? nx : ny;
  }

  /** Tiles cut long lines, so that a task reads little beyond its own part of a large model. */
  int tileLengthLog2() {
    return Math.min(
        TILE_LENGTH_LOG2, Integer.SIZE - Integer.numberOfLeadingZeros(lineLength() - 1));
  }

  int tileLinesLog2() {
    // Gaps are read along with short lines, so they count towards a tile's size.
    int gapLog2 = Integer.SIZE - Integer.numberOfLeadingZeros(gap / Double.BYTES);
    return Math.max(0, TILE_SAMPLES_LOG2 - Math.max(tileLengthLog2(), gapLog2));
  }

  SampleLayout inOtherByteOrder() {
    return new SampleLayout(type, !bigEndian, offset, gap, nx, ny, xFastest);
  }

  /** The same stretch of several lines, line by line. */
  double[] read(FileAccess.Reader reader, int firstLine, int lineCount, int start, int length)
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
  void scan(InputFile file, int from, int to, SampleVisitor visitor) {
    int piece = Math.min(lineLength(), 1 << TILE_SAMPLES_LOG2);
    int batch =
        (int) Math.max(1, (1L << TILE_SAMPLES_LOG2) / ((long) lineLength() + gap / Double.BYTES));
    file.read(
        reader -> {
          for (int line = from; line < to; line += Math.min(batch, to - line)) {
            for (int start = 0;
                start < lineLength();
                start += Math.min(piece, lineLength() - start)) {
              int length = Math.min(piece, lineLength() - start);
              visit(
                  read(reader, line, Math.min(batch, to - line), start, length),
                  line,
                  start,
                  length,
                  visitor);
            }
          }
          return visitor;
        });
  }

  private void visit(double[] values, int firstLine, int start, int length, SampleVisitor visitor) {
    for (int at = 0, line = firstLine; at < values.length; line++) {
      for (int k = start; k < start + length; k++) {
        visitor.visit(xFastest ? k : line, xFastest ? line : k, values[at++]);
      }
    }
  }
}
