package hps.internal.serve;

import hps.error.BadInputException;
import hps.error.NoSolutionException;
import java.util.ArrayList;
import java.util.List;
import org.eclipse.jetty.http.HttpStatus;
import org.slf4j.LoggerFactory;

/** What a client is told instead of a result, and the HTTP status that goes with it. */
final class Refusal extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final int status;

  Refusal(int status, String message) {
    super(message, null, false, false);
    this.status = status;
  }

  static Refusal stopping() {
    return new Refusal(
        HttpStatus.SERVICE_UNAVAILABLE_503, "the service is stopping; try again when it is back");
  }

  /** Looks through the wrappers of Spark and of futures. What nobody expected is logged. */
  static Refusal of(Throwable thrown) {
    List<Throwable> chain = new ArrayList<>();
    for (Throwable t = thrown; t != null && !chain.contains(t); t = t.getCause()) {
      if (t instanceof Refusal refusal) {
        return refusal;
      } else if (t instanceof BadInputException) {
        return new Refusal(HttpStatus.BAD_REQUEST_400, t.getMessage());
      } else if (t instanceof NoSolutionException) {
        return new Refusal(HttpStatus.UNPROCESSABLE_ENTITY_422, t.getMessage());
      }
      chain.add(t);
    }
    LoggerFactory.getLogger(Refusal.class).warn("A request failed", thrown);
    // An executor that dies leaves only text.
    if (chain.toString().contains("OutOfMemoryError")) {
      return new Refusal(
          HttpStatus.SERVICE_UNAVAILABLE_503,
          "out of memory; ask for less, drop a solver, or start the service with more memory");
    }
    return new Refusal(
        HttpStatus.INTERNAL_SERVER_ERROR_500,
        chain.get(chain.size() - 1).toString().lines().findFirst().orElse(""));
  }

  int status() {
    return status;
  }
}
