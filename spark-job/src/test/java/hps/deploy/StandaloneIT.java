package hps.deploy;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import hps.testing.Launcher;
import hps.testing.Launcher.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The jar under the spark-submit of real distributions, on a cluster that the script starts. */
@Tag("slow")
class StandaloneIT {
  private static final String QUICK_START = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC";

  /** The grid is 1 + x + 2 y, which bilinear interpolation gives exactly. */
  private static final String PROBLEM =
      """
      define: {u: sin(3*x + y)}
      grids:
        a: {file: a.txt, format: text, spacing: 1}
      domain: {x: [0, 1], y: [0, 1]}
      mesh: {leaves: [2, 2], order: 14}
      equation: {c11: 1, c22: 1, c: a}
      load: (11 + x + 2*y)*u
      boundary: {all: {dirichlet: u}}
      solver: {task_memory: 1k}
      output: {points: [[0.3, 0.6]]}
      """;

  @TempDir private Path folder;

  @ParameterizedTest
  @CsvSource({"lib/python*/site-packages/pyspark, 2.13-4.", "spark-3.5/pyspark, 2.12-3.5."})
  void solvesInClientAndClusterMode(String place, String version) throws Exception {
    String jars = place + "/jars/spark-core_" + version + "*.jar";
    List<Path> found = installed(jars);
    assumeTrue(
        !found.isEmpty() || "true".equals(System.getenv("CI")),
        "this Spark is not installed; .ci/run puts it in .venv/" + place);
    Path home = found.get(0).getParent().getParent();
    Files.writeString(folder.resolve("a.txt"), "1 3\n2 4\n");
    Files.writeString(folder.resolve("p.yaml"), PROBLEM);
    List<ProcessHandle> daemons;
    try {
      Outcome started =
          script("start", "--spark-home", home.toString(), "--port", "0", "--memory", "1g");
      assertEquals(0, started.status(), started.err());
      assertTrue(started.out().startsWith("spark://127.0.0.1:"), started.out());
      assertEquals(started.out(), script("status").out());
      assertEquals(2, script("start", "--spark-home", home.toString(), "--port", "0").status());
      daemons = List.of(daemon("master"), daemon("worker-1"), daemon("worker-2"));
      solve(home, started.out().trim(), "client");
      solve(home, started.out().trim(), "cluster");
    } finally {
      script("stop");
    }
    // An orphan that has ended may linger as a zombie, which has no command.
    daemons.forEach(daemon -> assertFalse(daemon.info().command().isPresent()));
    assertEquals(1, script("status").status());
  }

  @Test
  void stopSparesAProcessThatOnlyHasADaemonsPid() throws Exception {
    Process other = new ProcessBuilder("sleep", "60").start();
    try {
      Files.writeString(folder.resolve("master.pid"), other.pid() + " -Dhps.daemon=1-2\n");
      assertEquals(0, script("stop").status());
      assertTrue(other.isAlive());
      assertFalse(Files.exists(folder.resolve("master.pid")));
    } finally {
      other.destroy();
    }
  }

  private void solve(Path home, String master, String mode) throws Exception {
    Path out = folder.resolve(mode);
    Outcome outcome =
        run(
            home,
            home.resolve("bin/spark-submit").toString(),
            "--master=" + master,
            "--deploy-mode=" + mode,
            "--driver-java-options=" + QUICK_START,
            "--conf=spark.executor.extraJavaOptions=" + QUICK_START,
            "--conf=spark.standalone.submit.waitAppCompletion=true",
            "--conf=spark.master.rest.enabled=false",
            "--conf=spark.ui.enabled=false",
            Launcher.ROOT.resolve("spark-job/target/hps.jar").toString(),
            "solve",
            folder.resolve("p.yaml").toString(),
            "--out=" + out);
    assertEquals(0, outcome.status(), outcome.err());
    JsonNode report = new ObjectMapper().readTree(out.resolve("report.json").toFile());
    assertTrue(report.get("tiled_merges").asInt() > 0, report.toString());
    String[] row = Files.readAllLines(out.resolve("points.csv")).get(1).split(",", -1);
    assertEquals(Math.sin(1.5), Double.parseDouble(row[3]), 1e-11);
  }

  private ProcessHandle daemon(String name) throws IOException {
    String pid = Files.readString(folder.resolve(name + ".pid")).split(" ", -1)[0];
    return ProcessHandle.of(Long.parseLong(pid)).orElseThrow();
  }

  private Outcome script(String... arguments) throws Exception {
    Stream<String> program = Stream.of(Launcher.ROOT.resolve("deploy/standalone").toString());
    Stream<String> all = Stream.concat(Stream.of(arguments), Stream.of("--dir", folder.toString()));
    return run(folder, Stream.concat(program, all).toArray(String[]::new));
  }

  /** Without the settings that make the tests' own Spark out of Maven's jars. */
  private Outcome run(Path home, String... command) throws Exception {
    ProcessBuilder program = new ProcessBuilder(command).directory(folder.toFile());
    program.environment().keySet().removeIf(name -> name.startsWith("SPARK_"));
    program.environment().put("SPARK_HOME", home.toString());
    program.environment().put("SPARK_LOCAL_IP", "127.0.0.1");
    program.environment().put("SPARK_DAEMON_JAVA_OPTS", QUICK_START);
    return Launcher.run(program);
  }

  private static List<Path> installed(String glob) throws IOException {
    Path venv = Launcher.ROOT.resolve(".venv");
    if (!Files.isDirectory(venv)) {
      return List.of();
    }
    var matcher = venv.getFileSystem().getPathMatcher("glob:" + glob);
    try (Stream<Path> files = Files.walk(venv, Path.of(glob).getNameCount())) {
      return files.filter(file -> matcher.matches(venv.relativize(file))).toList();
    }
  }
}
