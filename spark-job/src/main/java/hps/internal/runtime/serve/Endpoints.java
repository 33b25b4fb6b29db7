package hps.internal.runtime.serve;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import hps.error.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.List;
import java.util.OptionalDouble;
import java.util.concurrent.ExecutionException;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;

/** What each route does. A request keeps its thread until it is answered. */
final class Endpoints extends Handler.Abstract {
  /** Clients and proxies refuse long headers. */
  private static final int LONGEST_HEADER = 4000;

  private final Access access;
  private final Limits limits;
  private final SolverRegistry solvers;
  private final ServiceStores stores;
  private final Admission admission;
  private final Metrics metrics;

  Endpoints(
      Access access,
      Limits limits,
      SolverRegistry solvers,
      ServiceStores stores,
      Admission admission,
      Metrics metrics) {
    this.access = access;
    this.limits = limits;
    this.solvers = solvers;
    this.stores = stores;
    this.admission = admission;
    this.metrics = metrics;
  }

  @Override
  public boolean handle(Request request, Response response, Callback callback) throws IOException {
    // A long solve is not an idle connection. A stalled read or write still times out.
    request.addIdleTimeoutListener(timeout -> false);
    Exchange exchange = new Exchange(request, response);
    String operation = "none";
    try {
      Route route = exchange.route();
      operation = route.operation();
      access.check(route, request.getHeaders());
      exchange.requireKnownParameters(route);
      answer(route, exchange);
    } catch (Exception | OutOfMemoryError e) {
      if (response.isCommitted()) {
        callback.failed(e);
        return true;
      }
      exchange.refuse(HttpFailure.of(e));
    } finally {
      metrics.answered(operation, response.getStatus());
    }
    callback.succeeded();
    return true;
  }

  private void answer(Route route, Exchange exchange)
      throws IOException, InterruptedException, ExecutionException {
    switch (route) {
      case HEALTH -> health(exchange);
      case METRICS -> exchange.send(HttpStatus.OK_200, Metrics.TYPE, metrics::write);
      case OPENAPI -> describe(exchange);
      case LIST -> list(exchange);
      case BUILD -> build(exchange);
      case STATUS -> status(exchange);
      case DROP -> drop(exchange);
      case SOLVE -> solve(exchange);
      case SEISMOGRAMS -> seismograms(exchange);
      case EIGEN -> eigen(exchange);
      case UNKNOWNS, DATA, MISFIT, JACOBIAN, ADJOINT -> inversion(route, exchange);
    }
  }

  private void health(Exchange exchange) throws IOException {
    if (admission.isStopping()) {
      throw HttpFailure.stopping();
    }
    exchange.send(HttpStatus.OK_200, Json.object().put("status", "ok"));
  }

  private static void describe(Exchange exchange) throws IOException {
    try (InputStream document = Endpoints.class.getResourceAsStream("openapi.yaml")) {
      exchange.send(HttpStatus.OK_200, "application/yaml", document::transferTo);
    }
  }

  private void list(Exchange exchange) throws IOException {
    ObjectNode all = Json.object();
    all.putArray("solvers").addAll(solvers.all().stream().map(HostedSolver::describe).toList());
    stores.names().forEach(all.putArray("stores")::add);
    exchange.send(HttpStatus.OK_200, all);
  }

  private void build(Exchange exchange) throws IOException, InterruptedException {
    String name = exchange.name();
    Duration wait = exchange.waitingTime();
    String text = exchange.text(limits.body());
    boolean stored = exchange.flag("store", text.isBlank());
    HostedSolver hosted =
        solvers.submit(name, stored && text.isBlank() ? stores.problem(name) : text, stored);
    boolean settled = hosted.await(wait);
    HttpFailure failure = hosted.failure();
    if (failure != null) {
      throw failure;
    }
    exchange.send(settled ? HttpStatus.OK_200 : HttpStatus.ACCEPTED_202, hosted.describe());
  }

  private void status(Exchange exchange) throws IOException, InterruptedException {
    HostedSolver hosted = solvers.named(exchange.name());
    hosted.await(exchange.waitingTime());
    exchange.send(HttpStatus.OK_200, hosted.describe());
  }

  private void drop(Exchange exchange) throws IOException, InterruptedException {
    solvers.drop(exchange.name(), exchange.flag("delete_store", false));
    exchange.send(HttpStatus.OK_200, Json.object().put("dropped", exchange.name()));
  }

  private static String jsonOrNpy(Exchange exchange) {
    String type = exchange.preferred(Exchange.JSON, NpyAnswer.TYPE);
    if (type == null) {
      throw new HttpFailure(
          HttpStatus.NOT_ACCEPTABLE_406, "accept " + Exchange.JSON + " or " + NpyAnswer.TYPE);
    }
    return type;
  }

  private void solve(Exchange exchange)
      throws IOException, InterruptedException, ExecutionException {
    String type = jsonOrNpy(exchange);
    boolean npy = type.equals(NpyAnswer.TYPE);
    try (Admission.Ticket ticket = admission.enter()) {
      Batcher batcher = solvers.named(exchange.name()).ready();
      SolveRequest query =
          batcher.query(exchange.text(limits.body()), !exchange.flag("batch", true));
      if (npy && (query.points().size() > 0) != query.grid().isEmpty()) {
        throw new BadInputException(
            "output: a .npy file holds one array; give either points or grid, or accept JSON");
      }
      ticket.reserve(query.bytes());
      SolveResponse answer = batcher.submit(query).get();
      if (npy) {
        describeInHeaders(answer, exchange);
        exchange.send(HttpStatus.OK_200, type, out -> NpyAnswer.write(answer, out));
      } else {
        exchange.send(HttpStatus.OK_200, type, out -> JsonAnswer.write(answer, out));
      }
    }
  }

  private void seismograms(Exchange exchange)
      throws IOException, InterruptedException, ExecutionException {
    String type = exchange.preferred(Exchange.JSON, NpyAnswer.TYPE, SeismogramJob.SEGY);
    if (type == null) {
      throw new HttpFailure(
          HttpStatus.NOT_ACCEPTABLE_406,
          "accept " + Exchange.JSON + ", " + NpyAnswer.TYPE + " or " + SeismogramJob.SEGY);
    }
    try (Admission.Ticket ticket = admission.enter()) {
      BuildRequest order = solvers.read(exchange.text(limits.body()));
      SeismogramJob job = new SeismogramJob(order.problem(), limits);
      ticket.reserve(job.bytes());
      solvers.runAsBuild(solvers.planned(order.text(), job.swept()), job::run);
      exchange.header("Hps-Sample-Interval", Double.toString(job.result().times()[1]));
      describeInHeaders(job.result().errorEstimate(), job.result().warnings(), exchange);
      exchange.send(HttpStatus.OK_200, type, out -> job.write(type, out));
    }
  }

  private void eigen(Exchange exchange)
      throws IOException, InterruptedException, ExecutionException {
    try (Admission.Ticket ticket = admission.enter()) {
      BuildRequest order = solvers.read(exchange.text(limits.body()));
      EigenJob job = new EigenJob(order.problem(), limits);
      ticket.reserve(job.bytes());
      solvers.runAsBuild(order, job::run);
      exchange.send(HttpStatus.OK_200, Exchange.JSON, job::write);
    }
  }

  private void inversion(Route route, Exchange exchange)
      throws IOException, InterruptedException, ExecutionException {
    String type = route == Route.UNKNOWNS ? Exchange.JSON : jsonOrNpy(exchange);
    try (Admission.Ticket ticket = admission.enter()) {
      InversionBody body = InversionBody.read(exchange.text(limits.body()), route);
      BuildRequest order = solvers.read(body.problem());
      InversionJob job = new InversionJob(route, body, order.problem(), solvers.hps(), limits);
      ticket.reserve(job.bytes());
      if (route == Route.UNKNOWNS) {
        exchange.send(HttpStatus.OK_200, type, job::writeUnknowns);
        return;
      }
      Runnable work = job.work();
      solvers.runAsBuild(order, hps -> work.run());
      if (type.equals(NpyAnswer.TYPE)) {
        job.misfit().ifPresent(misfit -> exchange.header("Hps-Misfit", Double.toString(misfit)));
        describeInHeaders(job.estimate(), job.warnings(), exchange);
        exchange.send(HttpStatus.OK_200, type, job::writeNpy);
      } else {
        exchange.send(HttpStatus.OK_200, type, job::writeJson);
      }
    }
  }

  private static void describeInHeaders(SolveResponse answer, Exchange exchange)
      throws IOException {
    exchange.header("Hps-Batch", Integer.toString(answer.batch()));
    describeInHeaders(answer.estimate(), answer.warnings(), exchange);
  }

  private static void describeInHeaders(
      OptionalDouble estimate, List<String> warnings, Exchange exchange) throws IOException {
    estimate.ifPresent(e -> exchange.header("Hps-Error-Estimate", Double.toString(e)));
    // Those about the estimate come last, and matter most.

    String text = Json.MAPPER.writeValueAsString(warnings);
    for (int left = 1; text.length() > LONGEST_HEADER; left++) {
      ArrayNode fewer = Json.MAPPER.createArrayNode().add(left + " left out; JSON gives them all");
      warnings.subList(left, warnings.size()).forEach(fewer::add);
      text = Json.MAPPER.writeValueAsString(fewer);
    }
    exchange.header("Hps-Warnings", text);
  }
}
