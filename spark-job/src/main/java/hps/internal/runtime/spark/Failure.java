package hps.internal.runtime.spark;

import hps.error.BadInputException;
import hps.error.NoSolutionException;
import java.io.IOException;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.commons.lang3.exception.ExceptionUtils;

/** Why some work failed, whatever wrappers Spark and futures have put around the cause. */
public record Failure(Reason reason, Throwable cause) {

  /** The command line, the service and Python each have their own words for these. */
  public enum Reason {
    BAD_INPUT,
    NO_SOLUTION,
    OUT_OF_MEMORY,
    OUT_OF_DISK,
    OTHER
  }

  /** An executor that dies leaves only text: 52 is Spark's status for this, 137 the kernel's. */
  private static final Pattern OUT_OF_MEMORY =
      Pattern.compile(
          "OutOfMemoryError|OOMKilled|(exceeding|beyond) .{0,20}memory limit"
              + "|(?i)(exited with|exit) code:? (52|137)\\b");

  /** Java gives no error number for a full disk, only the system's text. */
  private static final Pattern OUT_OF_DISK =
      Pattern.compile("No space left on device|Disk quota exceeded|QuotaExceededException");

  /**
   * What Spark says when it gives up on executors that keep leaving, for no reason that it knows.
   */
  private static final Pattern EXECUTORS_LOST =
      Pattern.compile(
          "ExecutorLostFailure|FetchFailedException|Master removed our application|Max number of executor failures");

  /** A collector that cannot keep up stalls an executor, and it ends without a word. */
  private static final String KEEP_EXECUTORS =
      "executors were lost too often for Spark to go on. The usual cause is too little memory: raise"
          + " spark.executor.memory and spark.executor.memoryOverhead as 'hps plan' says. If the machines"
          + " themselves leave, give a --store, so that the next run continues this one";

  public static Failure of(Throwable thrown) {
    List<Throwable> chain = ExceptionUtils.getThrowableList(thrown);
    for (Throwable cause : chain) {
      if (cause instanceof BadInputException) {
        return new Failure(Reason.BAD_INPUT, cause);
      } else if (cause instanceof NoSolutionException) {
        return new Failure(Reason.NO_SOLUTION, cause);
      }
    }
    Reason reason =
        OUT_OF_DISK.matcher(chain.toString()).find() ? Reason.OUT_OF_DISK : Reason.OTHER;
    boolean memory = OUT_OF_MEMORY.matcher(chain.toString()).find();
    if (!memory && reason == Reason.OTHER && EXECUTORS_LOST.matcher(chain.toString()).find()) {
      return new Failure(reason, new IOException(KEEP_EXECUTORS, thrown));
    }
    return new Failure(memory ? Reason.OUT_OF_MEMORY : reason, chain.get(chain.size() - 1));
  }

  /** Whether hps itself gave up, with a message for the user. */
  public boolean isRefusal() {
    return reason == Reason.BAD_INPUT || reason == Reason.NO_SOLUTION;
  }

  /** A refusal's message, which disk is full, or one line of any other cause. */
  public String message() {
    if (reason == Reason.OUT_OF_DISK) {
      return FullDisk.explain(cause);
    }
    boolean plain = cause.getClass() == IOException.class && cause.getMessage() != null;
    return isRefusal()
        ? cause.getMessage()
        : (plain ? cause.getMessage() : cause.toString()).lines().findFirst().orElse("");
  }
}
