package hps.internal.runtime.serve;

import io.prometheus.metrics.core.metrics.Counter;
import io.prometheus.metrics.core.metrics.GaugeWithCallback;
import io.prometheus.metrics.core.metrics.Histogram;
import io.prometheus.metrics.expositionformats.PrometheusTextFormatWriter;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.function.LongSupplier;
import org.apache.spark.api.java.JavaSparkContext;

/** What Prometheus is told. No label holds a client's text, so the series are few. */
final class Metrics {
  static final String TYPE = PrometheusTextFormatWriter.CONTENT_TYPE;

  private final PrometheusRegistry registry = new PrometheusRegistry();
  private final Counter requests =
      Counter.builder()
          .name("hps_requests_total")
          .help("HTTP requests that were answered")
          .labelNames("operation", "status")
          .withoutExemplars()
          .register(registry);
  private final Counter cases =
      Counter.builder()
          .name("hps_cases_total")
          .help("Cases that were solved")
          .withoutExemplars()
          .register(registry);
  private final Histogram batches =
      histogram("hps_pass_solves", "Solves that shared a pass", 1, 2, 4, 8, 16, 32);
  private final Histogram passes =
      histogram("hps_pass_seconds", "Time of a pass", 0.1, 0.3, 1, 3, 10, 30, 100, 300);

  private Histogram histogram(String name, String help, double... bounds) {
    return Histogram.builder()
        .name(name)
        .help(help)
        .classicOnly()
        .classicUpperBounds(bounds)
        .withoutExemplars()
        .register(registry);
  }

  void watch(JavaSparkContext spark, SolverRegistry solvers, Admission admission) {
    GaugeWithCallback.builder()
        .name("hps_solvers")
        .help("Solvers by state")
        .labelNames("state")
        .callback(
            gauge -> {
              List<HostedSolver.State> states =
                  solvers.all().stream().map(HostedSolver::state).toList();
              for (HostedSolver.State state : HostedSolver.State.values()) {
                gauge.call((double) states.stream().filter(state::equals).count(), state.word());
              }
            })
        .register(registry);
    gauge("hps_solves_in_flight", "Solves that wait or run", admission::solves);
    gauge("hps_operator_bytes", "Size of all solvers' operators", solvers::bytes);
    gauge("hps_operator_limit_bytes", "Limit on that size", solvers::memory);
    gauge("hps_cached_rdds", "RDDs that Spark keeps", () -> spark.getPersistentRDDs().size());
    gauge(
        "hps_driver_heap_bytes",
        "The driver's heap in use, garbage included",
        () -> ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed());
  }

  private void gauge(String name, String help, LongSupplier value) {
    GaugeWithCallback.builder()
        .name(name)
        .help(help)
        .callback(gauge -> gauge.call((double) value.getAsLong()))
        .register(registry);
  }

  void answered(String operation, int status) {
    requests.labelValues(operation, Integer.toString(status)).inc();
  }

  void passed(List<SolveResponse> answers, long nanoseconds) {
    batches.observe(answers.size());
    passes.observe((double) nanoseconds / 1e9);
    answers.forEach(answer -> cases.inc(answer.query().cases()));
  }

  void write(OutputStream out) throws IOException {
    PrometheusTextFormatWriter.create().write(out, registry.scrape());
  }
}
