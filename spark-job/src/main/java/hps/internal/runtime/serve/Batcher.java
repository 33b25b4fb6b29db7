package hps.internal.runtime.serve;

import hps.api.Solver;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.apache.spark.api.java.JavaSparkContext;
import org.eclipse.jetty.http.HttpStatus;

/**
 * Runs one solver's passes, one after another. A query never waits for company: a pass takes those
 * that arrived while the last one ran.
 */
final class Batcher {
  private record Waiting(SolveRequest query, CompletableFuture<SolveResponse> answer) {}

  private final Solver solver;

  private final Limits limits;
  private final Metrics metrics;
  private final Deque<Waiting> queue = new ArrayDeque<>();
  private final Thread worker;
  private boolean closed;

  Batcher(JavaSparkContext spark, Solver solver, Limits limits, Metrics metrics) {
    this.solver = solver;

    this.limits = limits;
    this.metrics = metrics;
    worker = new Thread(() -> work(spark), "hps-solve");
    worker.setDaemon(true);
    worker.start();
  }

  Solver solver() {
    return solver;
  }

  /** Reads and checks the body of a solve, on the caller's thread. */
  SolveRequest query(String body, boolean alone) {
    return SolveRequest.of(
        SolveBody.applied(solver.problem(), Json.parse(body)), solver, limits, alone);
  }

  synchronized CompletableFuture<SolveResponse> submit(SolveRequest query) {
    if (closed) {
      throw new HttpFailure(HttpStatus.CONFLICT_409, "the solver is being dropped");
    }
    Waiting waiting = new Waiting(query, new CompletableFuture<>());
    queue.add(waiting);
    notifyAll();
    return waiting.answer;
  }

  private void work(JavaSparkContext spark) {
    spark.setLocalProperty(Service.POOL, "solves");
    while (awaitQuery()) {
      solve(nextBatch());
    }
  }

  private synchronized boolean awaitQuery() {
    try {
      while (queue.isEmpty() && !closed) {
        wait();
      }
    } catch (InterruptedException e) {
      closed = true;
    }
    return !queue.isEmpty();
  }

  /** The oldest query, so that none starves, and all that can go with it. */
  private synchronized List<Waiting> nextBatch() {
    List<Waiting> batch = new ArrayList<>(List.of(queue.remove()));
    SolveBatch pass = new SolveBatch(List.of(batch.get(0).query));
    for (Iterator<Waiting> others = queue.iterator(); others.hasNext(); ) {
      Waiting other = others.next();
      if (pass.offer(other.query, limits)) {
        batch.add(other);
        others.remove();
      }
    }
    return batch;
  }

  /** A batch that fails is halved until the fault is left with the query that has it. */
  private void solve(List<Waiting> batch) {
    try {
      long start = System.nanoTime();
      List<SolveResponse> answers =
          new SolveBatch(batch.stream().map(Waiting::query).toList()).solve(solver);
      metrics.passed(answers, System.nanoTime() - start);
      for (int k = 0; k < batch.size(); k++) {
        batch.get(k).answer.complete(answers.get(k));
      }
    } catch (Exception | Error e) { // Even after running out of memory, clients need an answer.
      if (batch.size() == 1) {
        batch.get(0).answer.completeExceptionally(e);
      } else {
        solve(batch.subList(0, batch.size() / 2));
        solve(batch.subList(batch.size() / 2, batch.size()));
      }
    }
  }

  /** Answers the queries that it has accepted, then frees the operators. */
  void close() throws InterruptedException {
    synchronized (this) {
      closed = true;
      notifyAll();
    }
    worker.join();
    solver.close();
  }
}
