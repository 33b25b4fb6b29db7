package hps.internal.runtime.output;

import hps.internal.discretization.field.PointValues;
import hps.internal.numerics.encoding.NpyWriter;
import hps.internal.runtime.output.ResultPart.BlockEntry;
import hps.internal.runtime.spark.DriverFetch;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.io.IOUtils;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/**
 * Every case's values at one set of points, in scratch files: one for each block and component.
 * Blocks arrive in any order and only the last settles whether the results are complex, so no
 * result file can be begun before then.
 */
final class ValueSpool implements Closeable {
  /** The names of the value and the derivatives in result files: real part, imaginary part. */
  static final List<String> COLUMNS =
      List.of("re", "im", "dx_re", "dx_im", "dy_re", "dy_im", "dz_re", "dz_im");

  /** Where a case's values are: in its block's folder, after those of so many other cases. */
  private record CasePlace(Path block, int rank, boolean complex) {}

  private final FileSystem files;
  private final String name;
  private final long points;
  private final int capacity;
  private final @Nullable CasePlace[] places;

  /** For each component, the file that was read last. */
  private final @Nullable FSDataInputStream[] readers;

  private final @Nullable Path[] opened;
  private boolean complex;

  /** The capacity is the most complex numbers to hold in memory at a time. */
  ValueSpool(FileSystem files, String name, int cases, long points, int components, int capacity) {
    this.files = files;
    this.name = name;
    this.points = points;
    this.capacity = capacity;
    places = new CasePlace[cases];
    readers = new FSDataInputStream[components];
    opened = new Path[components];
  }

  int cases() {
    return places.length;
  }

  long points() {
    return points;
  }

  int components() {
    return readers.length;
  }

  int capacity() {
    return capacity;
  }

  boolean isComplex() {
    return complex;
  }

  private Path file(Path block, int component) {
    return new Path(block, name + "-" + component);
  }

  /** Puts a block's values in its folder. Blocks may be written at the same time. */
  void write(ResultBlock batch, JavaRDD<PointValues> readings, Path block) throws IOException {
    List<OutputStream> writers = new ArrayList<>();
    try {
      while (writers.size() < components()) {
        writers.add(files.create(file(block, writers.size())));
      }
      int fetched =
          DriverFetch.pieceBytes(JavaSparkContext.fromSparkContext(readings.context())) / 32;
      new OrderedValues(batch.cases(), points, components(), Math.min(capacity, fetched))
          .drain(readings, values -> append(values, batch.complex() ? 2 : 1, writers));
      for (OutputStream writer : writers) {
        writer.close();
      }
    } finally {
      writers.forEach(IOUtils::closeStream);
    }
  }

  private void append(double[] values, int parts, List<OutputStream> writers) throws IOException {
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

  /** Allows a written block to be read. */
  void add(BlockEntry entry, Path block) {
    complex |= entry.complex();
    for (int rank = 0; rank < entry.cases().size(); rank++) {
      places[entry.cases().get(rank)] = new CasePlace(block, rank, entry.complex());
    }
  }

  void requireEveryCase() {
    int missing = Arrays.asList(places).indexOf(null);
    if (missing >= 0) {
      throw new IllegalStateException("the solver left out case " + missing);
    }
  }

  /** Real and imaginary parts in turn, at consecutive points. */
  double[] read(int caseNumber, int component, long first, int count) throws IOException {
    CasePlace place = places[caseNumber];
    if (!place.block.equals(opened[component])) {
      IOUtils.closeStream(readers[component]);
      readers[component] = files.open(file(place.block, component));
      opened[component] = place.block;
    }
    int parts = place.complex ? 2 : 1;
    byte[] bytes = new byte[count * parts * Double.BYTES];
    readers[component].seek((place.rank * points + first) * parts * Double.BYTES);
    readers[component].readFully(bytes);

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
    Arrays.stream(readers).forEach(IOUtils::closeStream);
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
