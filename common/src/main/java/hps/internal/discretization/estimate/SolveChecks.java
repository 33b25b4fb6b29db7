package hps.internal.discretization.estimate;

import java.io.Serializable;

/**
 * What a second pair of passes is for.
 *
 * @param rounding to find and remove the rounding errors of DtN maps near a resonance
 * @param discretization to estimate the error
 */
public record SolveChecks(boolean rounding, boolean discretization) implements Serializable {
  public static final SolveChecks NONE = new SolveChecks(false, false);
  public static final SolveChecks ROUNDING = new SolveChecks(true, false);

  /** The columns that each case takes in those passes. */
  public int columns() {
    return (rounding ? 1 : 0) + (discretization ? 1 : 0);
  }
}
