package hps.internal.discretization.leaf;

import hps.internal.discretization.tangent.Tangent;
import hps.internal.discretization.tangent.TangentBlocks;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.Pointwise;
import java.util.List;
import java.util.function.UnaryOperator;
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
  private final LeafSides boundary;
  private final int faceSize;

  public DataTangent(DiscreteOperator d, LeafSides boundary, int columns) {
    this.boundary = boundary;
    faceSize = d.leafUnknowns() / d.order();
    load = new TangentBlocks(d.leafUnknowns(), columns);
    walls = new TangentBlocks(2 * d.dimension() * faceSize, columns);
    incoming = new TangentBlocks(boundary.openRows(), columns);
    outgoing = new TangentBlocks(boundary.openRows(), columns);
  }

  public void addLoad(int column, Tangent change) {
    load.add(0, column, change);
  }

  public void addOnWall(int side, int column, Tangent change) {
    walls.add(side * faceSize, column, change);
  }

  /** Adds the change of a known flux on all the open faces. */
  public void addFluxes(int column, Tangent change) {
    if (!change.isZero()) {
      int rows = boundary.openRows();
      var unit =
          new LeafBoundary.Traces(Matrix.zeros(rows, 1, false), Matrix.of(rows, 1, (k, j) -> 1));
      incoming.add(0, column, change.times(Pointwise.simplified(boundary.incoming(unit))));
      outgoing.add(0, column, change.times(boundary.outgoing(unit)));
    }
  }

  /**
   * The same on one of them, for one column.
   *
   * @param toFace takes the flux from the leaf's own order and phase to the face's
   */
  public void addFlux(int face, int column, Tangent change, UnaryOperator<Tangent> toFace) {
    if (!change.isZero()) {
      TangentBlocks all = new TangentBlocks(boundary.openRows(), 1);
      all.add(face * faceSize, 0, toFace.apply(change));
      addFluxes(column, all.sum());
    }
  }

  /** The same for an edge in the plane. */
  public void addFlux(LeafBoundary plane, int edge, int column, Tangent change) {
    addFlux(
        edge,
        column,
        change,
        own -> own.under(plane.openEdges().get(edge).toEdge(Matrix.identity(faceSize))));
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
