package hps.internal.runtime.serve;

import hps.error.BadInputException;
import hps.internal.input.format.ConfinedFiles;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.Map;
import org.apache.spark.api.java.JavaSparkContext;
import org.eclipse.jetty.http.HttpException;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.server.handler.ErrorHandler;
import org.eclipse.jetty.server.handler.GracefulHandler;
import org.eclipse.jetty.util.Callback;
import org.eclipse.jetty.util.component.LifeCycle;
import org.eclipse.jetty.util.thread.QueuedThreadPool;

/** The running service, on a Spark application that stays the caller's to stop. */
public final class Service {
  /**
   * What a long-running application needs beside the usual settings: solves that do not wait for a
   * build's stages, a short history, and a cleaner that frees each pass's broadcasts and shuffle
   * files although a large heap is seldom collected.
   */
  public static final Map<String, String> SPARK_SETTINGS =
      Map.of(
          "spark.scheduler.mode", "FAIR",
          "spark.ui.retainedJobs", "50",
          "spark.ui.retainedStages", "100",
          "spark.ui.retainedTasks", "2000",
          "spark.cleaner.periodicGC.interval", "2min");

  static final String POOL = "spark.scheduler.pool";

  /** For all requests but solves, such as those that wait for a build. */
  private static final int OTHER_THREADS = 200;

  /** Once the solves are answered, other requests have this many milliseconds. */
  private static final long LAST_ANSWERS = 3000;

  private final Admission admission;
  private final SolverRegistry solvers;
  private final Server server;
  private final ServerConnector connector;

  /** Listens on a port, or on any free one for 0, and starts to open the stored solvers. */
  public Service(JavaSparkContext spark, Access access, int port, ConfinedFiles root, Limits limits)
      throws IOException {
    Metrics metrics = new Metrics();
    ServiceStores stores = new ServiceStores(root);
    admission = new Admission(limits);
    solvers = new SolverRegistry(spark, stores, limits, metrics);
    metrics.watch(spark, solvers, admission);

    QueuedThreadPool threads = new QueuedThreadPool(limits.queue() + OTHER_THREADS);
    threads.setName("hps-http");
    threads.setStopTimeout(LAST_ANSWERS);
    server = new Server(threads);
    server.setStopTimeout(LAST_ANSWERS);
    server.setErrorHandler(Service::explainAsJson);
    server.setHandler(
        new GracefulHandler(new Endpoints(access, limits, solvers, stores, admission, metrics)));
    HttpConfiguration http = new HttpConfiguration();
    http.setSendServerVersion(false);
    connector = new ServerConnector(server, 1, 1, new HttpConnectionFactory(http));
    connector.setHost(access.address());
    connector.setPort(port);
    connector.setShutdownIdleTimeout(100);
    server.addConnector(connector);
    try {
      connector.open();
    } catch (IOException e) {
      throw new BadInputException(
          "cannot listen on %s, port %d (%s); choose another --host or --port"
              .formatted(
                  access.address(), port, (e.getCause() == null ? e : e.getCause()).getMessage()),
          e);
    }
    solvers.restore();
    LifeCycle.start(server);
  }

  /** For the requests that Jetty refuses itself, such as those with a malformed path. */
  private static boolean explainAsJson(Request request, Response response, Callback callback) {
    String reason = reasonOf(request, response.getStatus());
    response.getHeaders().put("Content-Type", Exchange.JSON);
    Content.Sink.write(response, true, Json.object().put("error", reason) + "\n", callback);
    return true;
  }

  private static String reasonOf(Request request, int status) {
    Object reason = request.getAttribute(ErrorHandler.ERROR_MESSAGE);
    if (reason == null
        && request.getAttribute(ErrorHandler.ERROR_EXCEPTION) instanceof HttpException refusal) {
      reason = refusal.getReason();
    }
    String words = reason == null ? HttpStatus.getMessage(status) : reason.toString();
    return status == HttpStatus.BAD_REQUEST_400
        ? "the request is malformed ("
            + words
            + "); check its headers and its path, where a solver's name has only a-z, 0-9, _ and -"
        : words;
  }

  public URI uri() {
    String host = connector.getHost();
    return URI.create(
        "http://"
            + (host.contains(":") ? "[" + host + "]" : host)
            + ":"
            + connector.getLocalPort());
  }

  /**
   * Refuses new work, cancels the builds, answers the solves that were accepted, and frees the
   * solvers. Stored ones will be back at the next start.
   *
   * @return false if some solves were still running when the time was up
   */
  public boolean stop(Duration grace) throws InterruptedException {
    admission.stop();
    solvers.stopBuilding();
    boolean answered = admission.drain(grace);
    try {
      server.stop();
    } catch (Exception stillBusy) {
      return false;
    }
    if (answered) {
      solvers.close();
    }
    return answered;
  }
}
