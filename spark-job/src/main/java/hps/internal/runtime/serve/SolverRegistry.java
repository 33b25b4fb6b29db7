package hps.internal.runtime.serve;

import hps.api.Hps;
import hps.api.Solver;
import hps.internal.runtime.serve.HostedSolver.State;
import hps.internal.runtime.spark.Cluster;
import hps.internal.runtime.spark.JobGroup;
import hps.problem.Problem;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.apache.spark.api.java.JavaSparkContext;
import org.eclipse.jetty.http.HttpStatus;
import org.jspecify.annotations.Nullable;

/** The service's solvers, by name. They are built one at a time, in the order asked. */
final class SolverRegistry {
  /** In one case only, since a name is also a folder's. */
  static final Pattern NAME = Pattern.compile("[a-z0-9][a-z0-9_-]{0,63}");

  private final JavaSparkContext spark;
  private final ServiceStores stores;
  private final Limits limits;
  private final Metrics metrics;
  private final long memory;
  private final Map<String, HostedSolver> byName = new TreeMap<>();
  private final Set<JobGroup> passing = ConcurrentHashMap.newKeySet();
  private final ExecutorService builder =
      Executors.newSingleThreadExecutor(task -> new Thread(task, "hps-build"));

  SolverRegistry(JavaSparkContext spark, ServiceStores stores, Limits limits, Metrics metrics) {
    this.spark = spark;
    this.stores = stores;
    this.limits = limits;
    this.metrics = metrics;
    memory = limits.memory() > 0 ? limits.memory() : Cluster.of(spark).storage();
  }

  /** Starts to open the stored solvers. One that cannot come back is listed as failed. */
  void restore() throws IOException {
    for (String name : stores.open()) {
      try {
        submit(name, stores.problem(name), true);
      } catch (IOException | RuntimeException e) {
        HostedSolver lost = new HostedSolver(name, true, null, new JobGroup(spark));
        lost.fail(HttpFailure.of(e));
        synchronized (this) {
          byName.put(name, lost);
        }
      }
    }
  }

  synchronized List<HostedSolver> all() {
    return List.copyOf(byName.values());
  }

  synchronized HostedSolver named(String name) {
    HostedSolver hosted = byName.get(name);
    if (hosted == null) {
      throw new HttpFailure(
          HttpStatus.NOT_FOUND_404,
          "there is no solver '" + name + "'; GET /v1/solvers lists them, and PUT builds one");
    }
    return hosted;
  }

  long memory() {
    return memory;
  }

  synchronized long bytes() {
    return byName.values().stream().mapToLong(HostedSolver::bytes).sum();
  }

  /** Queues a build, unless this very solver is there already. */
  HostedSolver submit(String name, String text, boolean stored) {
    HostedSolver same = existing(name, text, stored);
    if (same != null) {
      return same;
    }
    String store = stored ? stores.location(name) : null;
    BuildRequest order = read(text);
    synchronized (this) {
      same = existing(name, text, stored);
      if (same != null) {
        return same;
      } else if (builder.isShutdown()) {
        throw HttpFailure.stopping();
      }
      requireMemory(order.bytes(), bytes());
      requirePlace(name);
      HostedSolver hosted = new HostedSolver(name, stored, order, new JobGroup(spark));
      byName.put(name, hosted);
      builder.execute(() -> build(hosted, order, store));
      return hosted;
    }
  }

  Hps hps() {
    return Hps.on(spark);
  }

  BuildRequest read(String text) {
    return BuildRequest.read(text, stores.root().folder(), spark);
  }

  /** Of a problem that was derived from the text. */
  BuildRequest planned(String text, Problem problem) {
    return BuildRequest.of(text, problem, spark);
  }

  /** Runs work that builds operators and keeps none, in its turn among the builds. */
  void runAsBuild(BuildRequest order, Consumer<Hps> work)
      throws InterruptedException, ExecutionException {
    JobGroup watch = new JobGroup(spark);
    Future<?> done;
    synchronized (this) {
      if (builder.isShutdown()) {
        throw HttpFailure.stopping();
      }
      requireMemory(order.bytes(), bytes());
      passing.add(watch);
      done =
          builder.submit(
              () -> {
                spark.setLocalProperty(Service.POOL, "builds");
                return watch.run(Executors.callable(() -> work.accept(Hps.on(spark))));
              });
    }
    try {
      done.get();
    } catch (ExecutionException e) {
      if (builder.isShutdown()) {
        throw HttpFailure.stopping();
      }
      throw e;
    } finally {
      passing.remove(watch);
    }
  }

  private synchronized @Nullable HostedSolver existing(String name, String text, boolean stored) {
    HostedSolver hosted = byName.get(name);
    if (hosted == null || hosted.state() == State.FAILED) {
      return null;
    } else if (hosted.state() == State.DROPPED) {
      throw new HttpFailure(
          HttpStatus.CONFLICT_409, "the solver '" + name + "' is being dropped; try again");
    } else if (hosted.hasProblem(text) && hosted.isStored() == stored) {
      return hosted;
    }
    throw new HttpFailure(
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
      throw new HttpFailure(
          HttpStatus.PAYLOAD_TOO_LARGE_413,
          "the operators take %s, and the limit is %s; use fewer leaves or a lower order, or raise --max-memory"
              .formatted(Limits.size((double) needed), Limits.size((double) memory)));
    } else if (needed > memory - taken) {
      throw new HttpFailure(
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
        throw new HttpFailure(
            HttpStatus.SERVICE_UNAVAILABLE_503,
            "the limit of %d solvers is reached; drop one, or raise --max-solvers"
                .formatted(limits.solvers()));
      }
    }
  }

  private void build(HostedSolver hosted, BuildRequest order, @Nullable String store) {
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
        hosted.succeed(new Batcher(spark, solver, limits, metrics));
      }
    } catch (Exception | Error e) { // Whoever waits for the build must hear of its end.
      try {
        if (solver != null) {
          solver.close();
        }
      } finally {
        hosted.fail(Objects.requireNonNullElseGet(hosted.failure(), () -> HttpFailure.of(e)));
      }
    }
  }

  /** The name stays taken until the solver is gone. A store may be deleted without a solver. */
  void drop(String name, boolean deleteStore) throws IOException, InterruptedException {
    HostedSolver hosted;
    synchronized (this) {
      if (deleteStore && !byName.containsKey(name) && stores.has(name)) {
        byName.put(name, new HostedSolver(name, true, null, new JobGroup(spark)));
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
    passing.forEach(JobGroup::cancel);
    byName.values().forEach(hosted -> hosted.cancel(HttpFailure.stopping()));
  }

  /** Frees every solver, and leaves the stored ones to come back. */
  void close() throws InterruptedException {
    for (HostedSolver hosted : all()) {
      hosted.drop();
    }
  }
}
