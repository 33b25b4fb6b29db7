package hps.internal.discretization.leaf;

import hps.internal.discretization.leaf.LeafBoundary.Traces;
import hps.internal.elimination.contract.MapKind;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.Pointwise;

/**
 * A leaf's sides, in the plane or in space: open faces on some, and walls that close the others.
 * Side columns have a block of rows for each side, and face columns one for each open face.
 */
public interface LeafSides {
  MapKind kind();

  /** The number of rows of a face column. */
  int openRows();

  /** Whether all that is prescribed on the sides is the values themselves. */
  boolean isDirichlet();

  /** Whether each side is one open face as it stands. */
  boolean isPlain();

  /** On the sides, of nodal columns. */
  Traces traces(Matrix nodal);

  /** From the sides to the open faces. */
  Traces onEdges(Traces sides);

  /** From the open faces to the sides, with zeros on the walls. */
  Matrix onSides(Matrix faces);

  /** The left-hand sides of the walls' conditions, as side columns with zeros elsewhere. */
  Matrix onWalls(Traces sides);

  /** The quadrature weights of one face. */
  Matrix faceWeights();

  /** The tau of impedance data, as a face column. */
  Matrix impedances();

  FactoredLeaf with(LeafFactors factors);

  default Matrix incoming(Traces faces) {
    return kind() == MapKind.DTN ? faces.values() : impedanceData(faces, -1);
  }

  default Matrix outgoing(Traces faces) {
    return kind() == MapKind.DTN
        ? Pointwise.times(faces.fluxes(), faceWeights())
        : impedanceData(faces, 1);
  }

  private Matrix impedanceData(Traces faces, int sign) {
    return faces
        .fluxes()
        .plus(
            Pointwise.times(faces.values(), Pointwise.times(impedances(), Matrix.scalar(0, sign))));
  }

  /** All that is prescribed on the sides: the incoming data and the walls' conditions. */
  default Matrix prescribed(Traces sides) {
    return onSides(incoming(onEdges(sides))).plus(onWalls(sides));
  }
}
