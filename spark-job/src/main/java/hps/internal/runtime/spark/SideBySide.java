package hps.internal.runtime.spark;

import hps.internal.elimination.plan.Resources;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.DoubleSupplier;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.commons.lang3.exception.ExceptionUtils;

/**
 * Runs independent pieces of work at the same time, each from a thread of the driver and with a
 * share of the cluster. As many run as fit in its memory.
 */
public final class SideBySide {
  /**
   * A second piece for each core has a task ready while the driver prepares the first one's next.
   */
  private static final int PIECES_PER_SLOT = 2;

  private static final int MOST_PIECES = 128;

  /** Shares of the memory are counted in so many parts. */
  static final int WHOLE = 1 << 20;

  /**
   * One piece.
   *
   * @param bytes gives the memory that it should have to itself
   */
  public record Work<T>(DoubleSupplier bytes, Function<Resources, T> run) {
    public <U> Work<U> then(Function<T, U> next) {
      return new Work<>(bytes, run.andThen(next));
    }
  }

  private SideBySide() {}

  /**
   * The results, in order. After a failure nothing more starts; what is running finishes, and then
   * the earliest failure is thrown.
   *
   * @param prepare is called on this thread, in order
   */
  public static <T> List<T> map(int count, Resources all, IntFunction<Work<T>> prepare) {
    if (count <= 1) {
      return IntStream.range(0, count).mapToObj(k -> prepare.apply(k).run.apply(all)).toList();
    }
    Semaphore memory = new Semaphore(WHOLE);
    AtomicBoolean failed = new AtomicBoolean();
    List<FutureTask<T>> started = new ArrayList<>();
    try {
      for (int k = 0; k < count && !failed.get(); k++) {
        Work<T> work = prepare.apply(k);
        int parts = parts(work, all, count);
        Resources own = share(all, parts, count - k);
        memory.acquire(parts);
        if (failed.get()) {
          memory.release(parts);
          break;
        }
        started.add(
            new FutureTask<>(
                () -> {
                  try {
                    return work.run.apply(own);
                  } catch (Throwable e) {
                    failed.set(true);
                    throw e;
                  } finally {
                    memory.release(parts);
                  }
                }));
        startThread(started.get(k), k);
      }
    } catch (InterruptedException e) {
      started.forEach(task -> task.cancel(true));
      Thread.currentThread().interrupt();
      throw new CancellationException("the sweep was interrupted");
    } finally {
      memory.acquireUninterruptibly(Thread.currentThread().isInterrupted() ? 0 : WHOLE);
    }
    return started.stream().map(SideBySide::resultOf).toList();
  }

  /** The parts of the memory that one of so many pieces gets. */
  static int parts(Work<?> work, Resources all, int count) {
    if (count == 1) {
      return WHOLE;
    }
    int lanes = Math.min(count, Math.min(MOST_PIECES, PIECES_PER_SLOT * all.slots()));
    double needed = work.bytes.getAsDouble() / (double) Math.max(1, all.storage());
    return Math.max(WHOLE / lanes, (int) (Math.min(1, needed) * WHOLE));
  }

  /** A new thread inherits the caller's job group, by which it can be cancelled. */
  static void startThread(Runnable piece, int index) {
    Thread thread = new Thread(piece, "hps-sweep-" + index);
    thread.setDaemon(true);
    thread.start();
  }

  /** The last pieces spread over more cores, which would otherwise stand idle. */
  static Resources share(Resources all, int parts, int remaining) {
    double memory = (double) parts / WHOLE;
    double slots =
        all.slots() * Math.max(memory, Math.min(1, (double) PIECES_PER_SLOT / remaining));
    return new Resources(
        (int) Math.ceil(slots),
        all.taskMemory(),
        (long) (memory * (double) all.storage()),
        all.disk(),
        // On one core, cutting a tree into subtrees only adds stages.
        all.subtrees() == 0 && slots < 1 ? 1 : all.subtrees(),
        all.remote());
  }

  static <T> T resultOf(Future<T> task) {
    try {
      return task.get();
    } catch (ExecutionException e) {
      return ExceptionUtils.rethrow(e.getCause());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("the sweep was interrupted");
    }
  }
}
