package hps.internal.runtime.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import hps.testing.Launcher;
import hps.testing.Launcher.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CommandLineIT {
  private static final String HARMONIC =
      """
      define: {a: 1}
      domain: {x: [0, 1], y: [0, 1]}
      mesh: {leaves: [2, 2], order: 8}
      equation: {c11: 1, c22: 1}
      boundary: {all: {dirichlet: a*(x^2 - y^2)}}
      output: {points: [[0.75, 0.25]], grid: [9, 9]}
      """;

  @TempDir Path folder;

  @BeforeEach
  void writeTheProblem() throws IOException {
    Files.writeString(folder.resolve("p.yaml"), HARMONIC);
  }

  private Outcome run(String... command) throws Exception {
    return Launcher.run(new ProcessBuilder(command).directory(folder.toFile()));
  }

  private void assertSolvedQuietly(Outcome outcome, double expected) throws IOException {
    assertEquals(0, outcome.status(), outcome.err());
    assertTrue(outcome.out().startsWith("Solved 1 case with 256 unknowns"), outcome.out());
    assertFalse(outcome.err().matches("(?s).*(INFO|WARN|Warning|log4j).*"), outcome.err());
    String row = Files.readAllLines(folder.resolve("out/points.csv")).get(1);
    assertEquals(expected, Double.parseDouble(row.split(",", -1)[3]), 1e-11);
  }

  @Test
  void aLinkToTheLauncherSolvesInAnotherFolderWithoutTheMachinesFonts() throws Exception {
    Path link = Files.createSymbolicLink(folder.resolve("link"), Launcher.ROOT.resolve("hps"));
    String logClasses = "HPS_JAVA_OPTS=-Xlog:class+load:file=classes";
    assertSolvedQuietly(
        run("env", logClasses, link.toString(), "solve", "p.yaml", "--out", "out", "--set", "a=4"),
        2);
    assertTrue(Files.size(folder.resolve("out/grid.png")) > 0);
    String loaded = Files.readString(folder.resolve("classes"));
    assertTrue(loaded.contains("hps.internal.runtime.picture.Lettering"));
    assertFalse(loaded.contains("FontManager"));
    try (Stream<Path> left = Files.list(folder)) {
      assertEquals(
          List.of("classes", "link", "out", "p.yaml"),
          left.map(file -> file.getFileName().toString()).sorted().toList());
    }
    Files.delete(link);
  }

  @Test
  void executorProcessesRunTheJar() throws Exception {
    assertSolvedQuietly(
        Launcher.hps(
            folder, "solve", "p.yaml", "--out", "out", "--master", "local-cluster[2,1,1024]"),
        0.5);
  }

  @Test
  void sparkSubmitTakesTheSameArguments() throws Exception {
    Path target = Launcher.ROOT.resolve("spark-job/target");
    assertSolvedQuietly(
        run(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "@" + Launcher.ROOT.resolve("conf/jvm.options"),
            "-cp",
            target.resolve("spark-home/conf") + ":" + target.resolve("spark-home/jars") + "/*",
            "org.apache.spark.deploy.SparkSubmit",
            target.resolve("hps.jar").toString(),
            "solve",
            "p.yaml",
            "--out",
            "out"),
        0.5);
  }

  @ParameterizedTest
  @CsvSource({
    "solve p.yaml, --out",
    "solve absent.yaml --out out, absent.yaml",
    "solve p.yaml --out p.yaml, it is a file",
    "solve p.yaml --out nowhere://folder, connector",
    "solve p.yaml --out out --conf fs.defaultFS=x, spark.hadoop.fs.defaultFS",
    "solve p.yaml --out out --conf spark.driver.memory=much, spark.driver.memory",
    "solve p.yaml --out out --master nowhere, spark-submit"
  })
  void aMistakeIsNamedWithoutATraceAndLeavesNothing(String arguments, String word)
      throws Exception {
    Outcome outcome = Launcher.hps(folder, arguments.split(" ", -1));
    assertEquals(2, outcome.status(), outcome.err());
    assertTrue(outcome.err().contains(word), outcome.err());
    assertFalse(outcome.err().contains("\tat "), outcome.err());
    assertFalse(Files.exists(folder.resolve("out")));
  }

  @Test
  void verboseShowsTheTrace() throws Exception {
    Outcome outcome = Launcher.hps(folder, "solve", "absent.yaml", "--out", "out", "--verbose");
    assertEquals(2, outcome.status());
    assertTrue(outcome.err().contains("\tat "), outcome.err());
  }
}
