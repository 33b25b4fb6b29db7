package hps.internal.runtime.spark;

import hps.internal.elimination.plan.Resources;
import hps.internal.runtime.spark.SideBySide.Work;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/**
 * Runs pieces of work {@link SideBySide side by side}, and hands their results over in order. A
 * result keeps its share of the memory until the next is asked for, so a slow reader holds the work
 * back. A failure is thrown in its turn.
 */
public final class RunAhead<T> implements Iterator<T>, AutoCloseable {
  private record StartedWork<T>(CompletableFuture<T> result, int parts) {}

  private final int count;
  private final Resources all;
  private final IntFunction<Work<T>> prepare;
  private final Consumer<T> discard;
  private final Deque<StartedWork<T>> started = new ArrayDeque<>();

  /** The first piece that has not started, and what has been prepared of it. */
  private int due;

  private @Nullable Work<T> waiting;
  private int waitingParts;

  /**
   * Starts nothing yet.
   *
   * @param prepare is called on the reader's thread, in order
   * @param discard frees a result that is never handed over
   */
  public RunAhead(int count, Resources all, IntFunction<Work<T>> prepare, Consumer<T> discard) {
    this.count = count;
    this.all = all;
    this.prepare = prepare;
    this.discard = discard;
  }

  @Override
  public synchronized boolean hasNext() {
    return due < count || !started.isEmpty();
  }

  @Override
  public synchronized T next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    startWhatFits();
    // If the wait is interrupted, the piece stays here to be discarded.
    T result = SideBySide.resultOf(started.element().result);
    started.remove();
    return result;
  }

  private void startWhatFits() {
    int free = SideBySide.WHOLE - started.stream().mapToInt(StartedWork::parts).sum();
    while (due < count
        && started.stream().noneMatch(own -> own.result.isCompletedExceptionally())) {
      if (waiting == null) {
        try {
          Work<T> work = prepare.apply(due);
          waitingParts = SideBySide.parts(work, all, count);
          waiting = work;
        } catch (RuntimeException e) {
          started.add(new StartedWork<>(CompletableFuture.failedFuture(e), 0));
          return;
        }
      }
      if (waitingParts > free) {
        return;
      }
      free -= waitingParts;
      started.add(start(waiting, waitingParts, due++));
      waiting = null;
      if (free == 0) {
        return;
      }
    }
  }

  private StartedWork<T> start(Work<T> work, int parts, int index) {
    Resources own = SideBySide.share(all, parts, count - index);
    Executor thread =
        parts == SideBySide.WHOLE ? Runnable::run : task -> SideBySide.startThread(task, index);
    return new StartedWork<>(
        CompletableFuture.supplyAsync(() -> work.run().apply(own), thread), parts);
  }

  /** The results as a stream that closes this. */
  public Stream<T> stream() {
    return StreamSupport.stream(Spliterators.spliterator(this, count, Spliterator.ORDERED), false)
        .onClose(this::close);
  }

  /** Starts nothing more, waits for what is running, and discards its results. */
  @Override
  public synchronized void close() {
    due = count;
    CompletableFuture<?>[] discarded =
        started.stream()
            .map(own -> own.result.thenAccept(discard))
            .toArray(CompletableFuture<?>[]::new);
    started.clear();
    // Nobody has asked for these results, so their failures are no news.
    CompletableFuture<?> done = CompletableFuture.allOf(discarded).exceptionally(failure -> null);
    if (!Thread.currentThread().isInterrupted()) {
      SideBySide.resultOf(done);
    }
  }
}
