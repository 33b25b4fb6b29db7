package hps.internal.discretization.load;

import hps.internal.discretization.geometry.Chart;
import hps.internal.discretization.geometry.ElementMap;
import hps.internal.discretization.geometry.VectorField;
import hps.internal.discretization.leaf.LeafBoundary;
import hps.internal.discretization.leaf.LeafBoundary.Traces;
import hps.internal.discretization.leaf.MediumTangent;
import hps.internal.discretization.leaf.SideMetric;
import hps.internal.discretization.mesh.SideNeighbours;
import hps.internal.discretization.spectral.Gauss;
import hps.internal.discretization.spectral.Quadrature;
import hps.internal.discretization.spectral.ReferenceLeaf;
import hps.internal.discretization.tangent.ModelChange;
import hps.internal.discretization.tangent.Tangent;
import hps.internal.input.formula.SamplePoints;
import hps.internal.input.model.RectangleSide;
import hps.internal.input.shape.Vec;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.Pointwise;

/** Projects a Green's function on a leaf's side, or on half of it, by a graded rule. */
final class SideRule {
  /** From this many half-widths away, samples at the Gauss nodes are as good as a projection. */
  static final double FAR = 1.5;

  private final LeafBoundary boundary;
  private final RectangleSide side;
  private final double half;
  private final double[] nodes;
  private final SamplePoints sites;
  private final VectorField direction;
  private final Matrix projection;

  SideRule(
      LeafBoundary boundary,
      RectangleSide side,
      int part,
      ClosestPoint approach,
      GreensFunction.Pole pole) {
    this.boundary = boundary;
    this.side = side;
    int q = boundary.order();
    int axis = side.axis();
    ElementMap shape = boundary.shape();
    half = part == SideNeighbours.WHOLE ? 1 : 0.5;
    double middle = part == SideNeighbours.WHOLE ? 0 : part - 0.5;
    double along = (approach.along(1 - axis) - middle) / half;
    double off =
        (approach.along(axis) - side.sign()) * shape.halfLength(axis) / shape.halfLength(1 - axis);
    double distance = Math.hypot(off / half, along - ClosestPoint.clamp(along));
    if (!(shape.chart() instanceof Chart)) {
      Vec source = new Vec(pole.x(), pole.y());
      along = (ClosestPoint.alongSide(shape, side, source) - middle) / half;
      double[] foot = {middle + half * ClosestPoint.clamp(along)};
      distance =
          ClosestPoint.distance(shape, side, foot[0], source)
              / (half * SideMetric.of(shape, side, foot).length().abs(0));
    }
    // A source on the side itself leaves bounded or logarithmic data, which cancel badly up close.
    Quadrature rule =
        distance > FAR
            ? Gauss.rule(q)
            : Quadrature.graded(ClosestPoint.clamp(along), distance < 1e-11 ? 1e-6 : distance, q);
    nodes = Matrix.of(rule.nodes().length, 1, (k, j) -> middle + half * rule.nodes()[k]).data();
    sites = side.at(nodes, shape::positions);
    direction = boundary.fluxDirection(side, nodes);
    projection = rule.projection(q);
  }

  /** The value, and the flux for a diffusion that is given at the side's Gauss nodes. */
  Traces traces(GreensFunction green, Matrix diffusion) {
    GreensFunction.Derivatives field = green.at(sites, 1);
    Matrix flux = direction.dot(field.gradient()).scaled(half);
    return new Traces(
        projection.times(field.value()),
        projection.times(Pointwise.times(flux, atNodes(diffusion))));
  }

  /** The tangent of that flux, for a Green's function that stays as it is. */
  Tangent fluxTangent(
      GreensFunction green, Matrix diffusion, ModelChange model, MediumTangent change) {
    if (change.principal().isEmpty()) {
      return Tangent.ZERO;
    }
    VectorField gradient = green.at(sites, 1).gradient();
    return change
        .exponentOn(side)
        .times(boundary.diffusion(side))
        .under(interpolation())
        .times(direction.dot(gradient))
        .plus(boundary.fluxDirectionTangent(model, side, nodes, gradient).times(atNodes(diffusion)))
        .under(projection.scaled(half));
  }

  private Matrix atNodes(Matrix values) {
    return Pointwise.isConstant(values) ? values : interpolation().times(values);
  }

  private Matrix interpolation() {
    return ReferenceLeaf.of(boundary.order()).inner().at(nodes);
  }
}
