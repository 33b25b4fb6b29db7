package hps.internal.leaf;

import static hps.internal.dense.Pointwise.product;

import hps.internal.dense.Matrix;
import hps.internal.dense.Pointwise;
import hps.internal.formula.Sites;
import hps.internal.geometry.Metric;
import hps.internal.geometry.Projection;
import hps.internal.geometry.Shape;
import hps.internal.geometry.Vectors;
import hps.internal.model.Equation;

/**
 * The geometry at some points along one side of a leaf.
 *
 * @param normal outward, with the length of the side per unit of its reference coordinate
 * @param outward the factor of the outward reference derivative in normal . grad u
 * @param tangential the factor of the derivative along the side
 * @param across with {@code along}, the gradients of the two reference coordinates
 */
public record SideMetric(
    Vectors normal, Matrix outward, Matrix tangential, Vectors across, Vectors along) {
  private static final double INSIDE = 1 - 1e-6;

  public static SideMetric of(Shape shape, int side, double[] along) {
    int axis = side / 2;
    double sign = side % 2 == 0 ? -1 : 1;
    double[] across = {sign};
    Metric metric = axis == 0 ? shape.metric(across, along) : shape.metric(along, across);
    Vectors normal =
        metric.by(1 - axis).turned().times((2 * axis - 1) * sign * shape.chart().orientation());
    return new SideMetric(
        normal,
        product(normal.dot(metric.gradient(axis)), Matrix.column(sign)),
        normal.dot(metric.gradient(1 - axis)),
        metric.gradient(axis),
        metric.gradient(1 - axis));
  }

  /** The conormal, scaled to have the normal's outward factor. */
  Vectors conormal(Equation equation, Shape shape, int side, double[] nodes, boolean onTheSide) {
    boolean diagonal = equation.c12().isZero();
    if (diagonal
        && (shape.chart().isBox()
            || equation.diffusion() != null
            || equation.c11().sameAs(equation.c22()))) {
      return normal;
    }
    // Coefficients that may jump or be singular on the side are read just inside it.
    double[] inside = {(side % 2 == 0 ? -1 : 1) * (onTheSide ? 1 : INSIDE)};
    Sites sites = side < 2 ? shape.medium(inside, nodes) : shape.medium(nodes, inside);
    Vectors conormal =
        new Medium(
                Projection.sample(equation.c11(), sites),
                Projection.sample(equation.c12(), sites),
                Projection.sample(equation.c22(), sites),
                Vectors.ZERO,
                Pointwise.ZERO)
            .principalTimes(normal);
    return conormal.times(product(normal.dot(across), Pointwise.reciprocal(conormal.dot(across))));
  }

  public Matrix length() {
    return Pointwise.sqrt(normal.dot(normal));
  }

  /** Where boundary formulas are read: beyond the domain, at the nearest place on its edge. */
  public Sites sites(Shape shape, int side, double[] along) {
    double[] across = {side % 2 == 0 ? -1 : 1};
    Sites points = side < 2 ? shape.medium(across, along) : shape.medium(along, across);
    double[][] values = new double[4][along.length];
    for (int k = 0; k < along.length; k++) {
      double nx = Pointwise.at(normal.x(), k).real();
      double ny = Pointwise.at(normal.y(), k).real();
      values[0][k] = points.x(k);
      values[1][k] = points.y(k);
      values[2][k] = nx / Math.hypot(nx, ny);
      values[3][k] = ny / Math.hypot(nx, ny);
    }
    return Sites.onBoundary(values[0], values[1], values[2], values[3]);
  }
}
