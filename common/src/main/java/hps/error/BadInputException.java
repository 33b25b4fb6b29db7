package hps.error;

/** The problem, or a file it names, cannot be used. The message gives the place and the remedy. */
public final class BadInputException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** Refuses input for the reason given, which is shown to the user as it stands. */
  public BadInputException(String message) {
    super(message);
  }

  /** Refuses input because of a failure that only a verbose run shows. */
  public BadInputException(String message, Throwable cause) {
    super(message, cause);
  }
}
