package hps.internal.discretization.leaf;

import hps.internal.discretization.geometry.ElementMap;
import hps.internal.discretization.geometry.Projection;
import hps.internal.discretization.mesh.Cell;
import hps.internal.discretization.spectral.Gauss;
import hps.internal.discretization.spectral.Kronecker;
import hps.internal.discretization.spectral.Quadrature;
import hps.internal.discretization.spectral.ReferenceLeaf;
import hps.internal.discretization.tangent.ModelChange;
import hps.internal.discretization.tangent.Tangent;
import hps.internal.input.formula.SamplePoints;
import hps.internal.input.model.Equation;
import hps.internal.input.model.OperatorIdentity;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.Pointwise;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Makes an operator that constants solve invertible, by adding on one leaf a multiple of the
 * solution's mean over that leaf. If the data balance, that mean comes out as zero and the term
 * does nothing. If not, it takes up their imbalance.
 */
public final class MeanPin {
  private final Matrix toMean;
  private final Matrix stiffness;
  private final double area;
  private final ReferenceLeaf reference;

  MeanPin(Equation equation, ElementMap shape, int q) {
    Quadrature gauss = Gauss.rule(q);
    Matrix jacobian =
        Pointwise.expanded(shape.metric(gauss.nodes(), gauss.nodes()).determinant(), q * q);
    Matrix weights =
        Matrix.of(
            1, q * q, (i, k) -> gauss.weights()[k % q] * gauss.weights()[k / q] * jacobian.abs(k));
    area = Arrays.stream(weights.data()).sum();
    toMean = weights.scaled(1 / area);
    stiffness = Projection.sample(equation.c11(), siteOfStiffness(shape));
    reference = ReferenceLeaf.of(q);
  }

  /** The leaf that has the term, or null if the operator needs none. */
  public static @Nullable Cell leafOf(Discretization d) {
    return !d.openBoundary() && OperatorIdentity.annihilatesConstants(d.operator())
        ? d.mesh().firstLeaf()
        : null;
  }

  /** Adds it to a leaf's equations, which have been multiplied by a weight. */
  void addTo(CollocationRows rows, Matrix weight) {
    int q = rows.q();
    double[] factor =
        Pointwise.expanded(Pointwise.times(weight, stiffness), q * q).part(rows.part());
    for (int node = 0; node < q * q; node++) {
      rows.addColumn(
          node % q + 1, node / q + 1, Matrix.column(factor).scaled(toMean.re(node) / area).data());
    }
  }

  /**
   * For each of some nodal columns, the term's integral: how much more their data put in than they
   * take out.
   */
  public Matrix imbalance(Matrix nodal) {
    return Pointwise.times(mean(nodal), stiffness);
  }

  /** A row. */
  public Matrix mean(Matrix nodal) {
    return toMean.times(Kronecker.apply(reference.inside(), reference.inside(), nodal));
  }

  /** A load, or null for none, less the term for some nodal columns. */
  public Matrix from(@Nullable Matrix load, Matrix nodal) {
    return Matrix.of(toMean.size(), 1, (k, j) -> -1 / area).times(imbalance(nodal)).plus(load);
  }

  /** The term's relative change. */
  Tangent relativeTangent(ModelChange model, Equation equation, ElementMap shape) {
    return model.of(equation.c11(), siteOfStiffness(shape)).times(Pointwise.reciprocal(stiffness));
  }

  private static SamplePoints siteOfStiffness(ElementMap shape) {
    return shape.medium(new double[] {0.137}, new double[] {-0.291});
  }
}
