package hps.internal.input.format;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import hps.internal.input.formula.KeyLocation;
import hps.internal.input.shape.PointList;
import hps.internal.input.shape.Vec;
import hps.internal.numerics.dense.Matrix;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SegyWriterTest {
  @TempDir Path folder;

  /** Seismic, ultrasonic and tidal sampling, of which only the first fits revision 1. */
  @ParameterizedTest
  @CsvSource({"0.004, 5, 6210000.25, 1", "2.5e-8, 5, 0.125, 2", "60, 40000, -3e10, 2"})
  void theReaderFindsWhatWasWritten(double interval, int samples, double x, int revision)
      throws IOException {
    Path file = folder.resolve("gathers.sgy");
    PointList receivers = new PointList(new double[] {0, x}, new double[] {x / 5, 0});
    try (OutputStream out = Files.newOutputStream(file)) {
      SegyWriter writer = new SegyWriter(out, receivers, Math.abs(x), samples, interval, List.of());
      writer.write(Vec.ZERO, Matrix.of(samples, 2, (n, k) -> 1));
      writer.write(new Vec(x, -x), Matrix.of(samples, 2, (n, k) -> n - 0.5 * k));
    }
    List<SegyTrace> traces = new ArrayList<>();
    SegyTraces.read(new LocalFiles(), file.toString(), KeyLocation.NONE, traces::add);
    assertEquals(revision, Files.readAllBytes(file)[SegyFields.REVISION]);
    assertEquals(4, traces.size());
    assertEquals(x / 5, traces.get(2).receiver().depth(), 1e-12 * Math.abs(x));
    SegyTrace last = traces.get(3);
    assertEquals(new SegyTrace.Station(x, 0, -x), last.source());
    assertEquals(x, last.receiver().x());
    assertEquals(1, last.interval() / interval, 1e-12);
    assertArrayEquals(
        IntStream.range(0, samples).mapToDouble(n -> n - 0.5).toArray(), last.samples());
  }
}
