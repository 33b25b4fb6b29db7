package hps.internal.runtime.bridge;

import breeze.math.Complex;
import hps.problem.Points;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.function.IntToDoubleFunction;

/** A scratch file of native doubles. Arrays cross in it because Py4J would send them as text. */
final class ArrayFile {
  private static final int CHUNK = 1 << 16;

  private final Path path;

  ArrayFile(String path) {
    this.path = Path.of(path);
  }

  /** Reads this many numbers, after skipping so many. */
  double[] read(long skipped, int count) {
    double[] values = new double[count];
    ByteBuffer buffer = buffer(count);
    try (FileChannel file = FileChannel.open(path)) {
      file.position(skipped * Double.BYTES);
      for (int done = 0; done < count; done += CHUNK) {
        int length = Math.min(CHUNK, count - done);
        buffer.clear().limit(length * Double.BYTES);
        while (buffer.hasRemaining()) {
          if (file.read(buffer) < 0) {
            throw new IOException(path + " ends early");
          }
        }
        buffer.flip().asDoubleBuffer().get(values, done, length);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return values;
  }

  /** All the x, then all the y, and in space all the z. */
  Points points(long skipped, int count, int dimension) {
    double[] x = read(skipped, count);
    double[] y = read(skipped + count, count);
    return dimension == 2
        ? Points.fromArrays(x, y)
        : Points.fromArrays(x, y, read(skipped + 2L * count, count));
  }

  /** In the order in which {@link #points} reads them. */
  void append(Points points) throws IOException {
    append(points.x());
    append(points.y());
    if (points.dimension() == 3) {
      append(points.z());
    }
  }

  boolean append(Complex[] values) throws IOException {
    append(2 * values.length, k -> k % 2 == 0 ? values[k / 2].re() : values[k / 2].im());
    return true;
  }

  void append(double[] values) throws IOException {
    append(values.length, k -> values[k]);
  }

  /** The file must exist, so that work that was given up cannot leave one behind. */
  void append(int count, IntToDoubleFunction value) throws IOException {
    ByteBuffer buffer = buffer(count);
    try (FileChannel file = FileChannel.open(path, StandardOpenOption.APPEND)) {
      for (int k = 0; k < count; ) {
        buffer.clear();
        while (k < count && buffer.hasRemaining()) {
          buffer.putDouble(value.applyAsDouble(k++));
        }
        buffer.flip();
        while (buffer.hasRemaining()) {
          file.write(buffer);
        }
      }
    }
  }

  private static ByteBuffer buffer(int count) {
    return ByteBuffer.allocate(Math.min(CHUNK, count) * Double.BYTES)
        .order(ByteOrder.nativeOrder());
  }
}
