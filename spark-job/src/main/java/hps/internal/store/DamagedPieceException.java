package hps.internal.store;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** A piece is missing, or is not what was written under its name. */
public final class DamagedPieceException extends IOException {
  private static final long serialVersionUID = 1L;

  DamagedPieceException(String piece, String fault) {
    super(piece + " " + fault);
  }

  /** The one among a failed job's causes, if there is one. */
  public static @Nullable DamagedPieceException behind(Throwable failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof DamagedPieceException damage) {
        return damage;
      }
    }
    return null;
  }
}
