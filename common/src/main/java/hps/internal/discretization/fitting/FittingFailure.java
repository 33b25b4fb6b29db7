package hps.internal.discretization.fitting;

import hps.internal.input.shape.Vec;

/** Something near a place could not be fitted. The message says what. */
public final class FittingFailure extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final Vec place;

  public FittingFailure(Vec place, String cause) {
    super(cause);
    this.place = place;
  }

  /** In the domain's parameters. */
  public Vec place() {
    return place;
  }
}
