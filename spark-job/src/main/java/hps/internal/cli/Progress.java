package hps.internal.cli;

import java.io.PrintWriter;
import java.time.Duration;
import java.util.Locale;
import java.util.NavigableMap;
import java.util.Timer;
import java.util.TimerTask;
import java.util.TreeMap;
import org.apache.spark.Success$;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerStageCompleted;
import org.apache.spark.scheduler.SparkListenerStageSubmitted;
import org.apache.spark.scheduler.SparkListenerTaskEnd;

/** Shows the stage that is running: as a bar on a terminal, and a line now and then in a log. */
final class Progress extends SparkListener implements AutoCloseable {
  private static final int BAR = 20;
  private static final String ERASE_LINE = "\r\033[K";

  private final PrintWriter err;
  private final boolean terminal;
  private final long start = System.nanoTime();
  private final Timer timer = new Timer("hps-progress", true);
  private final NavigableMap<Integer, Stage> running = new TreeMap<>();
  private boolean drawn;
  private boolean closed;

  private record Stage(String label, int done, int tasks) {}

  Progress(PrintWriter err, boolean terminal) {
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
    timer.schedule(tick, terminal ? 1500 : 15_000, terminal ? 200 : 15_000);
  }

  @Override
  public synchronized void onStageSubmitted(SparkListenerStageSubmitted event) {
    String label =
        event.properties() == null ? null : event.properties().getProperty("spark.job.description");
    running.put(
        event.stageInfo().stageId(),
        new Stage(label == null ? "Working" : label, 0, Math.max(1, event.stageInfo().numTasks())));
  }

  @Override
  public synchronized void onTaskEnd(SparkListenerTaskEnd event) {
    if (event.reason() instanceof Success$) {
      running.computeIfPresent(
          event.stageId(), (id, s) -> new Stage(s.label, Math.min(s.done + 1, s.tasks), s.tasks));
    }
  }

  @Override
  public synchronized void onStageCompleted(SparkListenerStageCompleted event) {
    running.remove(event.stageInfo().stageId());
  }

  synchronized void show() {
    if (closed || running.isEmpty()) {
      return;
    }
    Stage stage = running.firstEntry().getValue();
    Duration elapsed = Duration.ofNanos(System.nanoTime() - start);
    String clock =
        String.format(Locale.ROOT, "%d:%02d", elapsed.toMinutes(), elapsed.toSecondsPart());
    String count = stage.done + "/" + stage.tasks;
    if (terminal) {
      int filled = BAR * stage.done / stage.tasks;
      String bar = "=".repeat(filled) + " ".repeat(BAR - filled);
      // The label is cut, as a line that wraps cannot be drawn over.
      err.printf("%s%s [%s] %s  %.36s", ERASE_LINE, clock, bar, count, stage.label);
      drawn = true;
    } else {
      err.println(clock + " " + stage.label + ": " + count + " tasks");
    }
    err.flush();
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
