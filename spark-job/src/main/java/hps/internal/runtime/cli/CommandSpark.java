package hps.internal.runtime.cli;

import java.io.PrintWriter;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.apache.hadoop.util.ShutdownHookManager;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/** A command's Spark application, which starts when it is first needed and shows its progress. */
final class CommandSpark implements Supplier<JavaSparkContext>, AutoCloseable {
  /** Before Spark stops, which fails the running job. */
  private static final int HOOK_PRIORITY = 100;

  private final SparkOptions options;
  private final Progress progress;
  private final Runnable explainSignal;
  private @Nullable JavaSparkContext spark;

  /** Whether Spark was asked for. Until then Hadoop's hooks, which are slow, stay unloaded. */
  private boolean hooked;

  CommandSpark(SparkOptions options, PrintWriter err) {
    this.options = options;
    progress = new Progress(err);
    explainSignal =
        () -> {
          progress.close();
          err.println(
              "error: stopped by a signal, as when a scheduler's time or memory limit is reached. Earlier results are"
                  + " unchanged. The same command continues a sweep, and with --store also a build");
          err.flush();
        };
  }

  @Override
  public synchronized JavaSparkContext get() {
    if (spark == null) {
      ShutdownHookManager.get().addShutdownHook(explainSignal, HOOK_PRIORITY);
      hooked = true;
      spark = options.start();
      progress.follow(spark);
    }
    return spark;
  }

  void tell(String line) {
    progress.tell(line);
  }

  void endProgress() {
    progress.close();
  }

  /** After a signal it does not return, so that the stopped job is not reported as a failure. */
  @Override
  public void close() {
    progress.close();
    if (!hooked) {
      return;
    }
    while (ShutdownHookManager.get().isShutdownInProgress()) {
      LockSupport.park();
    }
    if (spark != null) {
      spark.close();
    }
    ShutdownHookManager.get().removeShutdownHook(explainSignal);
  }
}
