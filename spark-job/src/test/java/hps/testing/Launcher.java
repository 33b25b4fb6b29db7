package hps.testing;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** Runs {@code ./hps}, or another program, as a user would. */
public final class Launcher {
  /** The project's folder; Maven runs tests in the module's. */
  public static final Path ROOT = Path.of("").toAbsolutePath().getParent();

  /** A finished program's exit status, standard output and standard error. */
  public record Outcome(int status, String out, String err) {}

  private Launcher() {}

  /** Runs {@code ./hps} in the given working folder; for an {@code *IT}, which has the jar. */
  public static Outcome hps(Path folder, String... arguments)
      throws IOException, InterruptedException {
    List<String> command = new ArrayList<>(List.of(arguments));
    command.add(0, ROOT.resolve("hps").toString());
    return run(new ProcessBuilder(command).directory(folder.toFile()));
  }

  /** Runs a program to its end, which must come within five minutes. */
  public static Outcome run(ProcessBuilder program) throws IOException, InterruptedException {
    Path out = Files.createTempFile("hps", ".out");
    Path err = Files.createTempFile("hps", ".err");
    try {
      Process process = program.redirectOutput(out.toFile()).redirectError(err.toFile()).start();
      process.getOutputStream().close();
      if (!process.waitFor(5, TimeUnit.MINUTES)) {
        process.descendants().forEach(ProcessHandle::destroyForcibly);
        process.destroyForcibly();
        throw new AssertionError(program.command() + " did not end:\n" + Files.readString(err));
      }
      return new Outcome(process.exitValue(), Files.readString(out), Files.readString(err));
    } finally {
      Files.delete(out);
      Files.delete(err);
    }
  }
}
