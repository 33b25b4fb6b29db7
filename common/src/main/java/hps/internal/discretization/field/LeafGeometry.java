package hps.internal.discretization.field;

import hps.internal.discretization.leaf.DiscreteOperator;
import hps.internal.discretization.spectral.Gauss;
import hps.internal.elimination.contract.LeafId;
import hps.internal.input.formula.Formula;
import hps.internal.input.formula.SamplePoints;
import hps.internal.input.model.IntegralRequest;
import hps.internal.input.shape.PointList;
import hps.internal.numerics.dense.Matrix;
import java.util.Collections;
import java.util.List;
import java.util.function.IntToLongFunction;

/** Where the leaves lie, in the plane or in space. A leaf's sides are numbered 2 axis + end. */
public interface LeafGeometry {
  /** In place of a side. */
  int WHOLE_LEAF = -1;

  /** The points of a quadrature rule, on a side with their normals, and its weights as a column. */
  record LeafRule(SamplePoints sites, Matrix weights) {}

  DiscreteOperator discretization();

  /** Sorts points by leaf, and numbers them as given. */
  List<LeafProbe> locate(PointList points, IntToLongFunction index);

  /** The number of parts in which a lattice is located, each small enough for one task. */
  long parts(OutputGrid lattice);

  List<LeafProbe> locate(OutputGrid lattice, long part);

  /** A tensor grid of reference coordinates on a leaf, with the first axis fastest. */
  LeafProbe grid(LeafId leaf, List<double[]> lines);

  /** A probe's points, at which formulas take its leaf's side of each interface. */
  SamplePoints sites(LeafProbe probe);

  /** A formula's values on a leaf's Gauss nodes, or a constant. */
  Matrix onGaussNodes(Formula formula, LeafId leaf, int order);

  /** The rule on a grid of Gauss nodes, with the weights that those have on all of [-1, 1]. */
  LeafRule rule(LeafId leaf, int side, List<double[]> lines);

  /** Refuses a place that the domain lacks, and a formula that a complex field does not suit. */
  Integrand integrand(IntegralRequest request, boolean complex);

  /** The lines of a leaf's Gauss nodes. */
  default List<double[]> gaussLines(int order) {
    return Collections.nCopies(discretization().dimension(), Gauss.rule(order).nodes());
  }
}
