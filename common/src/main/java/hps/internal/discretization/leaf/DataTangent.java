package hps.internal.discretization.leaf;

import hps.internal.discretization.tangent.Tangent;
import hps.internal.discretization.tangent.TangentBlocks;
import hps.internal.input.model.RectangleSide;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.Pointwise;
import java.util.List;
import java.util.stream.Stream;

/**
 * The tangent of a {@link LeafRightHandSide}, as it is summed up. The field's own tangent solves
 * the unchanged problem with these data, so a change of the operator enters as minus its effect on
 * the field.
 */
public final class DataTangent {
  private final TangentBlocks load;
  private final TangentBlocks walls;
  private final TangentBlocks incoming;
  private final TangentBlocks outgoing;
  private final LeafBoundary boundary;

  public DataTangent(LeafBoundary boundary, int columns) {
    this.boundary = boundary;
    int q = boundary.order();
    load = new TangentBlocks(q * q, columns);
    walls = new TangentBlocks(4 * q, columns);
    incoming = new TangentBlocks(boundary.openEdges().size() * q, columns);
    outgoing = new TangentBlocks(boundary.openEdges().size() * q, columns);
  }

  public void addLoad(int column, Tangent change) {
    load.add(0, column, change);
  }

  public void addOnWall(RectangleSide side, int column, Tangent change) {
    walls.add(side.index() * boundary.order(), column, change);
  }

  /** Adds the change of a known flux on all the open edges. */
  void addFluxes(int column, Tangent change) {
    if (!change.isZero()) {
      int rows = boundary.openEdges().size() * boundary.order();
      var unit =
          new LeafBoundary.Traces(Matrix.zeros(rows, 1, false), Matrix.of(rows, 1, (k, j) -> 1));
      incoming.add(0, column, change.times(Pointwise.simplified(boundary.incoming(unit))));
      outgoing.add(0, column, change.times(boundary.outgoing(unit)));
    }
  }

  /** The same on one of them, for one column, in the leaf's own order and phase. */
  public void addFlux(int edge, int column, Tangent change) {
    if (!change.isZero()) {
      int q = boundary.order();
      TangentBlocks all = new TangentBlocks(boundary.openEdges().size() * q, 1);
      all.add(edge * q, 0, change.under(boundary.openEdges().get(edge).toEdge(Matrix.identity(q))));
      addFluxes(column, all.sum());
    }
  }

  /** Adds a derivative of the data, times the change of the one number by which it was taken. */
  public void add(int column, LeafRightHandSide derivative, Tangent number) {
    List<TangentBlocks> parts = List.of(load, walls, incoming, outgoing);
    for (int k = 0; k < parts.size(); k++) {
      Matrix part = derivative.parts().get(k);
      parts
          .get(k)
          .add(0, column, part == null || part.size() == 0 ? Tangent.ZERO : number.times(part));
    }
  }

  /** In the order of {@link LeafRightHandSide#parts}. */
  public List<Tangent> parts() {
    return Stream.of(load, walls, incoming, outgoing).map(TangentBlocks::sum).toList();
  }
}
