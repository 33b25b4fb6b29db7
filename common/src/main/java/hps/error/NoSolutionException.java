package hps.error;

/** The problem is well formed but has no trustworthy solution: it is singular, for example. */
public final class NoSolutionException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** Gives up for the reason given, which is shown to the user as it stands. */
  public NoSolutionException(String message) {
    super(message);
  }
}
