package hps.internal.input.formula;

import java.io.Serializable;

/** A user's Java function of a point in space. */
public interface TernaryFunction extends Serializable {
  /** The value at a point. */
  double applyAsDouble(double x, double y, double z);
}
