package hps.internal.runtime.serve;

import hps.internal.runtime.spark.Failure;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.eclipse.jetty.http.HttpStatus;
import org.slf4j.LoggerFactory;

/** What a client is told instead of a result, and the HTTP status that goes with it. */
final class HttpFailure extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final int status;

  HttpFailure(int status, String message) {
    super(message, null, false, false);
    this.status = status;
  }

  static HttpFailure stopping() {
    return new HttpFailure(
        HttpStatus.SERVICE_UNAVAILABLE_503, "the service is stopping; try again when it is back");
  }

  /** What nobody expected is logged. */
  static HttpFailure of(Throwable thrown) {
    HttpFailure own = ExceptionUtils.throwableOfType(thrown, HttpFailure.class);
    if (own != null) {
      return own;
    }
    Failure failure = Failure.of(thrown);
    if (!failure.isRefusal()) {
      LoggerFactory.getLogger(HttpFailure.class).warn("A request failed", thrown);
    }
    return switch (failure.reason()) {
      case BAD_INPUT -> new HttpFailure(HttpStatus.BAD_REQUEST_400, failure.message());
      case NO_SOLUTION -> new HttpFailure(HttpStatus.UNPROCESSABLE_ENTITY_422, failure.message());
      case OUT_OF_MEMORY ->
          new HttpFailure(
              HttpStatus.SERVICE_UNAVAILABLE_503,
              "out of memory; ask for less, drop a solver, or start the service with more memory");
      default -> new HttpFailure(HttpStatus.INTERNAL_SERVER_ERROR_500, failure.message());
    };
  }

  int status() {
    return status;
  }
}
