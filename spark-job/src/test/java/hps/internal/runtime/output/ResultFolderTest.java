package hps.internal.runtime.output;

import static hps.internal.runtime.output.ResultWriterTest.namesIn;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import java.nio.file.Files;
import java.util.List;
import java.util.function.IntPredicate;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ResultFolderTest {
  @TempDir java.nio.file.Path out;

  /** A folder on a file system whose renames, counted from 0, fail when told to. */
  private ResultFolder drafted(String text, IntPredicate fails, String... names)
      throws IOException {
    RawLocalFileSystem files =
        new RawLocalFileSystem() {
          private int moves;

          @Override
          public boolean rename(Path from, Path to) throws IOException {
            return !fails.test(moves++) && super.rename(from, to);
          }
        };
    files.initialize(URI.create("file:///"), new Configuration(false));
    ResultFolder folder =
        new ResultFolder(files, new Path(out.toUri()), ReportFile.after(List.of(names)));
    for (String name : names) {
      try (OutputStream file = folder.create(name)) {
        file.write(text.getBytes(UTF_8));
      }
    }
    try (OutputStream file = folder.create(ReportFile.NAME)) {
      new ReportFile(SyntheticRun.SUMMARY, 0, 0, List.of(), List.of(), null, List.of(names))
          .write(file);
    }
    return folder;
  }

  private void publish(String text, IntPredicate fails, String... names) throws IOException {
    try (ResultFolder folder = drafted(text, fails, names)) {
      folder.publish(ReportFile.after(List.of(names)));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4})
  void aMoveThatFailsIsUndoneWithAllBeforeIt(int failing) throws IOException {
    publish("old", n -> false, "points.csv");
    assertThrows(
        IOException.class, () -> publish("new", n -> n == failing, "points.csv", "grid.npy"));
    assertEquals(List.of("points.csv", "report.json"), namesIn(out));
    assertEquals("old", Files.readString(out.resolve("points.csv")));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4})
  void aRunCutOffWhilePublishingLeavesNoReportAndTheNextClearsUp(int last) throws IOException {
    publish("old", n -> false, "points.csv");
    assertThrows(IOException.class, () -> publish("new", n -> n >= last, "points.csv", "grid.npy"));
    assertFalse(Files.exists(out.resolve("report.json")));
    publish("newest", n -> false, "grid.png");
    assertEquals(List.of("grid.png", "report.json"), namesIn(out));
  }

  @Test
  void ofTwoRunsAtOnceTheSlowerFails() throws IOException {
    try (ResultFolder slower = drafted("slow", n -> false, "points.csv")) {
      publish("fast", n -> false, "points.csv");
      assertThrows(IOException.class, () -> slower.publish(List.of("points.csv", ReportFile.NAME)));
    }
    assertEquals("fast", Files.readString(out.resolve("points.csv")));
  }

  @Test
  void aReportCannotHaveOtherFilesRemoved() throws IOException {
    Files.writeString(out.resolve("thesis.tex"), "mine");
    Files.writeString(out.resolve("report.json"), "{\"unknowns\": 1, \"files\": [\"thesis.tex\"]}");
    publish("new", n -> false, "points.csv");
    assertEquals(List.of("points.csv", "report.json", "thesis.tex"), namesIn(out));
  }
}
