package hps.internal.runtime.serve;

import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.eclipse.jetty.http.HttpStatus;

/** Counts the solves between the arrival of their request and the last byte of their answer. */
final class Admission {
  /** The results in flight may take this many times the limit for one. */
  private static final int LARGEST_RESULTS = 4;

  private final Limits limits;
  private int solves;
  private long resultBytes;
  private boolean stopping;

  Admission(Limits limits) {
    this.limits = limits;
  }

  /** One solve's place. */
  final class Ticket implements AutoCloseable {
    private long bytes;

    private Ticket() {}

    void reserve(long result) {
      synchronized (Admission.this) {
        if ((resultBytes + result) / LARGEST_RESULTS > limits.result()) {
          throw new HttpFailure(
              HttpStatus.TOO_MANY_REQUESTS_429,
              "the results of other solves take %s; try again, or raise --max-result"
                  .formatted(Limits.size((double) resultBytes)));
        }
        bytes = result;
        resultBytes += result;
      }
    }

    @Override
    public void close() {
      synchronized (Admission.this) {
        solves--;
        resultBytes -= bytes;
        Admission.this.notifyAll();
      }
    }
  }

  synchronized Ticket enter() {
    if (stopping) {
      throw HttpFailure.stopping();
    } else if (solves >= limits.queue()) {
      throw new HttpFailure(
          HttpStatus.TOO_MANY_REQUESTS_429,
          "the queue is full, with %d solves; try again, or raise --max-queue".formatted(solves));
    }
    solves++;
    return new Ticket();
  }

  synchronized int solves() {
    return solves;
  }

  synchronized boolean isStopping() {
    return stopping;
  }

  synchronized void stop() {
    stopping = true;
  }

  /** Whether every solve was answered in time. */
  synchronized boolean drain(Duration most) throws InterruptedException {
    long end = System.nanoTime() + most.toNanos();
    while (solves > 0 && end - System.nanoTime() > 0) {
      TimeUnit.NANOSECONDS.timedWait(this, end - System.nanoTime());
    }
    return solves == 0;
  }
}
