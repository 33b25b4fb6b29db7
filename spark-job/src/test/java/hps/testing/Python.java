package hps.testing;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Runs scripts in the Python environment that {@code .ci/run} installs. */
public final class Python {
  private static final Path INTERPRETER = Launcher.ROOT.resolve(".venv/bin/python");

  private Python() {}

  /** Skips the test if the environment is missing, except in CI, where it must be there. */
  public static void assumeInstalled() {
    assumeTrue(
        Files.exists(INTERPRETER) || "true".equals(System.getenv("CI")),
        "the Python readers are not installed; .ci/run puts them in .venv");
  }

  /** Asserts that a script of {@code src/test/python} succeeds. */
  public static void assertPasses(String script, String... arguments)
      throws IOException, InterruptedException {
    ProcessBuilder python = new ProcessBuilder(INTERPRETER.toString(), "src/test/python/" + script);
    python.command().addAll(List.of(arguments));
    Launcher.Outcome outcome = Launcher.run(python);
    assertEquals(0, outcome.status(), outcome.err());
  }
}
