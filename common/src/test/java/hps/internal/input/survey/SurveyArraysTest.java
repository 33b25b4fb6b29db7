package hps.internal.input.survey;

import static hps.internal.input.format.Fixtures.assertRefused;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import hps.internal.input.format.Fixtures;
import hps.internal.input.reader.Surveys;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SurveyArraysTest {
  private static final String PROBLEM =
      """
      domain: {x: [0, 100], y: [0, 50]}
      mesh: {leaves: 2}
      equation: {helmholtz: {frequency: f, velocity: 1500}}
      sweep: {f: [5, 10]}
      sources: [[10, 5], [20, 5]]
      boundary: {all: absorbing}
      output: {points: [[30, 5], [40, 5], [50, 5]]}
      """;

  /** Real and imaginary parts in turn, for four cases and three points. */
  private static final double[][] VALUES = {
    {1, 2, 3, 4, 5, 6},
    {7, 8, Double.NaN, 0, 9, 10},
    {11, 12, 13, 14, 15, 16},
    {17, 18, 19, 20, 21, 22}
  };

  @TempDir Path folder;

  private void save(String name, String type, String shape, double[][] rows) throws IOException {
    String parts = type.equals("c8") ? "f4" : "f8";
    Files.write(
        folder.resolve(name),
        Fixtures.npy("<" + type, false, shape, 1, Fixtures.raw(rows, parts, false)));
  }

  private ObservedData load(String weights) {
    return Surveys.load(PROBLEM + "inversion: {data: d.npy, weights: " + weights + "}", folder);
  }

  @Test
  void theCasesTakeOneAxisOrOneForTheSweepAndOneForTheSources() throws IOException {
    for (String shape : List.of("4, 3", "2, 2, 3", "4, 3, 1")) {
      for (String type : List.of("c16", "c8")) {
        save("d.npy", type, shape, VALUES);
        Gather second = load("null").gathers().get(1);
        assertArrayEquals(new int[] {0, 2}, second.receivers());
        assertArrayEquals(new double[] {7, 9}, second.real());
        assertArrayEquals(new double[] {8, 10}, second.imaginary());
      }
    }
  }

  @Test
  void fortranOrderGivesTheSameValues() throws IOException {
    double[][] byPoint = new double[3][8];
    for (int point = 0; point < 3; point++) {
      for (int number = 0; number < 4; number++) {
        System.arraycopy(VALUES[number], 2 * point, byPoint[point], 2 * number, 2);
      }
    }
    Files.write(
        folder.resolve("d.npy"),
        Fixtures.npy(">c16", true, "4, 3", 1, Fixtures.raw(byPoint, "f8", true)));
    assertArrayEquals(new double[] {12, 14, 16}, load("null").gathers().get(2).imaginary());
  }

  @Test
  void anArrayOfAnotherShapeOrOfRealNumbersIsRefused() throws IOException {
    save("d.npy", "c16", "3, 4", VALUES);
    assertRefused(() -> load("null"), "has the shape [3, 4]", "4 cases", "3 output.points");
    save("d.npy", "f8", "4, 3", Arrays.copyOf(VALUES, 2));
    assertRefused(() -> load("null"), "holds real numbers");
  }

  @Test
  void anArrayOfWeightsHasARowForEachSourceOrOneForAll() throws IOException {
    save("d.npy", "c16", "4, 3", VALUES);
    save("w.npy", "f8", "2, 3", new double[][] {{1, 2, 3}, {4, 0, 6}});
    assertArrayEquals(new double[] {1, 2, 3}, load("w.npy").gathers().get(2).weights());
    assertArrayEquals(new int[] {0, 2}, load("{file: w.npy}").gathers().get(3).receivers());
    save("w.npy", "f8", "3,", new double[][] {{1, 2, -3}});
    assertRefused(() -> load("w.npy"), "the weight -3.0 for the receiver (50, 5)");
    save("w.npy", "f8", "2,", new double[][] {{1, 2}});
    assertRefused(() -> load("w.npy"), "has the shape [2]");
  }

  @Test
  void aTableOfWeightsIsMatchedByPosition() throws IOException {
    save("d.npy", "c16", "4, 3", VALUES);
    Files.writeString(folder.resolve("w.csv"), "x,y,weight\n50,5,3\n30,5,1\n40,5,2\n");
    assertArrayEquals(new double[] {1, 3}, load("w.csv").gathers().get(1).weights());
    Files.writeString(folder.resolve("w.csv"), "x,y,weight\n50,5,3\n30,5,1\n");
    assertRefused(() -> load("w.csv"), "no weight for the receiver (40, 5) in case 0");
  }
}
