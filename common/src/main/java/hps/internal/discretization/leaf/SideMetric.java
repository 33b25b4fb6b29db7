package hps.internal.discretization.leaf;

import static hps.internal.numerics.dense.Pointwise.product;

import hps.internal.discretization.geometry.ElementMap;
import hps.internal.discretization.geometry.Metric;
import hps.internal.discretization.geometry.Projection;
import hps.internal.discretization.geometry.VectorField;
import hps.internal.discretization.tangent.ModelChange;
import hps.internal.discretization.tangent.Tangent;
import hps.internal.input.formula.SamplePoints;
import hps.internal.input.model.Equation;
import hps.internal.input.model.RectangleSide;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.Pointwise;

/**
 * The geometry at some points along one side of a leaf.
 *
 * @param normal outward, with the length of the side per unit of its reference coordinate
 * @param outward the factor of the outward reference derivative in normal . grad u
 * @param tangential the factor of the derivative along the side
 * @param across with {@code along}, the gradients of the two reference coordinates
 */
public record SideMetric(
    VectorField normal, Matrix outward, Matrix tangential, VectorField across, VectorField along) {
  private static final double INSIDE = 1 - 1e-6;

  public static SideMetric of(ElementMap shape, RectangleSide side, double[] along) {
    int axis = side.axis();
    double sign = side.sign();
    Metric metric = side.at(along, shape::metric);
    VectorField normal =
        metric.by(1 - axis).turned().times((2 * axis - 1) * sign * shape.chart().orientation());
    VectorField across = metric.gradient(axis);
    VectorField tangential = metric.gradient(1 - axis);
    return new SideMetric(
        normal,
        product(normal.dot(across), Matrix.column(sign)),
        normal.dot(tangential),
        across,
        tangential);
  }

  /** The conormal, scaled to have the normal's outward factor. */
  VectorField conormal(
      Equation equation, ElementMap shape, RectangleSide side, double[] nodes, boolean onTheSide) {
    if (isNormalTheConormal(equation, shape)) {
      return normal;
    }
    VectorField conormal = flux(equation, conormalSites(shape, side, nodes, onTheSide));
    return conormal.times(product(normal.dot(across), Pointwise.reciprocal(conormal.dot(across))));
  }

  /** The tangent of the {@link #conormal}'s product with a vector that does not change. */
  Tangent conormalTangent(
      ModelChange model,
      Equation equation,
      ElementMap shape,
      RectangleSide side,
      double[] nodes,
      boolean onTheSide,
      VectorField vector) {
    if (isNormalTheConormal(equation, shape)) {
      return Tangent.ZERO;
    }
    SamplePoints sites = conormalSites(shape, side, nodes, onTheSide);
    VectorField flux = flux(equation, sites);
    Matrix inverse = Pointwise.reciprocal(flux.dot(across));
    VectorField byFlux =
        vector
            .plus(across.times(product(flux.dot(vector), inverse).scaled(-1)))
            .times(product(normal.dot(across), inverse));
    return MediumTangent.sampled(model, equation, sites).stream()
        .map(term -> term.change().times(term.unit().principalTimes(normal).dot(byFlux)))
        .reduce(Tangent.ZERO, Tangent::plus);
  }

  private static boolean isNormalTheConormal(Equation equation, ElementMap shape) {
    return equation.c12().isZero()
        && (shape.chart().isBox()
            || equation.diffusion() != null
            || equation.c11().sameAs(equation.c22()));
  }

  /** Coefficients that may jump or be singular on the side are read just inside it. */
  private static SamplePoints conormalSites(
      ElementMap shape, RectangleSide side, double[] nodes, boolean onTheSide) {
    return side.at(side.sign() * (onTheSide ? 1 : INSIDE), nodes, shape::medium);
  }

  private VectorField flux(Equation equation, SamplePoints sites) {
    return new PdeCoefficients(
            Projection.sample(equation.c11(), sites),
            Projection.sample(equation.c12(), sites),
            Projection.sample(equation.c22(), sites),
            VectorField.ZERO,
            Pointwise.ZERO)
        .principalTimes(normal);
  }

  public Matrix length() {
    return Pointwise.sqrt(normal.dot(normal));
  }

  /** Where boundary formulas are read: beyond the domain, at the nearest place on its edge. */
  public SamplePoints sites(ElementMap shape, RectangleSide side, double[] along) {
    SamplePoints points = side.at(along, shape::medium);
    double[][] values = new double[4][along.length];
    for (int k = 0; k < along.length; k++) {
      double nx = Pointwise.at(normal.x(), k).real();
      double ny = Pointwise.at(normal.y(), k).real();
      values[0][k] = points.x(k);
      values[1][k] = points.y(k);
      values[2][k] = nx / Math.hypot(nx, ny);
      values[3][k] = ny / Math.hypot(nx, ny);
    }
    return SamplePoints.onBoundary(values[0], values[1], values[2], values[3]).on(shape.branch());
  }
}
