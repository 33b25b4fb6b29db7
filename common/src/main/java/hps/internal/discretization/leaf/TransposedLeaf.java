package hps.internal.discretization.leaf;

import hps.internal.numerics.dense.Matrix;

/**
 * The transpose of a leaf's solve. That takes data to the outgoing data and to some readings of the
 * field; this takes a cotangent of both to one of the data. It works on the leaf's unknowns: the
 * inner values above the side data, from which the nodal values follow.
 */
public interface TransposedLeaf {
  LeafFactors factors();

  /** The number of inner values. */
  int innerSize();

  /** From a cotangent of the outgoing data to one on the unknowns. */
  Matrix ofOutgoing(Matrix outgoing);

  /** The same from one of all that the sides prescribe. */
  Matrix ofPrescribed(Matrix sides);

  /** The cotangents on the unknowns of rows that act on nodal columns. */
  Matrix ofReadings(Matrix rows);

  /** From a cotangent of all that the sides prescribe to that of the incoming data. */
  Matrix onIncoming(Matrix sides);

  /** From a cotangent on the unknowns to that of all that the sides prescribe, as side columns. */
  default Matrix onSides(Matrix unknowns) {
    Matrix sides =
        factors()
            .interior()
            .sidesTransposed(unknowns.rowRange(0, innerSize()))
            .plus(unknowns.rowRange(innerSize(), unknowns.rows()));
    return factors().fold() == null ? sides : factors().fold().solveTransposed(sides);
  }

  /** The load's cotangent, from those on the unknowns and on the sides. */
  default Matrix onLoad(Matrix unknowns, Matrix sides) {
    Matrix rest = factors().fold() == null ? unknowns : unknowns.minus(ofPrescribed(sides));
    return factors().interior().loadTransposed(rest.rowRange(0, innerSize()));
  }
}
