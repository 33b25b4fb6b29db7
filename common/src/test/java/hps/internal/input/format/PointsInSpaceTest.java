package hps.internal.input.format;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import hps.internal.input.formula.KeyLocation;
import hps.internal.input.shape.PointList;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PointsInSpaceTest {
  private final List<String> warnings = new ArrayList<>();

  /** In the text, | ends a line. */
  private PointList read(String text, int dimension) {
    return read(text.replace('|', '\n').getBytes(StandardCharsets.UTF_8), dimension);
  }

  private PointList read(byte[] bytes, int dimension) {
    return PointFiles.read(new MemoryFile(bytes), "p", dimension, KeyLocation.NONE, warnings::add);
  }

  private static void assertAreThePoints(PointList points) {
    assertEquals(2, points.size());
    assertArrayEquals(new double[] {0.5, 2, 3}, points.position(0));
    assertArrayEquals(new double[] {4, 5, 6}, points.position(1));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "0.5 2 3|4 5 6",
        "A,0.5,2,3|B,4,5,6",
        "id;depth (m);Y (m);X (m)|1;3;2;0,5|2;6;5;4",
        "# x z y|0.5 3 2|4 6 5",
        ",0,1,2|0,0.5,2,3|1,4,5,6",
        "sx,sy,sz,gain|0.5,2,3,1|4,5,6,1"
      })
  void aTableGivesThreeCoordinates(String text) {
    assertAreThePoints(read(text, 3));
    assertEquals(List.of(), warnings);
  }

  @Test
  void anArrayNeedsAColumnForEachAxis() {
    for (boolean fortran : new boolean[] {false, true}) {
      byte[] array = Fixtures.npy(new double[][] {{0.5, 2, 3}, {4, 5, 6}}, "f8", false, fortran, 1);
      assertAreThePoints(read(array, 3));
      Fixtures.assertRefused(() -> read(array, 2), "[n, 2]");
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"1,2|3,4", "id,x,y|7,1,2", "x,z,gain|1,2,3", "# id x y|7 1 2", ",0,1|0,1.5,2.5"})
  void pointsInThePlaneAreRefusedInSpace(String text) {
    Fixtures.assertRefused(() -> read(text, 3), "three dimensions");
  }

  @Test
  void aGuessGetsAWarning() {
    assertAreThePoints(read("0,1,2|0.5,2.0,3.0|4.0,5.0,6.0", 3));
    read("1,0.5,2|2,4,5", 3);
    assertArrayEquals(new double[] {1, 2}, read("x,y,z|1,2,0.0", 2).position(0));
    assertEquals(2, warnings.size());
    assertArrayEquals(new double[] {1, 0}, read("x,y,z|1,0,40|2,0,40", 2).position(0));
    assertEquals(3, warnings.size());
    assertTrue(
        warnings.get(0).contains("pandas")
            && warnings.get(1).contains("counts the rows")
            && warnings.get(2).contains("third coordinate"),
        warnings.toString());
  }
}
