package hps.internal.input.format;

import static hps.internal.input.format.Fixtures.assertHolds;
import static hps.internal.input.format.Fixtures.assertRefused;
import static hps.internal.input.format.Fixtures.open;
import static hps.internal.input.format.Fixtures.raw;
import static hps.internal.input.format.Fixtures.spec;
import static hps.internal.input.format.Fixtures.table;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import hps.internal.input.formula.KeyLocation;
import hps.internal.input.formula.SampledGrid;
import hps.internal.input.formula.SampledGrid.Axis;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SampledGridsTest {
  @TempDir Path folder;

  @Test
  void bilinearFunctionsAreExactAndConstantBeyondTheEdges() {
    // 1 + 2x + 3y + xy at x = 1, 3 and y = -1, -0.5, 0.
    SampledGrid grid =
        new ArrayGrid(
            "v", new Axis(1, 2, 2), new Axis(-1, 0.5, 3), new double[] {-1, 1, 3, 1, 4, 7});
    assertArrayEquals(
        new double[] {3.75, -1, 7, Double.NaN},
        grid.at(new double[] {2, -9, 1e300, Double.NaN}, new double[] {-0.25, -9, 5, 0}));
    assertArrayEquals(
        new double[] {0, 1, 3.75, 5.5},
        grid.onTensor(new double[] {2, 4}, new double[] {-1, -0.25}));
  }

  @Test
  void nanSpreadsOnlyWhereItHasWeight() {
    double nan = Double.NaN;
    SampledGrid grid =
        new ArrayGrid(
            "v", new Axis(0, 0.1, 5), new Axis(0, 1, 1), new double[] {1, 1, nan, 7, nan});
    assertArrayEquals(
        new double[] {1, 7, 7, nan},
        grid.onTensor(new double[] {0.1, 0.3, 3 * 0.1, 0.3001}, new double[] {0.5}));
    assertEquals(new GridChecks.Range(1, 7), GridChecks.range(grid));
  }

  @Test
  void theDigestIsPinnedAndSeesValuesPositionsAndAxes() {
    Axis x = new Axis(0, 20, 2);
    Axis y = new Axis(-1, 0.5, 2);
    String digest = new ArrayGrid("v", x, y, new double[] {0, 1500, 2.5, -3}).digest();
    assertEquals("9324408eda8422efa29e43eb2080cd5221676315ae23b17b01e6428df46da5af", digest);
    assertEquals(digest, new ArrayGrid("w", x, y, new double[] {-0.0, 1500, 2.5, -3}).digest());
    assertNotEquals(digest, new ArrayGrid("v", x, y, new double[] {0, 2.5, 1500, -3}).digest());
    assertNotEquals(
        digest, new ArrayGrid("v", x, y, new double[] {0, Math.nextUp(1500.0), 2.5, -3}).digest());
    assertNotEquals(digest, new ArrayGrid("v", y, x, new double[] {0, 1500, 2.5, -3}).digest());
  }

  @Test
  void threadsInterpolateAcrossTilesInEitherLayout() {
    double[][] values = table(150, 8300, (i, j) -> 8300 * i + j);
    byte[] bytes = raw(values, "f4", false);
    SampledGrid grid = open(spec("a.f32", 150, 8300, null, null), bytes);
    SampledGrid turned = open(spec("a.f32", 8300, 150, null, "x-fastest"), bytes);
    IntStream.range(0, 8)
        .parallel()
        .forEach(
            seed -> {
              Random random = new Random(seed);
              double[] x =
                  DoubleStream.concat(DoubleStream.of(63.5), random.doubles(2000, 0, 149))
                      .toArray();
              double[] y =
                  DoubleStream.concat(DoubleStream.of(4095.5), random.doubles(2000, 0, 8299))
                      .toArray();
              double[] expected =
                  IntStream.range(0, x.length).mapToDouble(k -> 8300 * x[k] + y[k]).toArray();
              assertArrayEquals(expected, grid.at(x, y), 1e-8);
              assertArrayEquals(expected, turned.at(y, x), 1e-8);
            });
    assertHolds(values, grid);
  }

  @Test
  void aModelOfGigabytesTravelsAsItsDescription() throws Exception {
    Path path = folder.resolve("huge.f32");
    try (FileChannel file =
        FileChannel.open(
            path,
            StandardOpenOption.CREATE_NEW,
            StandardOpenOption.WRITE,
            StandardOpenOption.SPARSE)) {
      file.write(ByteBuffer.allocate(4).putFloat(0, 1500), 4L * 50_000 * 50_000 - 4);
    }
    SampledGrid grid =
        GridFiles.open(
            spec(path.toString(), 50_000, 50_000, "big", null), new LocalFiles(), KeyLocation.NONE);
    assertArrayEquals(
        new double[] {0, 750, 1500},
        sent(grid).onTensor(new double[] {0, 49_998.5, 49_999}, new double[] {49_999}));
  }

  @Test
  void aTextGridTravelsAsItsDescription() throws Exception {
    Path path = Files.writeString(folder.resolve("a.txt"), "1 2\n".repeat(5000));
    SampledGrid grid =
        GridFiles.open(spec(path.toString(), 0, 0, null, null), new LocalFiles(), KeyLocation.NONE);
    assertHolds(table(5000, 2, (i, j) -> j + 1), sent(grid));
  }

  @Test
  void aChangedFileIsAnErrorUntilItIsOpenedAgain() throws IOException {
    Path path =
        Files.write(folder.resolve("a.f32"), raw(table(200, 4000, (i, j) -> 1), "f4", false));
    GridSpec spec = spec(path.toString(), 200, 4000, null, null);
    SampledGrid before = GridFiles.open(spec, new LocalFiles(), KeyLocation.NONE);
    double[] zero = {0};
    assertEquals(1, before.at(zero, zero)[0]);
    Files.write(path, raw(table(200, 4000, (i, j) -> 2), "f4", false));
    Files.setLastModifiedTime(path, FileTime.fromMillis(1000));
    assertRefused(() -> before.at(new double[] {199}, zero), "has changed");
    assertRefused(before::digest, "has changed");
    SampledGrid after = GridFiles.open(spec, new LocalFiles(), KeyLocation.NONE);
    assertEquals(2, after.at(zero, zero)[0]);
    assertNotEquals(before, after);
  }

  @Test
  void missingFilesAndFoldersAreRefused() {
    assertRefused(
        () ->
            PointFiles.read(
                new LocalFiles(),
                folder.resolve("no.csv").toString(),
                2,
                KeyLocation.NONE,
                warning -> {}),
        "no file",
        "no.csv");
    assertRefused(
        () ->
            PointFiles.read(
                new LocalFiles(), folder.toString(), 2, KeyLocation.NONE, warning -> {}),
        "folder");
  }

  @Test
  void theCacheDropsWhatWasUsedLeastRecently() {
    LruCache<String> cache = new LruCache<>(2, value -> 1);
    StringBuilder loads = new StringBuilder();
    for (String key : List.of("a", "b", "a", "c", "a", "b")) {
      assertEquals(
          key,
          cache.get(
              key,
              () -> {
                loads.append(key);
                return key;
              }));
    }
    assertEquals("abcb", loads.toString());
  }

  private static SampledGrid sent(SampledGrid grid) throws IOException, ClassNotFoundException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(grid);
    }
    assertTrue(bytes.size() < 4000, bytes.size() + " bytes");
    try (ObjectInputStream in =
        new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray()))) {
      SampledGrid copy = (SampledGrid) in.readObject();
      assertEquals(grid, copy);
      assertEquals(grid.hashCode(), copy.hashCode());
      return copy;
    }
  }
}
