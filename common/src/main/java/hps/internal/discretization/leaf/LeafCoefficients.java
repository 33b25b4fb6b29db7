package hps.internal.discretization.leaf;

import static hps.internal.numerics.dense.Pointwise.isConstant;
import static hps.internal.numerics.dense.Pointwise.isZero;

import hps.internal.discretization.geometry.ElementMap;
import hps.internal.discretization.geometry.Metric;
import hps.internal.discretization.geometry.VectorField;
import hps.internal.discretization.spectral.Gauss;
import hps.internal.discretization.spectral.Kronecker;
import hps.internal.discretization.spectral.ReferenceLeaf;
import hps.internal.input.model.Operator;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.Pointwise;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The operator in a leaf's reference coordinates, at its Gauss nodes: minus the second-order terms
 * (the mixed one twice), plus the others. Each coefficient is a column, or a constant.
 */
public record LeafCoefficients(
    int order, Matrix xiXi, Matrix xiEta, Matrix etaEta, Matrix xi, Matrix eta, Matrix c) {

  public static LeafCoefficients onLeaf(Operator operator, ElementMap shape, int order) {
    double[] nodes = Gauss.rule(order).nodes();
    Metric metric = shape.metric(nodes, nodes);
    return of(
        PdeCoefficients.onLeaf(operator, shape, metric, order),
        operator.domain().axisymmetric(),
        shape,
        metric,
        order);
  }

  /** From the coefficients in the plane, in which it is linear node by node. */
  static LeafCoefficients of(
      PdeCoefficients plane, boolean axisymmetric, ElementMap shape, Metric metric, int order) {
    PdeCoefficients medium = plane;
    if (axisymmetric) {
      medium =
          medium.withDrift(PdeCoefficients.driftFromTheAxis(medium.c11(), shape, metric, order));
    }
    VectorField gradXi = metric.gradient(0);
    VectorField gradEta = metric.gradient(1);
    Matrix xiXi = gradXi.dot(medium.principalTimes(gradXi));
    Matrix xiEta = gradXi.dot(medium.principalTimes(gradEta));
    Matrix etaEta = gradEta.dot(medium.principalTimes(gradEta));
    VectorField drift =
        medium
            .drift()
            .plus(metric.byXiXi().times(xiXi))
            .plus(metric.byXiEta().times(xiEta).times(2))
            .plus(metric.byEtaEta().times(etaEta));
    return new LeafCoefficients(
        order, xiXi, xiEta, etaEta, drift.dot(gradXi), drift.dot(gradEta), medium.c());
  }

  List<Matrix> coefficients() {
    return List.of(xiXi, xiEta, etaEta, xi, eta, c);
  }

  /** Whether only c varies, and no term couples the two axes. */
  boolean isSeparableButForC() {
    return isConstant(xiXi) && isConstant(etaEta) && isZero(xiEta) && isZero(xi) && isZero(eta);
  }

  /** The operator applied to nodal columns, at the Gauss nodes. */
  public Matrix apply(Matrix nodal) {
    ReferenceLeaf leaf = ReferenceLeaf.of(order);
    Matrix[] derivative = {leaf.inside(), leaf.first(), leaf.second()};
    int[] byXi = {2, 1, 0, 1, 0, 0};
    int[] byEta = {0, 1, 2, 0, 1, 0};
    double[] factor = {-1, -2, -1, 1, 1, 1};
    List<Matrix> coefficients = coefficients();
    Matrix result = null;
    for (int term = 0; term < factor.length; term++) {
      if (!isZero(coefficients.get(term))) {
        Matrix values =
            byXi[term] + byEta[term] == 0
                ? leaf.insideValues(nodal)
                : Kronecker.apply(derivative[byXi[term]], derivative[byEta[term]], nodal);
        result =
            Matrix.sum(
                result, Pointwise.times(values, coefficients.get(term).scaled(factor[term])));
      }
    }
    return result == null ? Matrix.zeros(order * order, nodal.cols(), false) : result;
  }

  /** The left-hand sides of the leaf's own equations. */
  Matrix equations(Matrix nodal) {
    return apply(nodal).minus(leftToFluxes(nodal));
  }

  /**
   * The part of {@link #apply} that the leaf's equations leave to the fluxes, or null if there is
   * no mixed term. It is no defect, although the polynomial does not satisfy the equation by that
   * much.
   */
  public @Nullable Matrix leftToFluxes(Matrix nodal) {
    if (isZero(xiEta)) {
      return null;
    }
    ReferenceLeaf leaf = ReferenceLeaf.of(order);
    Matrix full = leaf.first();
    Matrix rest = full.minus(leaf.inner().derivative().times(leaf.inside()));
    return Pointwise.times(
        Kronecker.apply(full, rest, nodal).plus(Kronecker.apply(rest, full, nodal)),
        xiEta.scaled(-1));
  }
}
