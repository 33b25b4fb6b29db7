package hps.internal.numerics.encoding;

import java.io.IOException;

/** A piece is missing, or is not what was written under its name. */
public final class DamagedPieceException extends IOException {
  private static final long serialVersionUID = 1L;

  public DamagedPieceException(String piece, String fault) {
    super(piece + " " + fault);
  }
}
