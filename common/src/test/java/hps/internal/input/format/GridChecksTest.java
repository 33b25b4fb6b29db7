package hps.internal.input.format;

import static hps.internal.input.format.Fixtures.assertRefused;
import static hps.internal.input.format.Fixtures.open;
import static hps.internal.input.format.Fixtures.raw;
import static hps.internal.input.format.Fixtures.spec;
import static hps.internal.input.format.Fixtures.table;
import static hps.internal.input.format.Fixtures.transpose;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import hps.internal.input.formula.KeyLocation;
import hps.internal.input.formula.SampledGrid;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import org.junit.jupiter.api.Test;

class GridChecksTest {
  private static final double[][] EARTH =
      table(90, 40, (i, j) -> 1500 + 50 * j + 4 * i + 100 * Math.sin(i / 9));

  @Test
  void anUnfitVelocityIsRefusedWithItsPosition() {
    for (double bad : new double[] {0, -1, Double.NaN, Double.POSITIVE_INFINITY}) {
      byte[] bytes = raw(table(4, 5, (i, j) -> i == 2 && j == 3 ? bad : 1500), "f4", false);
      SampledGrid grid =
          open(
              new GridSpec(
                  "vp",
                  "a",
                  "float32",
                  List.of(4, 5),
                  List.of(20.0, 10.0),
                  List.of(100.0, 0.0),
                  null,
                  null),
              bytes);
      assertRefused(
          () -> GridChecks.velocity(grid, 60, false, new KeyLocation("p.yaml", 7, "velocity")),
          "p.yaml, line 7",
          "vp",
          "[2, 3]",
          "x = 140, y = 30",
          "Correct the grid");
    }
  }

  @Test
  void theOtherByteOrderIsSuggested() {
    assertRefused(() -> warnings(raw(EARTH, "f4", true), 90, 40, 2000), "byte order big");
    // Round numbers stay positive when they are swapped.
    assertWarns(
        warnings(raw(table(9, 4, (i, j) -> 1500 + 500 * j), "f4", true), 9, 4, 2000),
        "byte-swapped");
  }

  @Test
  void kilometresPerSecondAreSuspectOnlyBesideMetres() {
    byte[] bytes = raw(table(9, 4, (i, j) -> 1.5 + j), "f4", false);
    assertWarns(warnings(bytes, 9, 4, 9000), "km/s");
    assertEquals(List.of(), warnings(bytes, 9, 4, 9));
  }

  @Test
  void aSwappedShapeIsNoticed() {
    assertWarns(warnings(raw(EARTH, "f4", false), 40, 90, 2000), "transposed");
    assertWarns(warnings(raw(transpose(EARTH), "f4", false), 90, 40, 2000), "transposed");
  }

  @Test
  void honestModelsGetNoWarning() {
    Random random = new Random(1);
    List<DoubleBinaryOperator> models =
        List.of(
            (i, j) -> 1500,
            (i, j) -> 1500 + i,
            (i, j) -> 1500 + j,
            (i, j) -> j % 10 < 5 ? 1500 : 3000,
            (i, j) -> i % 2 < 1 ? 1500 : 3000,
            (i, j) -> 1500 + 100 * random.nextDouble(),
            (i, j) -> Math.hypot(i - 9, j - 9) < 5 ? 4500 : 1500);
    for (DoubleBinaryOperator model : models) {
      for (int[] shape : new int[][] {{20, 200}, {200, 20}, {31, 170}, {170, 31}}) {
        assertEquals(
            List.of(),
            warnings(raw(table(shape[0], shape[1], model), "f4", false), shape[0], shape[1], 2000));
      }
    }
  }

  private static List<String> warnings(byte[] bytes, int nx, int ny, double domainSize) {
    return GridChecks.velocity(
        open(spec("a.f32", nx, ny, null, null), bytes), domainSize, false, KeyLocation.NONE);
  }

  private static void assertWarns(List<String> warnings, String part) {
    assertEquals(1, warnings.size(), warnings.toString());
    assertTrue(warnings.get(0).contains(part), warnings.get(0));
  }
}
