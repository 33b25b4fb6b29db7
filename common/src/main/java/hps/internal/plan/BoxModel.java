package hps.internal.plan;

import java.util.List;

/**
 * What is known of a box before it is built. One object stands for all boxes that cost the same, so
 * a tree of any size is a small graph, and objects are compared by identity.
 */
final class BoxModel {
  static final BoxModel EMPTY = new BoxModel(0, 0, 0, false, false, List.of(), Own.NONE);

  /**
   * What a leaf or a merge costs by itself, in one task.
   *
   * @param bytes of its operators
   * @param peak the most that is live on the heap, with the maps that it takes in
   * @param large whether it is a leaf whose LU a build may drop
   */
  record Own(
      double bytes,
      double mapBytes,
      double peak,
      double nativeBytes,
      double flops,
      double seconds,
      boolean large) {
    static final Own NONE = new Own(0, 0, 0, 0, 0, 0, false);
  }

  final long leaves;
  final int openEdges;
  final int sharedEdges;
  final boolean complex;

  /** Whether all its copies have the same operators too, which a subtree then builds once. */
  final boolean alike;

  final boolean holdsAlike;

  /** Two, or none. */
  final List<BoxModel> halves;

  final Own own;

  BoxModel(
      long leaves,
      int openEdges,
      int sharedEdges,
      boolean complex,
      boolean alike,
      List<BoxModel> halves,
      Own own) {
    this.leaves = leaves;
    this.openEdges = openEdges;
    this.sharedEdges = sharedEdges;
    this.complex = complex;
    this.alike = alike;
    this.halves = halves;
    this.own = own;
    holdsAlike =
        alike || (!halves.isEmpty() && (halves.get(0).holdsAlike || halves.get(1).holdsAlike));
  }

  /** Of the maps that its merge takes in. */
  double inputBytes() {
    return halves.isEmpty() ? 0 : halves.get(0).own.mapBytes + halves.get(1).own.mapBytes;
  }
}
