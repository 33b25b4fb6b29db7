package hps.internal.estimate;

import hps.internal.sweep.Drive;
import hps.internal.sweep.Sweep;

/** One subtree's part in an upward and a downward pass. */
public interface SubtreeSolve extends Sweep.Visitor {
  Drive drive();

  /** What the downward pass has left. */
  SubtreeField field();
}
