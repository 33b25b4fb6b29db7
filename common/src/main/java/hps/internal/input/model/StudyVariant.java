package hps.internal.input.model;

import java.io.Serializable;

/**
 * The problem for one combination of swept values: one case for each source, or one if it has none.
 *
 * @param label the swept values, such as {@code k = 41}; empty without a sweep
 */
public record StudyVariant(String label, Operator operator, Forcing forcing, PointList sources)
    implements Serializable {

  public int cases() {
    return Math.max(1, sources.size());
  }
}
