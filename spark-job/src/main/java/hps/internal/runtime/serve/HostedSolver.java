package hps.internal.runtime.serve;

import com.fasterxml.jackson.databind.node.ObjectNode;
import hps.api.Solver;
import hps.internal.runtime.spark.JobGroup;
import hps.internal.runtime.spark.RunningStages;
import java.time.Duration;
import java.util.Locale;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.eclipse.jetty.http.HttpStatus;
import org.jspecify.annotations.Nullable;

/** A named solver, from the request to build it until it is dropped. */
final class HostedSolver {
  enum State {
    QUEUED,
    BUILDING,
    READY,
    FAILED,
    DROPPED;

    String word() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  private final String name;
  private final boolean stored;
  private final @Nullable BuildRequest order;
  private final JobGroup watch;
  private final CountDownLatch settled = new CountDownLatch(1);
  private State state = State.QUEUED;
  private @Nullable Batcher batcher;
  private @Nullable HttpFailure failure;
  private long bytes;

  /** Without an order, it can only fail. */
  HostedSolver(String name, boolean stored, @Nullable BuildRequest order, JobGroup watch) {
    this.name = name;
    this.stored = stored;
    this.order = order;
    this.watch = watch;
    bytes = order == null ? 0 : order.bytes();
  }

  String name() {
    return name;
  }

  boolean isStored() {
    return stored;
  }

  boolean hasProblem(String text) {
    return order != null && order.text().equals(text);
  }

  JobGroup watch() {
    return watch;
  }

  synchronized State state() {
    return state;
  }

  /** Predicted until the build ends. */
  synchronized long bytes() {
    return bytes;
  }

  /** False if it was dropped while it waited. */
  synchronized boolean begin() {
    if (state == State.QUEUED) {
      state = State.BUILDING;
    }
    return state == State.BUILDING;
  }

  synchronized void succeed(Batcher ready) {
    batcher = ready;
    bytes = ready.solver().operatorBytes();
    state = state == State.DROPPED ? state : State.READY;
    settled.countDown();
  }

  synchronized void fail(HttpFailure refusal) {
    failure = refusal;
    bytes = 0;
    state = state == State.DROPPED ? state : State.FAILED;
    settled.countDown();
  }

  /** Waits until the build has ended, one way or another. */
  boolean await(Duration most) throws InterruptedException {
    return settled.await(most.toMillis(), TimeUnit.MILLISECONDS);
  }

  /** Ends the build, if there still is one. */
  synchronized void cancel(HttpFailure reason) {
    if (settled.getCount() > 0) {
      failure = reason;
      watch.cancel();
      if (state == State.QUEUED) {
        fail(reason);
      }
    }
  }

  /** Cancels the build, lets accepted solves finish, and frees the operators. */
  void drop() throws InterruptedException {
    synchronized (this) {
      cancel(new HttpFailure(HttpStatus.CONFLICT_409, "the build of '" + name + "' was cancelled"));
      state = State.DROPPED;
    }
    settled.await();
    if (batcher != null) {
      batcher.close();
    }
  }

  /** Why the build failed or was cancelled. */
  synchronized @Nullable HttpFailure failure() {
    return failure;
  }

  synchronized Batcher ready() {
    if (state == State.READY) {
      return batcher;
    }
    String remedy =
        switch (state) {
          case FAILED -> " has failed: " + failure.getMessage();
          case DROPPED -> " is being dropped";
          default -> " is " + state.word() + "; wait with GET /v1/solvers/" + name + "?wait=60";
        };
    throw new HttpFailure(HttpStatus.CONFLICT_409, "the solver '" + name + "'" + remedy);
  }

  synchronized ObjectNode describe() {
    ObjectNode status = Json.object().put("name", name).put("state", state.word());
    status.put("stored", stored).put("operator_bytes", bytes);
    RunningStages.Stage stage = watch.latest();
    if (state == State.BUILDING && stage != null) {
      status
          .putObject("progress")
          .put("stage", stage.label())
          .put("done", stage.done())
          .put("tasks", stage.tasks());
    } else if (state == State.READY) {
      Solver solver = batcher.solver();
      status.put("unknowns", solver.unknowns()).put("leaves", solver.leaves());
      status.put("maps", solver.maps());
    } else if (state == State.FAILED) {
      status.put("error", failure.getMessage());
    }
    if (order != null) {
      order.problem().warnings().forEach(status.putArray("warnings")::add);
    }
    return status;
  }
}
