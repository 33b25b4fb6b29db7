package hps.internal.merge;

import hps.internal.dense.Matrix;
import hps.internal.hodlr.Hodlr;
import hps.internal.mesh.Edge;
import java.io.Serializable;
import java.util.List;

/** Any set of leaves, seen from its open edges: outgoing = map incoming + h, q rows to an edge. */
public record Box(List<Edge> edges, Hodlr operator) implements Serializable {
  public static final Box EMPTY = new Box(List.of(), Matrix.zeros(0, 0, false));

  public Box(List<Edge> edges, Matrix map) {
    this(edges, new Hodlr.Dense(map));
  }

  /** The map as a dense matrix. */
  public Matrix map() {
    return operator.dense();
  }
}
