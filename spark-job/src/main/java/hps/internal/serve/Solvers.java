package hps.internal.serve;

import hps.api.Hps;
import hps.api.Solver;
import hps.internal.serve.Hosted.State;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.regex.Pattern;
import org.apache.spark.api.java.JavaSparkContext;
import org.eclipse.jetty.http.HttpStatus;
import org.jspecify.annotations.Nullable;

/** The service's solvers, by name. They are built one at a time, in the order asked. */
final class Solvers {
  /** In one case only, since a name is also a folder's. */
  static final Pattern NAME = Pattern.compile("[a-z0-9][a-z0-9_-]{0,63}");

  private final JavaSparkContext spark;
  private final Stores stores;
  private final Limits limits;
  private final Metrics metrics;
  private final long memory;
  private final Map<String, Hosted> byName = new TreeMap<>();
  private final ExecutorService builder =
      Executors.newSingleThreadExecutor(task -> new Thread(task, "hps-build"));

  Solvers(JavaSparkContext spark, Stores stores, Limits limits, Metrics metrics) {
    this.spark = spark;
    this.stores = stores;
    this.limits = limits;
    this.metrics = metrics;
    memory = limits.memory() > 0 ? limits.memory() : Forecast.storage(spark);
  }

  /** Starts to open the stored solvers. One that cannot come back is listed as failed. */
  void restore() throws IOException {
    for (String name : stores.open()) {
      try {
        submit(name, stores.problem(name), true);
      } catch (IOException | RuntimeException e) {
        Hosted lost = new Hosted(name, true, null, new BuildWatch(spark));
        lost.fail(Refusal.of(e));
        synchronized (this) {
          byName.put(name, lost);
        }
      }
    }
  }

  synchronized List<Hosted> all() {
    return List.copyOf(byName.values());
  }

  synchronized Hosted named(String name) {
    Hosted hosted = byName.get(name);
    if (hosted == null) {
      throw new Refusal(
          HttpStatus.NOT_FOUND_404,
          "there is no solver '" + name + "'; GET /v1/solvers lists them, and PUT builds one");
    }
    return hosted;
  }

  long memory() {
    return memory;
  }

  synchronized long bytes() {
    return byName.values().stream().mapToLong(Hosted::bytes).sum();
  }

  /** Queues a build, unless this very solver is there already. */
  Hosted submit(String name, String text, boolean stored) {
    Hosted same = existing(name, text, stored);
    if (same != null) {
      return same;
    }
    String store = stored ? stores.location(name) : null;
    Order order = Order.read(text, stores.root(), spark);
    synchronized (this) {
      same = existing(name, text, stored);
      if (same != null) {
        return same;
      } else if (builder.isShutdown()) {
        throw Refusal.stopping();
      }
      requireMemory(order.forecast().bytes(), bytes());
      requirePlace(name);
      Hosted hosted = new Hosted(name, stored, order, new BuildWatch(spark));
      byName.put(name, hosted);
      builder.execute(() -> build(hosted, order, store));
      return hosted;
    }
  }

  private synchronized @Nullable Hosted existing(String name, String text, boolean stored) {
    Hosted hosted = byName.get(name);
    if (hosted == null || hosted.state() == State.FAILED) {
      return null;
    } else if (hosted.state() == State.DROPPED) {
      throw new Refusal(
          HttpStatus.CONFLICT_409, "the solver '" + name + "' is being dropped; try again");
    } else if (hosted.hasProblem(text) && hosted.isStored() == stored) {
      return hosted;
    }
    throw new Refusal(
        HttpStatus.CONFLICT_409,
        "there is a solver '%s' %s; drop it, or choose another name"
            .formatted(
                name,
                !hosted.hasProblem(text)
                    ? "for another problem"
                    : hosted.isStored() ? "with a store" : "without a store"));
  }

  private void requireMemory(long needed, long taken) {
    if (needed > memory) {
      throw new Refusal(
          HttpStatus.PAYLOAD_TOO_LARGE_413,
          "the operators take %s, and the limit is %s; use fewer leaves or a lower order, or raise --max-memory"
              .formatted(Limits.size((double) needed), Limits.size((double) memory)));
    } else if (needed > memory - taken) {
      throw new Refusal(
          HttpStatus.SERVICE_UNAVAILABLE_503,
          "the operators take %s, and other solvers leave %s; drop one, or raise --max-memory"
              .formatted(Limits.size((double) needed), Limits.size((double) (memory - taken))));
    }
  }

  /** Failed solvers give way. */
  private void requirePlace(String name) {
    if (!byName.containsKey(name) && byName.size() >= limits.solvers()) {
      byName.values().removeIf(hosted -> hosted.state() == State.FAILED);
      if (byName.size() >= limits.solvers()) {
        throw new Refusal(
            HttpStatus.SERVICE_UNAVAILABLE_503,
            "the limit of %d solvers is reached; drop one, or raise --max-solvers"
                .formatted(limits.solvers()));
      }
    }
  }

  private void build(Hosted hosted, Order order, @Nullable String store) {
    if (!hosted.begin()) {
      return;
    }
    Solver solver = null;
    try {
      // With its problem, an interrupted build can be continued by name. An earlier one stays
      // until this one has proved sound.
      if (store != null && !stores.has(hosted.name())) {
        stores.keepProblem(hosted.name(), order.text());
      }
      spark.setLocalProperty(Service.POOL, "builds");
      Hps hps = Hps.on(spark);
      solver =
          hosted
              .watch()
              .run(
                  () ->
                      store == null
                          ? hps.build(order.problem())
                          : hps.build(order.problem(), store));
      if (store != null) {
        stores.keepProblem(hosted.name(), order.text());
      }
      synchronized (this) {
        requireMemory(solver.operatorBytes(), bytes() - hosted.bytes());
        if (store != null) {
          stores.markOpen(hosted.name());
        }
        hosted.succeed(new Batcher(spark, solver, order, limits, metrics));
      }
    } catch (Exception | Error e) { // Whoever waits for the build must hear of its end.
      try {
        if (solver != null) {
          solver.close();
        }
      } finally {
        hosted.fail(Objects.requireNonNullElseGet(hosted.failure(), () -> Refusal.of(e)));
      }
    }
  }

  /** The name stays taken until the solver is gone. A store may be deleted without a solver. */
  void drop(String name, boolean deleteStore) throws IOException, InterruptedException {
    Hosted hosted;
    synchronized (this) {
      if (deleteStore && !byName.containsKey(name) && stores.has(name)) {
        byName.put(name, new Hosted(name, true, null, new BuildWatch(spark)));
      }
      hosted = named(name);
    }
    try {
      hosted.drop();
      if (deleteStore && (hosted.isStored() || stores.has(name))) {
        stores.delete(name);
      } else if (hosted.isStored()) {
        stores.markClosed(name);
      }
    } finally {
      synchronized (this) {
        byName.remove(name, hosted);
      }
    }
  }

  /** Cancels every build, and takes no more. */
  synchronized void stopBuilding() {
    builder.shutdown();
    byName.values().forEach(hosted -> hosted.cancel(Refusal.stopping()));
  }

  /** Frees every solver, and leaves the stored ones to come back. */
  void close() throws InterruptedException {
    for (Hosted hosted : all()) {
      hosted.drop();
    }
  }
}
