package hps.internal.input.survey;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import hps.error.BadInputException;
import hps.internal.input.model.Study;
import hps.internal.input.reader.StudyReader;
import hps.internal.input.reader.Surveys;
import hps.problem.Problem;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SurveyTablesTest {
  private static final String PROBLEM =
      """
     domain: {x: [0, 100], y: [0, 50]}
     mesh: {leaves: 2}
     equation: {helmholtz: {frequency: f, velocity: 1500}}
     sweep: {f: [5, 10]}
     sources: [[10, 5], [20, 5]]
     boundary: {all: absorbing}
     """;
  private static final String POINTS = "output: {points: [[30, 5], [40, 5], [100/3, 5]]}\n";
  private static final String ROWS =
      """
     case,x,y,re,im
     3,40,5,7,8
     0,40,5,3,4
     0,30,5,1,2
     1,30,5,,
     1,33.33333,5,5,6
     2,30,5,NaN,NaN
     2,40,5,-1,0
     """;

  @TempDir Path folder;

  private ObservedData load(String table, String more, String weights) throws IOException {
    Files.writeString(folder.resolve("d.csv"), table);
    return Surveys.load(
        PROBLEM + more + "inversion: {data: d.csv, weights: " + weights + "}", folder);
  }

  private void assertRefused(String words, String table, String more, String weights) {
    String message =
        assertThrows(BadInputException.class, () -> load(table, more, weights)).getMessage();
    assertTrue(message.contains(words), message);
  }

  @Test
  void rowsInAnyOrderAreMatchedToTheOutputPointsAndDeadOnesLeftOut() throws IOException {
    ObservedData data = load(ROWS, POINTS, "null");
    assertArrayEquals(new double[] {30, 40, 100.0 / 3}, data.points().x());
    assertEquals(
        List.of("[0, 1]", "[2]", "[1]", "[1]"),
        data.gathers().stream().map(own -> Arrays.toString(own.receivers())).toList());
    assertArrayEquals(new double[] {1, 3}, data.gathers().get(0).real());
    assertArrayEquals(new double[] {2, 4}, data.gathers().get(0).imaginary());
    assertArrayEquals(new double[] {1, 1}, data.gathers().get(0).weights());
    assertEquals(List.of(), data.warnings());
  }

  @Test
  void withoutOutputPointsTheReceiversAreThoseOfTheData() throws IOException {
    ObservedData data = load(ROWS, "", "null");
    assertArrayEquals(new double[] {40, 30, 33.33333}, data.points().x());
    assertArrayEquals(new double[] {3, 1}, data.gathers().get(0).real());
  }

  @Test
  void aReceiverOnItsSourceIsLeftOutWithOneWarning() throws IOException {
    ObservedData data = load(ROWS + "0,10,5,Infinity,0\n2,10,5,9,9\n1,10,5,2,2\n", "", "null");
    assertEquals(
        List.of(2, 2, 1, 1), data.gathers().stream().map(own -> own.real().length).toList());
    assertEquals(1, data.warnings().size());
    assertTrue(data.warnings().get(0).contains("2 of the traces, first at (10, 5) in case 0"));
  }

  @Test
  void aFormulaMultipliesTheColumnOfWeights() throws IOException {
    String table =
        "X (m);Depth (m);Case;Real;Imag;Weight\n30;5;0;1;2;0,5\n40;5;0;1;2;0\n40;5;3;1;2;3\n";
    ObservedData data = load(table, POINTS, "offset*f + source_x + x");
    assertArrayEquals(new double[] {0.5 * (100 + 10 + 30)}, data.gathers().get(0).weights());
    assertArrayEquals(new double[] {3 * (200 + 20 + 40)}, data.gathers().get(3).weights());
    assertTrue(data.warnings().get(0).contains("no live trace in 2 of the 4 cases"));
  }

  @Test
  void dataOfAnotherProblemAreRefusedWithWhatDiffers() {
    assertRefused(
        "line 9: the case is 4, but the problem has 4 cases", ROWS + "4,30,5,1,1", "", "null");
    assertRefused(
        "ends with case 2, but the problem has 4", ROWS.replace("3,40,5,7,8", ""), "", "null");
    assertRefused(
        "(31, 5) is none of output.points, of which the nearest is (30, 5)",
        ROWS + "3,31,5,1,1",
        POINTS,
        "null");
    assertRefused("(30, -5) lies outside the domain", ROWS + "3,30,-5,1,1", "", "null");
    assertRefused(
        "case 0 has a second trace at the receiver (30, 5)", ROWS + "0,30,5,1,1", "", "null");
    assertRefused(
        "f is 6.0, but in the problem's case 3 it is 10",
        "case,f,x,y,re,im\n3,6,30,5,1,1",
        "",
        "null");
    assertRefused(
        "source_x is 10.0, but in the problem's case 3 it is 20",
        "case,source_x,x,y,re,im\n3,10,30,5,1,1",
        "",
        "null");
    assertRefused("has no column named im", "case,x,y,re\n3,30,5,1", "", "null");
    assertRefused("the value is infinite", ROWS + "3,30,5,inf,1", "", "null");
    assertRefused("the weight is -5 at the receiver (30, 5)", ROWS, "", "x - 35");
    assertRefused("no trace is left", ROWS, "", "0");
    assertRefused("'offset' has a meaning of its own", ROWS, "define: {offset: 2}\n", "offset");
  }

  @Test
  void arraysInMemoryHaveARowForEachCase() {
    Study study = StudyReader.studyOf(Problem.parse(PROBLEM + POINTS));
    double[][] values = {{1, 2, 3}, {4, Double.NaN, 6}, {7, 8, 9}, {1, 1, 0}};
    ObservedData data = DataSource.of(values, null, values).load(study);
    assertArrayEquals(new int[] {0, 2}, data.gathers().get(1).receivers());
    assertArrayEquals(new double[] {4, 6}, data.gathers().get(1).weights());
    assertArrayEquals(new int[] {0, 1}, data.gathers().get(3).receivers());
    DataSource few = DataSource.of(Arrays.copyOf(values, 3), null, null);
    String message = assertThrows(BadInputException.class, () -> few.load(study)).getMessage();
    assertTrue(message.contains("shape [3, 3], but the problem has 4 cases"), message);
  }
}
