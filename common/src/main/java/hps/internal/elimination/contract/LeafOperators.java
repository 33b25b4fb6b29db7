package hps.internal.elimination.contract;

import java.io.Serializable;

/** What a leaf keeps of its build, for later solves on it. */
public interface LeafOperators extends Serializable {
  long bytes();

  /** How much the leaf magnifies its data, and so its rounding errors. */
  double condition();

  /** Whether they are worth dropping, and building again in each pass, when memory is short. */
  boolean isLarge();
}
