package hps.internal.elimination.contract;

import java.util.List;

/**
 * What is known of a box before it is built. One object stands for all boxes that cost the same, so
 * a tree of any size is a small graph, and objects are compared by identity.
 */
public final class BoxModel {
  public static final BoxModel EMPTY =
      new BoxModel(0, 0, 0, false, false, List.of(), StepCost.NONE);

  /**
   * What a leaf or a merge costs by itself, in one task.
   *
   * @param bytes of its operators
   * @param peak the most that is live on the heap, with the maps that it takes in
   * @param large whether it is a leaf whose LU a build may drop
   */
  public record StepCost(
      double bytes,
      double mapBytes,
      double peak,
      double nativeBytes,
      double flops,
      double seconds,
      boolean large) {
    public static final StepCost NONE = new StepCost(0, 0, 0, 0, 0, 0, false);
  }

  public final long leaves;
  public final int openFaces;
  public final int sharedFaces;
  public final boolean complex;

  /** Whether all its copies have the same operators too, which a subtree then builds once. */
  public final boolean alike;

  public final boolean holdsAlike;

  /** Two, or none. */
  public final List<BoxModel> halves;

  public final StepCost own;

  public BoxModel(
      long leaves,
      int openFaces,
      int sharedFaces,
      boolean complex,
      boolean alike,
      List<BoxModel> halves,
      StepCost own) {
    this.leaves = leaves;
    this.openFaces = openFaces;
    this.sharedFaces = sharedFaces;
    this.complex = complex;
    this.alike = alike;
    this.halves = halves;
    this.own = own;
    holdsAlike =
        alike || (!halves.isEmpty() && (halves.get(0).holdsAlike || halves.get(1).holdsAlike));
  }

  /** Of the maps that its merge takes in. */
  public double inputBytes() {
    return halves.isEmpty() ? 0 : halves.get(0).own.mapBytes + halves.get(1).own.mapBytes;
  }
}
