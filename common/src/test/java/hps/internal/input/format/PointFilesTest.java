package hps.internal.input.format;

import static hps.internal.input.format.Fixtures.assertRefused;
import static hps.internal.input.format.Fixtures.npy;
import static hps.internal.input.format.Fixtures.table;
import static hps.internal.input.format.Fixtures.transpose;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import hps.internal.input.formula.KeyLocation;
import hps.internal.input.shape.PointList;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class PointFilesTest {
  private final List<String> warnings = new ArrayList<>();

  @Test
  void listsAsPeopleSaveThemGiveTheSamePoints() {
    for (String text :
        List.of(
            "0.5,-2\n1500,4.25",
            "0.5, -2,\n1500, 4.25,\n,,\n",
            "  5.0D-1 \t \u22122  # first\n\n1.5e3\t\t4.25\n",
            "Shots of 2024\n\nX (m);Y [m]\n0,5;-2\n1 500;4,25\n",
            "Line 7, north\nx,y\nm,m\n0.5,-2\nx,y\n1500,4.25\n",
            "sep=|\nx|y\n0.5|-2\n1500|4.25\n",
            "\"name\",\"Depth\",\"x\"\n\"a, \"\"b\"\"\nc\",\"-2\",\"0,5\"\nShot #2,\"4,25\",1500\n",
            "id\tz\ty\tx\n1\t9\t-2\t0.5\n2\t8\t4.25\t1500\n",
            "z (km) x (km)\n-2 0.5\n4.25 1500\n",
            "# y x\n-2 0.5\n4.25 1500\n",
            "# columns: z, x\n-2 0.5\n# 7 7\n4.25 1500\n",
            "y,x\n-2 0.5\n4.25 1500\n",
            "# x is east, and x and y are in metres\n0.5 -2\n1500 4.25\n",
            ",src_x,src_z,note\n0,0.5,-2\n1,1500,4.25,a;b\n",
            "A 0.5 -2\nB 1500 4.25\n",
            "x;y\n0,5;-2\n1.500,0;4,25\n")) {
      PointList points = read(text);
      assertArrayEquals(new double[] {0.5, 1500}, points.x(), text);
      assertArrayEquals(new double[] {-2, 4.25}, points.y(), text);
    }
  }

  @Test
  void theHeaderOfPandasAboveAnIndexIsNoPoint() {
    for (String text :
        List.of(
            ",0,1\n0,0.5,-2.0\n1,1500.0,4.25\n",
            ",0,1\n7,0.5,-2.0\n,0,1\n3,1500.0,4.25\n",
            ",0,1\nA,0.5,-2.0\nB,1500.0,4.25\n",
            ",Unnamed: 0,0,1\n0,0,0.5,-2.0\n1,1,1500.0,4.25\n",
            "\"\";\"0\";\"1\"\n0;0,5;-2,0\n1;1500,0;4,25\n",
            "\t0\t1\n0\t0.5\t-2.0\n1\t1500.0\t4.25\n",
            "     0     1\n0  0.5 -2.0\n1  1500.0  4.25\n")) {
      assertArrayEquals(new double[] {0.5, 1500}, read(text).x(), text);
      assertArrayEquals(new double[] {-2, 4.25}, read(text).y(), text);
      assertEquals(List.of(), warnings, text);
    }
  }

  @Test
  void aFirstRowOfZeroAndOneGetsTheLikelierReadingAndAWarning() {
    assertReading("0,1\n0.5,2.0\n1.0,0.0\n", "taken for the header", 0.5, 1);
    assertReading("0,1\n100,40\n200,40\n", "taken for the header", 100, 200);
    assertReading("0,1\n0.5,1\n1,1\n", "taken for a point", 0, 0.5, 1);
    assertReading("A,0,1\nB,1,0\n", "taken for a point", 0, 1);
    for (String text : List.of("x,y\n0,1\n7.5,8.5\n", "0.0,1.0\n7.5,8.5\n", "0,1\n")) {
      assertEquals(0, read(text).x()[0], text);
      assertEquals(List.of(), warnings, text);
    }
  }

  private void assertReading(String text, String words, double... x) {
    assertArrayEquals(x, read(text).x(), text);
    assertTrue(warnings.remove(0).contains(words), text);
  }

  @Test
  void aNumberWithBothMarksSettlesWhichGroupsThousands() {
    for (String text : List.of("x,y\n\"1,300\",4\n\"1,250.5\",4\n", "1.300;4\n1.250,5;4\n")) {
      assertArrayEquals(new double[] {1300, 1250.5}, read(text).x(), text);
    }
    assertRefused(() -> read("1,300;0,5\n1,250.5;4\n"), "one decimal mark");
  }

  @Test
  void noRowIsDroppedOrMisreadInSilence() {
    assertRefused(() -> read("1.O,2\n3,4\n"), "p.csv, line 1", "1.O");
    assertRefused(() -> read("x,y\nn/a,n/a\n3,4\n"), "line 2", "'n/a'");
    assertRefused(() -> read("x,y\n1,2\n#N/A,4\n"), "line 3", "#N/A");
    assertRefused(() -> read("x,y\n1,2\n,4\n"), "line 3", "empty");
    assertRefused(() -> read("x,y\n1,2\nnan,4\n"), "line 3", "not finite");
    assertRefused(() -> read("x,y\n1,5,2,5\n"), "line 2", "4 values");
    assertRefused(() -> read("x y z\n1 2 3\n1   3\n"), "line 3", "2 values");
    assertRefused(() -> read("x,y,note\n1,2,\"\n3,4,\"\n"), "line 2", "quotation mark");
    assertRefused(() -> read("id,x,y\nA,1,2\n#2,3,4\n"), "line 3", "'#2'");
    assertRefused(() -> read("id,x,y\nA,1,2\nTotal,1,2\n"), "line 3", "'Total'");
    assertRefused(() -> read("x,y\n"), "no points");
  }

  @Test
  void ambiguityIsRefusedWithTheFix() {
    assertRefused(() -> read("1,2,3\n"), "3 numbers", "names the columns");
    assertRefused(() -> read("lat,lon\n1,2\n"), "line 1", "x and y");
    assertRefused(() -> read("# depth, then x\n1,2\n"), "line 1", "y,x");
    assertRefused(() -> read("sx,rx,z\n1,2,3\n"), "columns 1 and 2");
    assertRefused(() -> read("x (km),y (m)\n1,2\n"), "km", "not converted");
    assertRefused(() -> read("1.500;2\n"), "'1.500' is ambiguous", "1500 or 1.5000");
    assertRefused(() -> read("0,5;2\n1.5;3\n"), "'0,5'", "'1.5' on line 2");
  }

  @Property(tries = 100, seed = "1")
  void pointsReadBackFromTablesAndArrays(@ForAll long seed, @ForAll boolean swapped) {
    Random random = new Random(seed);
    double[][] points =
        table(
            1 + random.nextInt(8),
            2,
            (i, j) -> Math.scalb(random.nextGaussian(), random.nextInt(-30, 30)));
    String delimiter = List.of(",", ";", "\t", " ").get(random.nextInt(4));
    char mark = delimiter.equals(",") || random.nextBoolean() ? '.' : ',';
    StringBuilder text = new StringBuilder(swapped ? "Y" + delimiter + "X\n" : "");
    for (double[] point : points) {
      text.append(
          (point[swapped ? 1 : 0] + delimiter + point[swapped ? 0 : 1] + "\n").replace('.', mark));
    }
    byte[] array = npy(points, "f8", random.nextBoolean(), swapped, 1);
    for (PointList list : List.of(read(text.toString()), read(array))) {
      assertArrayEquals(transpose(points), new double[][] {list.x(), list.y()});
    }
    assertRefused(() -> read(Arrays.copyOf(array, random.nextInt(array.length))));
  }

  @Test
  void arraysOfOtherShapesOrWithNanAreRefused() {
    assertRefused(() -> read(npy(new double[2][3], "f8", false, false, 1)), "[2, 3]", "[n, 2]");
    assertRefused(
        () -> read(npy(new double[][] {{0, Double.NaN}}, "f8", false, false, 1)), "NaN at [0, 1]");
  }

  private PointList read(String text) {
    return read(text.getBytes(StandardCharsets.UTF_8));
  }

  private PointList read(byte[] bytes) {
    return PointFiles.read(new MemoryFile(bytes), "p.csv", 2, KeyLocation.NONE, warnings::add);
  }
}
