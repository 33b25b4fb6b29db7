package hps.internal.runtime.output;

import static hps.internal.runtime.output.SyntheticRun.POINTS;
import static hps.internal.runtime.output.SyntheticRun.POINTS_ONLY;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import hps.error.BadInputException;
import hps.internal.input.model.OutputRequest.Format;
import hps.testing.Python;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ResultWriterTest {
  private static final SyntheticRun WITH_GRID =
      new SyntheticRun(true, true, true, Set.of(Format.VTK));

  @TempDir Path out;

  static List<String> namesIn(Path folder) throws IOException {
    try (Stream<Path> entries = Files.list(folder)) {
      return entries.map(entry -> entry.getFileName().toString()).sorted().toList();
    }
  }

  @ParameterizedTest
  @CsvSource({"real, 100000", "complex, 60"})
  void pythonReadsEveryFormatBack(String kind, int capacity) throws Exception {
    Python.assumeInstalled();
    Path folder = out.resolve("a b%20c");
    new SyntheticRun(true, true, kind.equals("complex"), Set.of(Format.values()))
        .writeTo(folder, capacity);
    Python.assertPasses("read_back.py", folder.toString(), kind);
    try (Stream<Path> all = Files.walk(out)) {
      assertEquals(
          List.of(), all.filter(f -> f.getFileName().toString().matches("[._].*")).toList());
    }
  }

  @ParameterizedTest
  @CsvSource({"2", "7", "1000"})
  void rowsComeByCaseThenAsAskedWhateverThePieces(int capacity) throws IOException {
    POINTS_ONLY.writeTo(out, capacity);
    List<String> lines = Files.readAllLines(out.resolve("points.csv"));
    assertEquals("case,x,y,re,im", lines.get(0));
    assertEquals(16, lines.size());
    for (int row = 0; row < 15; row++) {
      int number = row / 3;
      double x = POINTS.x()[row % 3];
      double y = POINTS.y()[row % 3];
      assertArrayEquals(
          new double[] {number, x, y, 10 * number + x + x * y / 3, 0},
          Stream.of(lines.get(row + 1).split(",")).mapToDouble(Double::parseDouble).toArray());
    }
  }

  @Test
  void theReportHoldsTheRun() throws IOException {
    POINTS_ONLY.writeTo(out.toUri(), 1000);
    JsonNode report = new ObjectMapper().readTree(out.resolve("report.json").toFile());
    assertEquals(1600, report.get("unknowns").asLong());
    assertEquals(0.25, report.at("/seconds/solve").asDouble());
    assertEquals(2e-9, report.get("verification").asDouble());
    assertFalse(report.has("error"));
    assertEquals("[\"odd \\\"units\\\"\",\"coarse\"]", report.get("warnings").toString());
    assertEquals("k = 2, source (100, 0.3333333)", report.at("/case_labels/3").asText());
    assertEquals("k = 3", report.at("/case_labels/4").asText());
  }

  @Test
  void aNewRunLeavesNothingStaleAndNothingOfTheUsersChanged() throws IOException {
    Files.writeString(out.resolve("grid.parquet"), "mine");
    WITH_GRID.writeTo(out, 1000);
    assertTrue(namesIn(out).containsAll(List.of("grid.png", "grid_dy.npy", "grid_vtk")));
    POINTS_ONLY.writeTo(out, 1000);
    assertEquals(List.of("grid.parquet", "points.csv", "report.json"), namesIn(out));
    assertEquals("mine", Files.readString(out.resolve("grid.parquet")));
  }

  @Test
  void aRunThatLacksACaseLeavesTheEarlierResults() throws IOException {
    POINTS_ONLY.writeTo(out, 1000);
    String before = Files.readString(out.resolve("points.csv"));
    try (ResultWriter writer =
        new ResultWriter(WITH_GRID.study(), SyntheticRun.LATTICE, out.toString())) {
      ResultPart part = writer.part(List.of(0, 1, 2, 4), null);
      part.accept(WITH_GRID.batch(List.of(0, 1, 2, 4), true));
      assertThrows(
          IllegalStateException.class,
          () -> writer.publish(List.of(part), SyntheticRun.SUMMARY, 0, 0));
    }
    assertEquals(List.of("points.csv", "report.json"), namesIn(out));
    assertEquals(before, Files.readString(out.resolve("points.csv")));
  }

  @Test
  void aMissingPointIsNeverWrittenAsZero() {
    ResultBlock whole = POINTS_ONLY.batch(List.of(0), false);
    ResultBlock holed =
        new ResultBlock(
            List.of(0),
            false,
            false,
            whole.points().filter(r -> r.points().length > 1),
            null,
            whole.outlines());
    try (ResultWriter writer = new ResultWriter(POINTS_ONLY.study(), null, out + "/new")) {
      assertThrows(IllegalStateException.class, () -> writer.part(List.of(0), null).accept(holed));
    }
    assertFalse(Files.exists(out.resolve("new")));
  }

  @ParameterizedTest
  @CsvSource({"'', would replace", "/points.csv, it is a file", "/points.csv/below, cannot write"})
  void aUsersFileInTheWayIsRefusedAtOnce(String below, String cause) throws IOException {
    Files.writeString(out.resolve("points.csv"), "x,y");
    BadInputException refusal =
        assertThrows(
            BadInputException.class,
            () -> new ResultWriter(POINTS_ONLY.study(), null, out + below));
    assertTrue(refusal.getMessage().contains(cause), refusal.getMessage());
    assertEquals(List.of("points.csv"), namesIn(out));
  }
}
