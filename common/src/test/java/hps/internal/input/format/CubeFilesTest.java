package hps.internal.input.format;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import hps.internal.input.formula.Formula;
import hps.internal.input.formula.KeyLocation;
import hps.internal.input.formula.SamplePoints;
import hps.internal.input.formula.SampledGrid;
import hps.internal.input.formula.Variable;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CubeFilesTest {
  /** More than one tile along x and y. */
  private static final List<Integer> SHAPE = List.of(11, 19, 5);

  /** Trilinear, so that interpolation is exact, and different at each sample. */
  private static double value(double i, double j, double k) {
    return 1 + 1000 * i + 10 * j + k + i * j * k / 1024;
  }

  private static double[][] lines(boolean xFastest) {
    return xFastest
        ? Fixtures.table(5 * 19, 11, (line, i) -> value(i, line % 19, Math.floor(line / 19)))
        : Fixtures.table(11 * 19, 5, (line, k) -> value(Math.floor(line / 19), line % 19, k));
  }

  private static SampledGrid open(
      String name, List<Integer> shape, @Nullable String layout, byte[] bytes) {
    return Fixtures.open(
        new GridSpec(
            "v", name, null, shape, List.of(2.0, 1.0, 0.5), List.of(-1.0, 0.0, 3.0), null, layout),
        bytes);
  }

  private static void assertIsTheCube(SampledGrid cube) {
    assertEquals(SHAPE, cube.shape());
    Random random = new Random(1);
    double[] x = random.doubles(40, -3, 21).toArray();
    double[] y = random.doubles(40, 0, 18).toArray();
    double[] z = random.doubles(40, 3, 5).toArray();
    double[] scattered = cube.at(x, y, z);
    double[] onLines = cube.onTensor(x, y, z);
    for (int k = 0; k < 40; k++) {
      assertEquals(
          value(Math.max(0, Math.min(10, (x[k] + 1) / 2)), y[k], 2 * (z[k] - 3)),
          scattered[k],
          1e-10);
      assertEquals(scattered[k], onLines[41 * k]);
    }
    double[] samples = Arrays.stream(lines(false)).flatMapToDouble(Arrays::stream).toArray();
    assertArrayEquals(samples, cube.toArray());
    assertEquals(new ArrayGrid("w", cube.axes(), samples).digest(), cube.digest());
  }

  @Test
  void rawAndNumpyCubesAreTheSameInEveryLayout() {
    byte[] zFastest = Fixtures.raw(lines(false), "f8", false);
    byte[] xFastest = Fixtures.raw(lines(true), "f8", false);
    assertIsTheCube(open("v.f64", SHAPE, null, zFastest));
    assertIsTheCube(open("v.f64", SHAPE, "x-fastest", xFastest));
    assertIsTheCube(
        open("v.npy", List.of(), null, Fixtures.npy("<f8", false, "11, 19, 5", 1, zFastest)));
    assertIsTheCube(
        open("v.npy", List.of(), null, Fixtures.npy("<f8", true, "11, 19, 5", 1, xFastest)));
    assertIsTheCube(
        open(
            "v.npy", List.of(), "x-fastest", Fixtures.npy("<f8", false, "5, 19, 11", 1, xFastest)));
    assertIsTheCube(open("v.npy", SHAPE, null, Fixtures.npy("<f8", false, "1045,", 1, zFastest)));
  }

  /** A trace for each of the places 19 i + j, in their order. */
  @SuppressWarnings("ByteBufferBackingArray") // It is a whole array.
  private static byte[] segy(IntStream order, boolean numbered, boolean big) {
    int[] places = order.toArray();
    double[][] all = lines(false);
    ByteBuffer file =
        Fixtures.segy(
            Arrays.stream(places).mapToObj(place -> all[place]).toArray(double[][]::new),
            6,
            "f8",
            big,
            0);
    for (int k = 0; k < places.length && numbered; k++) {
      file.putInt(3600 + 280 * k + 188, 100 + places[k] / 19)
          .putInt(3600 + 280 * k + 192, 500 + 2 * (places[k] % 19));
    }
    return file.array();
  }

  private static IntStream places() {
    return IntStream.range(0, 11 * 19);
  }

  @Test
  void segyTracesLieWhereTheirNumbersSayInEitherSortingAndDirection() {
    for (IntUnaryOperator order :
        List.<IntUnaryOperator>of(
            k -> k, k -> 208 - k, k -> k % 11 * 19 + k / 11, k -> k % 11 * 19 + 18 - k / 11)) {
      assertIsTheCube(open("v.sgy", List.of(), null, segy(places().map(order), true, true)));
      assertIsTheCube(open("v.sgy", SHAPE, null, segy(places().map(order), true, false)));
    }
    assertIsTheCube(open("v.sgy", SHAPE, null, segy(places(), false, true)));
    byte[] strayNumbers = segy(places(), true, true);
    strayNumbers[3600 + 188] = 7;
    assertIsTheCube(open("v.sgy", SHAPE, "z-fastest", strayNumbers));
  }

  @Test
  void anIrregularSegyCubeIsRefusedWithThePlace() {
    for (int missing : new int[] {0, 7, 40, 208}) {
      Fixtures.assertRefused(
          () ->
              open("v.sgy", List.of(), null, segy(places().filter(k -> k != missing), true, true)),
          "no trace at inline %s, crossline %s"
              .formatted(100 + missing / 19, 500 + 2 * (missing % 19)),
          "208 of the 209");
    }
    Fixtures.assertRefused(
        () -> open("v.sgy", List.of(), null, segy(places().filter(k -> k / 19 != 4), true, true)),
        "no trace at inline 104, crossline 500");
    Fixtures.assertRefused(
        () -> open("v.sgy", SHAPE, null, segy(places().map(k -> k == 41 ? 40 : k), true, true)),
        "more than one trace at inline 102, crossline 504");
    Fixtures.assertRefused(
        () ->
            open(
                "v.sgy",
                SHAPE,
                null,
                segy(places().map(k -> k == 41 ? 40 : k == 40 ? 41 : k), true, true)),
        "sorted neither");
    Fixtures.assertRefused(
        () -> open("v.sgy", List.of(19, 11, 5), null, segy(places(), true, true)),
        "11 inlines, 19 crosslines");
    Fixtures.assertRefused(
        () -> open("v.sgy", SHAPE, null, segy(places().skip(1), false, true)), "missing traces");
  }

  @Test
  void aFileOfTheOtherDimensionIsRefusedUnlessTheShapeAsksForIt() {
    byte[] values = Fixtures.raw(lines(false), "f8", false);
    byte[] section = Fixtures.npy("<f8", false, "209, 5", 1, values);
    // The plane lays a SEG-Y cube's traces side by side, which released problem files rely on.
    assertEquals(List.of(209, 5), Fixtures.open("v.sgy", segy(places(), true, true)).shape());
    Fixtures.assertRefused(
        () -> Fixtures.open("v.npy", Fixtures.npy("<f8", false, "11, 19, 5", 1, values)),
        "domain.z");
    Fixtures.assertRefused(() -> open("v.npy", List.of(), null, section), "three axes");
    Fixtures.assertRefused(
        () -> open("v.sgy", List.of(), null, segy(places(), false, true)),
        "without inline and crossline");
    Fixtures.assertRefused(
        () -> open("v.f64", List.of(11, 19, 4), null, values), "fits the shape [11, 19, 5]");
    assertEquals(List.of(209, 1, 5), open("v.npy", List.of(209, 1, 5), null, section).shape());
    assertEquals(
        List.of(19, 5), Fixtures.open("v.sgy", segy(places().limit(19), true, true)).shape());
  }

  @Test
  void aVelocityIsCheckedForBadSamplesAndSwappedAxes() {
    double[][] lines = lines(false);
    lines[2 * 19 + 3][4] = 0;
    Fixtures.assertRefused(
        () ->
            GridChecks.velocity(
                open("v.f64", SHAPE, null, Fixtures.raw(lines, "f8", false)),
                1,
                false,
                KeyLocation.NONE),
        "[2, 3, 4] (x = 3, y = 3, z = 5)");
    byte[] smooth =
        Fixtures.raw(
            Fixtures.table(
                23 * 31,
                17,
                (line, k) -> 1500 + 20 * k + 9 * (line % 31) + 5 * Math.floor(line / 31)),
            "f4",
            false);
    Function<List<Integer>, String> warnings =
        shape ->
            GridChecks.velocity(open("v.f32", shape, null, smooth), 1, false, KeyLocation.NONE)
                .toString();
    assertEquals("[]", warnings.apply(List.of(23, 31, 17)));
    for (List<Integer> wrong :
        List.of(List.of(17, 31, 23), List.of(31, 23, 17), List.of(23, 17, 31))) {
      assertTrue(
          warnings.apply(wrong).contains("the shape [23, 31, 17]"), wrong + warnings.apply(wrong));
    }
  }

  @Test
  void aCornerOfAHugeCubeIsReadWithoutTheRest(@TempDir Path folder) throws IOException {
    Path path = folder.resolve("v.f32");
    try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "rw")) {
      file.seek(4L * 2000 * 2000 * 2500 - 4);
      file.writeFloat(8);
    }
    SampledGrid cube =
        GridFiles.open(
            new GridSpec(
                "v",
                path.toString(),
                null,
                List.of(2000, 2000, 2500),
                List.of(1.0, 1.0, 1.0),
                List.of(0.0, 0.0, 0.0),
                "big",
                null),
            new LocalFiles(),
            KeyLocation.NONE);
    assertArrayEquals(
        new double[] {1},
        cube.at(new double[] {1998.5}, new double[] {1998.5}, new double[] {2498.5}));
    assertArrayEquals(
        new double[] {1999, 1999, 2499},
        GridChecks.extremes(cube, new double[] {1950, 1950, 2450}, new double[] {3000, 3000, 3000})
            .position(1));
  }

  @Test
  void aFormulaReadsACubeAnywhereAndHasItsSlopes() {
    Map<String, Formula> names =
        Map.of(
            "v",
            Formula.of(open("v.f64", SHAPE, null, Fixtures.raw(lines(false), "f8", false))),
            "z",
            Formula.of(Variable.Z));
    SamplePoints site =
        SamplePoints.tensor(new double[] {2}, new double[] {4.5}, new double[] {-4.25});
    Formula mirrored = Formula.parse("v(y, x, -z)", names, KeyLocation.NONE);
    assertEquals(value(2.75, 2, 2.5), mirrored.at(site).re()[0], 1e-10);
    assertEquals(-2 * (1 + 2.75 * 2 / 1024), mirrored.derivative(2).at(site).re()[0], 1e-7);
    assertEquals(
        value(1, 2, 2),
        Formula.parse("v(1, 2, 4)", names, KeyLocation.NONE).constantValue().getReal());
    Fixtures.assertRefused(
        () -> Formula.parse("v(x, y)", names, KeyLocation.NONE), "takes 3 arguments");
  }
}
