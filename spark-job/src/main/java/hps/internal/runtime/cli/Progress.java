package hps.internal.runtime.cli;

import hps.internal.runtime.spark.RunningStages;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.Locale;
import java.util.Timer;
import java.util.TimerTask;
import org.apache.spark.api.java.JavaSparkContext;

/** Shows the stage that is running: as a bar on a terminal, and a line now and then in a log. */
final class Progress extends RunningStages implements AutoCloseable {
  private static final int BAR = 20;
  private static final Duration LOG_EVERY = Duration.ofSeconds(15);
  private static final String ERASE_LINE = "\r\033[K";

  private final PrintWriter err;
  private final boolean terminal;
  private final long start = System.nanoTime();
  private final Timer timer = new Timer("hps-progress", true);

  private long lastTold = start - LOG_EVERY.toNanos();
  private boolean drawn;
  private boolean closed;

  Progress(PrintWriter err, boolean terminal) {
    super(job -> true);
    this.err = err;
    this.terminal = terminal;
  }

  Progress(PrintWriter err) {
    this(err, onTerminal());
  }

  /** Java cannot tell whether standard error alone is a terminal, so the launcher says. */
  @SuppressWarnings("SystemConsoleNull") // Java 17 has no better test.
  private static boolean onTerminal() {
    String told = System.getProperty("hps.terminal");
    return told == null ? System.console() != null : Boolean.parseBoolean(told);
  }

  /** Follows a context until closed. Short work shows nothing. */
  void follow(JavaSparkContext spark) {
    spark.sc().addSparkListener(this);
    TimerTask tick =
        new TimerTask() {
          @Override
          public void run() {
            show();
          }
        };
    timer.schedule(
        tick, terminal ? 1500 : LOG_EVERY.toMillis(), terminal ? 200 : LOG_EVERY.toMillis());
  }

  synchronized void show() {
    Stage stage = oldestRunning();
    if (closed
        || stage == null
        || (!terminal && System.nanoTime() - lastTold < LOG_EVERY.toNanos())) {
      return;
    }
    Duration elapsed = Duration.ofNanos(System.nanoTime() - start);
    String clock =
        String.format(Locale.ROOT, "%d:%02d", elapsed.toMinutes(), elapsed.toSecondsPart());
    String count = stage.done() + "/" + stage.tasks();
    if (terminal) {
      int filled = BAR * stage.done() / stage.tasks();
      String bar = "=".repeat(filled) + " ".repeat(BAR - filled);
      // The label is cut, as a line that wraps cannot be drawn over.
      err.printf("%s%s [%s] %s  %.36s", ERASE_LINE, clock, bar, count, stage.label());
      drawn = true;
    } else {
      err.println(clock + " " + stage.label() + ": " + count + " tasks");
    }
    err.flush();
  }

  /** Prints a line that stays. In a log, it stands for the stages for a while. */
  synchronized void tell(String line) {
    err.println((drawn ? ERASE_LINE : "") + line);
    err.flush();
    lastTold = System.nanoTime();
  }

  @Override
  public synchronized void close() {
    closed = true;
    timer.cancel();
    if (drawn) {
      err.print(ERASE_LINE);
      err.flush();
    }
  }
}
