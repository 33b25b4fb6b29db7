package hps.internal.discretization.adjoint;

import hps.internal.discretization.field.LeafGeometry;
import hps.internal.discretization.field.LeafProbe;
import hps.internal.discretization.field.LeafReading;
import hps.internal.discretization.leaf.DataTangent;
import hps.internal.discretization.leaf.DiscreteOperator;
import hps.internal.discretization.leaf.FactoredLeaf;
import hps.internal.discretization.leaf.LeafRightHandSide;
import hps.internal.discretization.leaf.LeafSides;
import hps.internal.discretization.leaf.TransposedLeaf;
import hps.internal.discretization.tangent.ModelChange;
import hps.internal.discretization.tangent.Tangent;
import hps.internal.numerics.dense.Matrix;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * All that the derivatives ask of a discretization: some cases on the leaves of a subtree, which go
 * by their indices. For one thread.
 */
public interface SurveyLeaves {
  /** How the unknown grids change those leaves. */
  interface GridTangents {
    /**
     * Adds the change of a leaf's data, less that of its operator applied to some nodal columns.
     *
     * @param columnOf takes a case that drives the leaf to its column among those
     */
    void addTo(
        DataTangent data, int index, LeafSides boundary, Matrix nodal, IntUnaryOperator columnOf);

    /** Of {@link SurveyLeaves#knownFields}. */
    Tangent ofKnownFields(int index, LeafProbe probe);
  }

  LeafGeometry geometry();

  LeafSides boundary(int index);

  boolean isInDomain(int index);

  /** The weights of the quadrature on a leaf's Gauss nodes, by their size. */
  Matrix volumes(LeafSides boundary);

  /** The cases that have data on a leaf. */
  IntStream driven(int index);

  /** With a column for each case. */
  LeafRightHandSide data(int index, LeafSides boundary);

  /**
   * The data that a field leaves unsatisfied. Only their change between near problems has a
   * meaning.
   */
  LeafRightHandSide defect(LeafSides boundary, Matrix nodal, LeafRightHandSide data);

  /** A reading of the same points here, of a probe that was located for a near problem. */
  LeafReading reading(LeafProbe probe, DiscreteOperator locatedFor);

  /**
   * The sources' fields and the incident waves, which the nodal values leave out, with a column for
   * each case.
   */
  Matrix knownFields(LeafProbe probe);

  TransposedLeaf transposed(FactoredLeaf leaf);

  /**
   * The load's cotangent for that of the outgoing data if the maps are symmetric, by Green's
   * identity.
   *
   * @param nodal the solution without load whose incoming data are that cotangent
   */
  Matrix onLoadByReciprocity(LeafSides boundary, Matrix nodal);

  /** Of the given relative accuracy. */
  GridTangents tangents(ModelChange model, double tolerance);
}
