package hps.internal.discretization.space;

import hps.internal.elimination.contract.FaceId;
import hps.internal.elimination.contract.LeafId;
import java.util.function.IntUnaryOperator;

/** A leaf in space, by its place in the lattice. Its sides are numbered 2 axis + end. */
public record Brick(int i, int j, int k) implements LeafId {
  public static final int SIDES = 6;

  /** The face on a leaf's lower side along an axis. */
  public record BrickFace(Brick above, int axis) implements FaceId {}

  static Brick of(IntUnaryOperator index) {
    return new Brick(index.applyAsInt(0), index.applyAsInt(1), index.applyAsInt(2));
  }

  int index(int axis) {
    return axis == 0 ? i : axis == 1 ? j : k;
  }

  Brick with(int axis, int index) {
    return of(own -> own == axis ? index : index(own));
  }
}
