package hps.internal.discretization.leaf;

import hps.internal.discretization.geometry.ElementMap;
import hps.internal.discretization.geometry.Projection;
import hps.internal.discretization.spectral.Gauss;
import hps.internal.discretization.spectral.Kronecker;
import hps.internal.discretization.spectral.Quadrature;
import hps.internal.discretization.spectral.ReferenceLeaf;
import hps.internal.discretization.tangent.ModelChange;
import hps.internal.discretization.tangent.Tangent;
import hps.internal.input.formula.SamplePoints;
import hps.internal.input.model.Equation;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.Pointwise;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Makes an operator that constants solve invertible, by adding on one leaf a multiple of the
 * solution's mean over that leaf. If the data balance, that mean comes out as zero and the term
 * does nothing. If not, it takes up their imbalance.
 */
public final class MeanPin {
  private final Matrix toMean;
  private final Matrix stiffness;
  private final double volume;
  private final List<Matrix> inside;

  /**
   * In the plane or in space.
   *
   * @param weights a row, of the quadrature on the leaf's Gauss nodes
   * @param stiffness the term's integral for a mean of 1
   */
  public MeanPin(Matrix weights, Matrix stiffness, int order, int dimension) {
    volume = Arrays.stream(weights.data()).sum();
    toMean = weights.scaled(1 / volume);
    this.stiffness = stiffness;
    inside = Collections.nCopies(dimension, ReferenceLeaf.of(order).inside());
  }

  static MeanPin of(Equation equation, ElementMap shape, int q) {
    Quadrature gauss = Gauss.rule(q);
    Matrix jacobian =
        Pointwise.expanded(shape.metric(gauss.nodes(), gauss.nodes()).determinant(), q * q);
    Matrix weights =
        Matrix.of(
            1, q * q, (i, k) -> gauss.weights()[k % q] * gauss.weights()[k / q] * jacobian.abs(k));
    return new MeanPin(weights, Projection.sample(equation.c11(), siteOfStiffness(shape)), q, 2);
  }

  /** A row that takes the values at the Gauss nodes to the term, which is the same at each. */
  public Matrix row() {
    return Pointwise.times(toMean, stiffness).scaled(1 / volume);
  }

  /** Adds it to a leaf's equations, which have been multiplied by a weight. */
  void addTo(CollocationRows rows, Matrix weight) {
    int q = rows.q();
    double[] factor =
        Pointwise.expanded(Pointwise.times(weight, stiffness), q * q).part(rows.part());
    for (int node = 0; node < q * q; node++) {
      rows.addColumn(
          node % q + 1,
          node / q + 1,
          Matrix.column(factor).scaled(toMean.re(node) / volume).data());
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
    return toMean.times(Kronecker.apply(inside, nodal));
  }

  /** A load, or null for none, less the term for some nodal columns. */
  public Matrix from(@Nullable Matrix load, Matrix nodal) {
    return Matrix.of(toMean.size(), 1, (k, j) -> -1 / volume).times(imbalance(nodal)).plus(load);
  }

  /** The term's relative change. */
  Tangent relativeTangent(ModelChange model, Equation equation, ElementMap shape) {
    return model.of(equation.c11(), siteOfStiffness(shape)).times(Pointwise.reciprocal(stiffness));
  }

  private static SamplePoints siteOfStiffness(ElementMap shape) {
    return shape.medium(new double[] {0.137}, new double[] {-0.291});
  }
}
