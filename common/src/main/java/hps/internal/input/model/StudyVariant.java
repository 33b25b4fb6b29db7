package hps.internal.input.model;

import hps.internal.input.shape.PointList;
import java.io.Serializable;

/**
 * The problem for one combination of swept values: one case for each source, or one if they fire
 * together or there are none.
 *
 * @param label the swept values, such as {@code k = 41}; empty without a sweep
 */
public record StudyVariant(
    String label, Operator operator, Forcing forcing, PointList sources, Firing firing)
    implements Serializable {
  public StudyVariant(String label, Operator operator, Forcing forcing, PointList sources) {
    this(label, operator, forcing, sources, Firing.PLAIN);
  }

  public int cases() {
    return firing.together() ? 1 : Math.max(1, sources.size());
  }
}
