package hps.internal.input.model;

import java.io.Serializable;

/**
 * The {@code solver} section.
 *
 * @param taskMemory bytes that one task may use, or 0 to derive it from the executors' settings
 * @param estimate whether solves estimate their error
 * @param compression the tolerance of compressed merges, or 0 for dense ones
 */
public record SolverOptions(Maps maps, long taskMemory, boolean estimate, double compression)
    implements Serializable {
  public static final SolverOptions DEFAULT = new SolverOptions(Maps.AUTO, 0, true, 0);

  /** The boundary maps that the user asked for. */
  public enum Maps {
    AUTO,
    DTN,
    ITI
  }
}
