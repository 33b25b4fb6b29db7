package hps.internal.runtime.output;

import hps.internal.discretization.field.PointValues;
import hps.internal.numerics.encoding.NpyWriter;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.io.IOUtils;
import org.apache.spark.api.java.JavaRDD;

/**
 * Every case's values at one set of points, in scratch files, one for each component. Blocks arrive
 * in any order and only the last settles whether the results are complex, so no result file can be
 * begun before then.
 */
final class ValueSpool implements Closeable {
  /** The names of the value and the derivatives in result files: real part, imaginary part. */
  static final List<String> COLUMNS = List.of("re", "im", "dx_re", "dx_im", "dy_re", "dy_im");

  private final ResultFolder folder;
  private final long points;
  private final int capacity;
  private final long[] starts;
  private final BitSet present = new BitSet();
  private final BitSet complex = new BitSet();
  private final List<Path> paths = new ArrayList<>();
  private final List<FSDataOutputStream> writers = new ArrayList<>();
  private final List<FSDataInputStream> readers = new ArrayList<>();

  /** The capacity is the most complex numbers to hold in memory at a time. */
  ValueSpool(
      ResultFolder folder, String name, int cases, long points, int components, int capacity) {
    this.folder = folder;
    this.points = points;
    this.capacity = capacity;
    starts = new long[cases];
    for (int component = 0; component < components; component++) {
      paths.add(folder.scratch(name + "-" + component));
    }
  }

  int cases() {
    return starts.length;
  }

  long points() {
    return points;
  }

  int components() {
    return paths.size();
  }

  int capacity() {
    return capacity;
  }

  boolean isComplex() {
    return !complex.isEmpty();
  }

  void add(ResultBlock batch, JavaRDD<PointValues> readings) throws IOException {
    while (writers.size() < components()) {
      writers.add(folder.files().create(paths.get(writers.size())));
    }
    int parts = batch.complex() ? 2 : 1;
    long start = writers.get(0).getPos();
    for (int caseNumber : batch.cases()) {
      present.set(caseNumber);
      complex.set(caseNumber, batch.complex());
      starts[caseNumber] = start;
      start += points * parts * Double.BYTES;
    }
    new OrderedValues(batch.cases(), points, components(), capacity)
        .drain(readings, values -> append(values, parts));
  }

  private void append(double[] values, int parts) throws IOException {
    int width = 2 * components();
    byte[] bytes = new byte[values.length / width * parts * Double.BYTES];
    for (int component = 0; component < components(); component++) {
      ByteBuffer buffer = littleEndian(bytes);
      for (int at = 2 * component; at < values.length; at += width) {
        for (int part = 0; part < parts; part++) {
          buffer.putDouble(values[at + part]);
        }
      }
      writers.get(component).write(bytes);
    }
  }

  /** Ends the adding and allows reading. */
  void seal() throws IOException {
    if (present.nextClearBit(0) < cases()) {
      throw new IllegalStateException("the solver left out case " + present.nextClearBit(0));
    }
    for (int component = 0; component < components(); component++) {
      writers.get(component).close();
      readers.add(folder.files().open(paths.get(component)));
    }
  }

  /** Real and imaginary parts in turn, at consecutive points. */
  double[] read(int caseNumber, int component, long first, int count) throws IOException {
    int parts = complex.get(caseNumber) ? 2 : 1;
    byte[] bytes = new byte[count * parts * Double.BYTES];
    FSDataInputStream reader = readers.get(component);
    reader.seek(starts[caseNumber] + first * parts * Double.BYTES);
    reader.readFully(bytes);
    DoubleBuffer stored = littleEndian(bytes).asDoubleBuffer();
    double[] values = new double[2 * count];
    if (parts == 2) {
      stored.get(values);
    } else {
      for (int n = 0; n < count; n++) {
        values[2 * n] = stored.get(n);
        values[2 * n + 1] = Double.isNaN(values[2 * n]) ? Double.NaN : 0;
      }
    }
    return values;
  }

  static ByteBuffer littleEndian(byte[] bytes) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  @Override
  public void close() {
    writers.forEach(IOUtils::closeStream);
    readers.forEach(IOUtils::closeStream);
  }

  /** One component of every case, as a NumPy array of a shape. */
  void writeNpy(int component, List<Integer> shape, OutputStream file) throws IOException {
    NpyWriter array = new NpyWriter(file, isComplex(), shape);
    for (int number = 0; number < cases(); number++) {
      for (long first = 0; first < points; first += capacity) {
        double[] values = read(number, component, first, (int) Math.min(capacity, points - first));
        for (int at = 0; at < values.length; at += 2) {
          array.put(values[at], values[at + 1]);
        }
      }
    }
    array.flush();
  }
}
