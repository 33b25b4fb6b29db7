package hps.internal.elimination.merge;

import hps.internal.elimination.contract.FaceId;
import hps.internal.elimination.hodlr.Hodlr;
import hps.internal.numerics.dense.Matrix;
import java.io.Serializable;
import java.util.List;

/**
 * Any set of leaves, seen from its open faces: outgoing = map incoming + h, a block of rows to a
 * face.
 */
public record Box(List<FaceId> faces, Hodlr operator) implements Serializable {
  public static final Box EMPTY = new Box(List.of(), Matrix.zeros(0, 0, false));

  public Box(List<FaceId> faces, Matrix map) {
    this(faces, new Hodlr.Dense(map));
  }

  /** The map as a dense matrix. */
  public Matrix map() {
    return operator.dense();
  }
}
