package hps.internal.discretization.load;

import hps.internal.discretization.geometry.Chart;
import hps.internal.discretization.geometry.ElementMap;
import hps.internal.discretization.geometry.VectorField;
import hps.internal.discretization.leaf.BoundaryRows;
import hps.internal.discretization.leaf.LeafBoundary;
import hps.internal.discretization.leaf.LeafBoundary.OpenEdge;
import hps.internal.discretization.leaf.LeafBoundary.Traces;
import hps.internal.discretization.leaf.PdeCoefficients;
import hps.internal.discretization.leaf.SideMetric;
import hps.internal.discretization.load.SourcePatch.Member;
import hps.internal.discretization.mesh.SideNeighbours;
import hps.internal.discretization.spectral.Gauss;
import hps.internal.discretization.spectral.Kronecker;
import hps.internal.discretization.spectral.LagrangeBasis;
import hps.internal.discretization.spectral.Quadrature;
import hps.internal.discretization.spectral.ReferenceLeaf;
import hps.internal.input.formula.SamplePoints;
import hps.internal.input.model.RectangleSide;
import hps.internal.input.shape.Vec;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.Pointwise;
import org.jspecify.annotations.Nullable;

/**
 * A Green's function on one leaf of its patch, and the data that it leaves to the remainder. Those
 * are nearly singular, so they are projected with rules graded toward the source, not sampled.
 */
public final class SourceSingularity {
  /** From this many half-widths away, samples at the Gauss nodes are as good as a projection. */
  private static final double FAR = 1.5;

  /** A load that is singular only in its derivatives needs no finer pieces than this. */
  private static final double FINEST_FOR_LOAD = 0.06;

  private final int column;
  private final GreensFunction green;
  private final Member member;

  SourceSingularity(int column, GreensFunction unmoved, Member member) {
    this.column = column;
    this.green = unmoved.moved(member.motion());
    this.member = member;
  }

  /** The case that it belongs to. */
  public int column() {
    return column;
  }

  public GreensFunction green() {
    return green;
  }

  /** (A0 - A) G at the Gauss nodes, or null if the medium is the frozen one. */
  @Nullable Matrix load(ElementMap shape, PdeCoefficients medium, int q) {
    boolean ring = green.radiation() == Radiation.RING;
    int highest = Math.max(ring ? 1 : -1, green.excessOver(medium).differentialOrder());
    if (highest < 0) {
      return null;
    }
    Quadrature[] rules = new Quadrature[2];
    for (int axis = 0; axis < 2; axis++) {
      double distance = member.approach().distance() / shape.halfLength(axis);
      double finest = Math.max(distance, highest == 0 ? FINEST_FOR_LOAD : FINEST_FOR_LOAD / 27);
      rules[axis] =
          distance > FAR / 2
              ? Gauss.rule(q)
              : Quadrature.graded(ClosestPoint.clamp(member.approach().along(axis)), finest, q);
    }
    LagrangeBasis gauss = ReferenceLeaf.of(q).inner();
    PdeCoefficients excess =
        green
            .excessOver(medium)
            .interpolated(gauss.at(rules[0].nodes()), gauss.at(rules[1].nodes()));
    SamplePoints sites = shape.positions(rules[0].nodes(), rules[1].nodes());
    if (ring) {
      Matrix c11 = Pointwise.minus(green.medium().coefficients().c11(), excess.c11());
      excess =
          excess.withDrift(
              new VectorField(
                  Pointwise.times(c11, GreensFunction.overRadius(sites)), Pointwise.ZERO));
    }
    Matrix values = green.under(excess, sites);
    return Kronecker.apply(rules[0].projection(q), rules[1].projection(q), values);
  }

  /** What the wall on a side must give the remainder for the whole field to give it zero. */
  Matrix wallData(LeafBoundary boundary, RectangleSide side, BoundaryRows wall) {
    Traces traces = traces(boundary, side, SideNeighbours.WHOLE, boundary.diffusion(side));
    return wall.apply(traces.values(), traces.fluxes()).scaled(-1);
  }

  /**
   * The value and flux on an open edge that are not the remainder's, or null for none. Inside the
   * patch the edges carry the remainder, and only a jump in the diffusion leaves a flux.
   */
  @Nullable Traces onEdge(LeafBoundary boundary, OpenEdge edge, boolean divergenceForm) {
    Matrix diffusion = boundary.diffusion(edge.side());
    boolean inner = member.innerEdges().contains(edge.contact().edge());
    if (inner) {
      diffusion = Pointwise.minus(diffusion, green.medium().coefficients().c11());
      if (!divergenceForm || Pointwise.isZero(diffusion)) {
        return null;
      }
    }
    Traces traces = traces(boundary, edge.side(), edge.contact().part(), diffusion);
    return new Traces(
        edge.toEdge(traces.values().scaled(inner ? 0 : 1)), edge.toEdge(traces.fluxes()));
  }

  private Traces traces(LeafBoundary boundary, RectangleSide side, int part, Matrix diffusion) {
    int q = boundary.order();
    int axis = side.axis();
    ElementMap shape = boundary.shape();
    double half = part == SideNeighbours.WHOLE ? 1 : 0.5;
    double middle = part == SideNeighbours.WHOLE ? 0 : part - 0.5;
    double sign = side.sign();
    double along = (member.approach().along(1 - axis) - middle) / half;
    double off =
        (member.approach().along(axis) - sign)
            * shape.halfLength(axis)
            / shape.halfLength(1 - axis);
    double distance = Math.hypot(off / half, along - ClosestPoint.clamp(along));
    if (!(shape.chart() instanceof Chart)) {
      Vec source = new Vec(green.poles().get(0).x(), green.poles().get(0).y());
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
    double[] nodes =
        Matrix.of(rule.nodes().length, 1, (k, j) -> middle + half * rule.nodes()[k]).data();
    SamplePoints sites = side.at(nodes, shape::positions);
    GreensFunction.Derivatives field = green.at(sites, 1);
    Matrix flux = boundary.fluxDirection(side, nodes).dot(field.gradient()).scaled(half);
    Matrix factor =
        Pointwise.isConstant(diffusion)
            ? diffusion
            : ReferenceLeaf.of(q).inner().at(nodes).times(diffusion);
    Matrix projection = rule.projection(q);
    return new Traces(
        projection.times(field.value()), projection.times(Pointwise.times(flux, factor)));
  }
}
