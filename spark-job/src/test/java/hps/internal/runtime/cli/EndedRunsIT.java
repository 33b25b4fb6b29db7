package hps.internal.runtime.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import hps.testing.Launcher;
import hps.testing.Waves;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Runs that something else ends. */
@Timeout(600)
@Tag("slow")
class EndedRunsIT {
  @TempDir private Path folder;

  @Test
  void aTerminatedSweepSaysSoAndTheSameCommandContinuesIt() throws Exception {
    Files.writeString(
        folder.resolve("p.yaml"),
        Waves.text(6, 10)
            + "sweep: {k: {from: 1, to: 4, count: 60}}\noutput: {points: [[0.5, 0.25]]}");
    Path err = folder.resolve("err");
    Process run =
        new ProcessBuilder(
                Launcher.ROOT.resolve("hps").toString(),
                "solve",
                "p.yaml",
                "--out",
                "out",
                "--master",
                "local[1]")
            .directory(folder.toFile())
            .redirectError(err.toFile())
            .start();
    try {
      while (!hasFinishedPart()) {
        assertTrue(run.isAlive(), Files.readString(err));
        Thread.sleep(5);
      }
    } finally {
      run.destroy();
    }
    assertEquals(143, run.waitFor());
    String said = Files.readString(err);
    assertTrue(
        said.contains("error: stopped by a signal")
            && !said.contains("Exception")
            && !said.contains("SparkContext"),
        said);

    Launcher.Outcome again = Launcher.hps(folder, "solve", "p.yaml", "--out", "out");
    assertTrue(
        again.err().contains("of 60 operators were taken from an interrupted run"), again.err());
    JsonNode report = new ObjectMapper().readTree(folder.resolve("out/report.json").toFile());
    assertTrue(report.get("builds").asInt(60) < 60 && report.get("error").asDouble(1) < 1e-8);
  }

  private boolean hasFinishedPart() {
    File[] parts = folder.resolve("out/.hps-sweep").toFile().listFiles();
    return parts != null
        && Stream.of(parts).anyMatch(part -> new File(part, "finished.json").length() > 0);
  }

  @Test
  void anExecutorOutOfHeapGetsTheRemedy() throws Exception {
    Files.writeString(
        folder.resolve("p.yaml"),
        Waves.text(256, 20).replace("3*x*y", "0") + "solver: {task_memory: 100g, maps: iti}");
    Launcher.Outcome run =
        Launcher.hps(
            folder,
            "solve",
            "p.yaml",
            "--out",
            "out",
            "--master",
            "local-cluster[1,1,480]",
            "--conf",
            "spark.hps.subtrees=1",
            "--conf",
            "spark.task.maxFailures=1");
    assertEquals(1, run.status(), run.err());
    assertTrue(
        run.err().contains("spark.executor.memory") && !run.err().contains("Exception"), run.err());
  }
}
