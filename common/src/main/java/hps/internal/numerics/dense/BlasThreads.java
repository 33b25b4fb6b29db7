package hps.internal.numerics.dense;

import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;

/**
 * Shares a large operation among a task's cores, as strips that OpenBLAS works on with one thread
 * each. Its own threads will not do: their LU overflows the stack of a Java thread, and all the
 * tasks of an executor would take turns with a single team.
 */
final class BlasThreads {
  /** The work on the rows or columns from one index up to another. */
  interface Strip {
    void run(int from, int to);
  }

  /** Multiplications that take several times as long as it takes to wake a thread. */
  private static final long LEAST_WORK = 1 << 22;

  /** Strips are multiples of this wide, which suits the kernels' tiles. */
  private static final int GRAIN = 16;

  private static final Executor HELPERS =
      Executors.newCachedThreadPool(
          work -> {
            Thread helper = new Thread(work, "hps-blas");
            helper.setDaemon(true);
            return helper;
          });

  private static volatile int count = 1;

  private BlasThreads() {}

  static int count() {
    return count;
  }

  static void setCount(int threads) {
    count = threads;
  }

  /**
   * Covers the indices below an extent with strips, and returns when all are done.
   *
   * @param work the real multiplications for each index
   */
  static void split(int extent, long work, Strip strip) {
    int grains = extent / GRAIN;
    int strips = (int) Math.min(Math.min(count, grains), extent * work / LEAST_WORK);
    if (strips <= 1) {
      strip.run(0, extent);
      return;
    }
    CompletableFuture<?>[] others = new CompletableFuture<?>[strips - 1];
    int started = 0;
    try {
      int start = 0;
      while (started < others.length) {
        int from = start;
        int to = (int) ((started + 1L) * grains / strips) * GRAIN;
        others[started] = CompletableFuture.runAsync(() -> strip.run(from, to), HELPERS);
        started++;
        start = to;
      }
      strip.run(start, extent);
    } finally {
      // Even if the task fails or is interrupted: its native memory is freed when it returns.
      CompletableFuture.allOf(Arrays.copyOf(others, started)).join();
    }
  }
}
