package hps.api;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import hps.error.BadInputException;
import hps.internal.input.formula.KeyLocation;
import hps.internal.input.reader.StudyReader;
import hps.internal.input.survey.DataSource;
import hps.internal.input.survey.Gather;
import hps.internal.input.survey.ObservedData;
import hps.internal.input.survey.SegyOptions;
import hps.internal.input.survey.SurveyFile;
import hps.internal.input.survey.SurveyVariant;
import hps.internal.runtime.hadoop.HadoopFiles;
import hps.problem.Problem;
import hps.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What {@code hps solve} writes can be read as observed data. */
class SolvedDataTest {
  private static final String PROBLEM =
      """
      domain: {x: [0, 100], y: [0, 50]}
      mesh: {leaves: [2, 1], order: 8}
      equation: {helmholtz: {frequency: 10, velocity: 1500}}
      sources: [[10, 5], [20, 5]]
      boundary: {all: absorbing}
      """;
  private static final String POINTS = "output: {points: [[0, 50], [50, 50], [100, 50]]}";

  @TempDir static Path folder;

  @BeforeAll
  static void solve() throws IOException {
    Problem problem =
        Problem.parse(PROBLEM + POINTS).toBuilder()
            .set("output.grid", List.of(3, 2))
            .set("output.formats", List.of("parquet"))
            .build();
    Hps.on(TestSpark.context()).solve(problem, folder.toString(), null, false);
  }

  private static ObservedData load(String name, String problem) {
    SurveyFile file =
        new SurveyFile(new HadoopFiles(), folder.resolve(name).toString(), KeyLocation.NONE);
    return DataSource.ofFiles(
            List.of(file),
            new SegyOptions(null, null, null),
            KeyLocation.NONE,
            null,
            List.of(new SurveyVariant(Map.of(), null, null)))
        .load(StudyReader.studyOf(Problem.parse(problem)));
  }

  @Test
  void theTableTheParquetFolderAndTheGridHoldTheSameValues() {
    Gather text = load("points.csv", PROBLEM + POINTS).gathers().get(1);
    Gather parquet = load("points.parquet", PROBLEM + POINTS).gathers().get(1);
    assertArrayEquals(new int[] {0, 1, 2}, parquet.receivers());
    assertArrayEquals(text.real(), parquet.real());
    assertArrayEquals(text.imaginary(), parquet.imaginary());
    Gather grid = load("grid.npy", PROBLEM + "output: {grid: [3, 2]}").gathers().get(1);
    for (int k = 0; k < 3; k++) {
      assertEquals(text.real()[k], grid.real()[2 * k + 1], 1e-12);
      assertEquals(text.imaginary()[k], grid.imaginary()[2 * k + 1], 1e-12);
    }
  }

  @Test
  void aPartitionedTableHasItsCasesInTheNamesOfItsFolders() {
    TestSpark.session()
        .read()
        .parquet(folder.resolve("points.parquet").toString())
        .write()
        .partitionBy("case")
        .parquet(folder.resolve("shots.parquet").toString());
    assertArrayEquals(
        load("points.csv", PROBLEM + POINTS).gathers().get(1).real(),
        load("shots.parquet", PROBLEM + POINTS).gathers().get(1).real());
  }

  @Test
  void parquetMayNameItsColumnsAsTextMay() {
    TestSpark.session()
        .read()
        .parquet(folder.resolve("points.parquet").toString())
        .selectExpr("`case` as `CASE`", "x as X", "y as depth", "re as `real`", "im as imag")
        .write()
        .parquet(folder.resolve("renamed.parquet").toString());
    assertArrayEquals(
        load("points.csv", PROBLEM + POINTS).gathers().get(1).imaginary(),
        load("renamed.parquet", PROBLEM + POINTS).gathers().get(1).imaginary());
  }

  @Test
  void theReportShowsThatTheSourcesAreOthers() {
    for (String name : List.of("points.csv", "points.parquet")) {
      String message =
          assertThrows(
                  BadInputException.class,
                  () -> load(name, PROBLEM.replace("[20, 5]", "[25, 5]") + POINTS))
              .getMessage();
      assertTrue(
          message.contains("'source (20, 5)' as case 1") && message.contains("(25, 5)"), message);
    }
  }

  @Test
  void aDamagedOrMissingParquetFileIsRefused() throws IOException {
    Files.writeString(folder.resolve("cut.parquet"), "PAR1 and then nothing of use");
    for (String name : List.of("cut.parquet", "absent.parquet")) {
      String message =
          assertThrows(BadInputException.class, () -> load(name, PROBLEM + POINTS)).getMessage();
      assertTrue(message.contains(name) && message.contains("Parquet"), message);
    }
  }
}
