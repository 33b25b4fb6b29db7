package hps.internal.discretization.leaf;

import hps.internal.numerics.dense.Lu;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.MatrixBlocks;
import org.jspecify.annotations.Nullable;

/** A built leaf, in the plane or in space, ready to solve. */
public interface FactoredLeaf {
  LeafSides boundary();

  LeafFactors factors();

  /** The nodal columns for a load and for data of the interior's own side condition. */
  Matrix nodal(@Nullable Matrix load, Matrix sides, double tolerance);

  /** The outgoing data of a solution with these data, less what the leaf's own rounding adds. */
  default Matrix exactOutgoing(Matrix nodal, LeafRightHandSide data) {
    return outgoing(nodal, data);
  }

  /** The nodal columns of the solution for the given incoming data. */
  default Matrix solve(LeafRightHandSide data, Matrix incoming, double tolerance) {
    Matrix prescribed = boundary().onSides(incoming.minus(data.knownIncoming())).plus(data.walls());
    Lu fold = factors().fold();
    if (fold == null) {
      return nodal(data.load(), prescribed, tolerance);
    }
    if (data.load() == null) {
      return nodal(null, fold.solve(prescribed), tolerance);
    }
    Matrix none = Matrix.zeros(prescribed.rows(), prescribed.cols(), false);
    Matrix particular = nodal(data.load(), none, tolerance);
    Matrix missing = prescribed.minus(boundary().prescribed(boundary().traces(particular)));
    return particular.plus(nodal(null, fold.solve(missing), tolerance));
  }

  /** The outgoing data of nodal columns. */
  default Matrix outgoing(Matrix nodal, LeafRightHandSide data) {
    return boundary()
        .outgoing(boundary().onEdges(boundary().traces(nodal)))
        .plus(data.knownOutgoing());
  }

  /** The h of outgoing = T incoming + h, or null if nothing drives the leaf. */
  default @Nullable Matrix outgoingAlone(LeafRightHandSide data, int cases, double tolerance) {
    int[] driven = data.drivenCases(cases);
    if (driven.length == 0) {
      return null;
    }
    // Of many point sources only a few are near any one leaf.
    LeafRightHandSide few = driven.length == cases ? data : data.only(driven);
    Matrix none = Matrix.zeros(boundary().openRows(), driven.length, false);
    Matrix outgoing = outgoing(solve(few, none, tolerance), few);
    Matrix all = Matrix.zeros(outgoing.rows(), cases, outgoing.complex());
    MatrixBlocks.addColumns(outgoing, driven, all);
    return all;
  }
}
