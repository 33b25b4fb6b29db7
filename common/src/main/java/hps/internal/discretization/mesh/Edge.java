package hps.internal.discretization.mesh;

import hps.internal.elimination.contract.FaceId;
import hps.internal.input.model.RectangleSide;

/**
 * A side of a cell, in whose direction it runs. It carries q values, and exactly two leaves share
 * it: where leaves of two sizes meet, the edges are those of the smaller ones.
 */
public record Edge(Cell cell, RectangleSide side) implements FaceId {
  /** The name that two cells of one size give the edge between them, whichever is asked. */
  static Edge between(Cell a, RectangleSide sideOfA, Cell b, RectangleSide sideOfB) {
    boolean first =
        a.isOnLattice() != b.isOnLattice()
            ? a.isOnLattice()
            : sideOfA.end() != sideOfB.end() ? sideOfA.end() == 0 : Cell.ORDER.compare(a, b) < 0;
    return first ? new Edge(a, sideOfA) : new Edge(b, sideOfB);
  }

  /** An enum's own hash differs between machines. */
  @Override
  public int hashCode() {
    return 4 * cell.hashCode() + side.index();
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Edge edge && side == edge.side && cell.equals(edge.cell);
  }
}
