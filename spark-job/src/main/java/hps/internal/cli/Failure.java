package hps.internal.cli;

import hps.error.BadInputException;
import hps.error.NoSolutionException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** What a user is told of an exception, and the exit status that goes with it. */
record Failure(int status, String message) {
  static final int OTHER = 1;
  static final int BAD_INPUT = 2;
  static final int NO_SOLUTION = 3;

  /** An executor that dies leaves only text: 52 is Spark's status for this, 137 the kernel's. */
  private static final Pattern OUT_OF_MEMORY =
      Pattern.compile(
          "OutOfMemoryError|OOMKilled|exceeding (physical )?memory limits"
              + "|(?i)(exited with|exit) code:? (52|137)\\b");

  private static final Pattern OUT_OF_DISK =
      Pattern.compile("No space left on device|Disk quota exceeded|QuotaExceededException");

  static Failure of(Throwable thrown) {
    // Spark wraps what a task throws, sometimes more than once.
    List<Throwable> chain = new ArrayList<>();
    for (Throwable t = thrown; t != null && !chain.contains(t); t = t.getCause()) {
      if (t instanceof BadInputException) {
        return new Failure(BAD_INPUT, t.getMessage());
      } else if (t instanceof NoSolutionException) {
        return new Failure(NO_SOLUTION, t.getMessage());
      }
      chain.add(t);
    }
    if (OUT_OF_MEMORY.matcher(chain.toString()).find()) {
      return new Failure(
          OTHER,
          "out of memory. Give Spark more, such as --conf spark.driver.memory=16g on one machine"
              + " (--driver-memory for spark-submit) or --conf spark.executor.memory=16g on a"
              + " cluster; or use fewer leaves or a lower order");
    } else if (OUT_OF_DISK.matcher(chain.toString()).find()) {
      return new Failure(
          OTHER,
          "out of disk space. Make room for --out and --store, and for Spark's scratch files, which"
              + " --conf spark.local.dir=FOLDER moves to another disk");
    }
    Throwable cause = chain.get(chain.size() - 1);
    boolean speaksForItself = cause.getClass() == IOException.class && cause.getMessage() != null;
    String text = speaksForItself ? cause.getMessage() : cause.toString();
    return new Failure(OTHER, text.lines().findFirst().orElse("") + " (--verbose shows more)");
  }
}
