package hps.internal.discretization.estimate;

import hps.internal.elimination.contract.MapKind;
import hps.internal.input.model.SolverOptions;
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

  /** Without an estimate, {@code auto} refines only above this condition. */
  private static final double WORTH_REFINING = 1e7;

  /** What a user's options ask of a build with some maps and some condition. */
  public static SolveChecks of(SolverOptions options, MapKind kind, double condition) {
    boolean refine =
        options.estimate()
            || options.compression() > 0
            || (options.maps() == SolverOptions.Maps.AUTO && condition > WORTH_REFINING);
    return new SolveChecks(refine && kind == MapKind.DTN, options.estimate());
  }

  /** The columns that each case takes in those passes. */
  public int columns() {
    return (rounding ? 1 : 0) + (discretization ? 1 : 0);
  }
}
