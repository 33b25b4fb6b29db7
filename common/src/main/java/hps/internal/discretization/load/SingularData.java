package hps.internal.discretization.load;

import hps.internal.discretization.geometry.ElementMap;
import hps.internal.discretization.geometry.VectorField;
import hps.internal.discretization.leaf.DataTangent;
import hps.internal.discretization.leaf.LeafBoundary;
import hps.internal.discretization.leaf.LeafBoundary.OpenEdge;
import hps.internal.discretization.leaf.LeafBoundary.Traces;
import hps.internal.discretization.leaf.LeafRightHandSide;
import hps.internal.discretization.leaf.MediumTangent;
import hps.internal.discretization.leaf.PdeCoefficients;
import hps.internal.discretization.load.SourcePatch.Member;
import hps.internal.discretization.mesh.SideNeighbours;
import hps.internal.discretization.spectral.Gauss;
import hps.internal.discretization.spectral.Kronecker;
import hps.internal.discretization.spectral.Quadrature;
import hps.internal.discretization.spectral.ReferenceLeaf;
import hps.internal.discretization.tangent.ModelChange;
import hps.internal.discretization.tangent.Tangent;
import hps.internal.input.formula.SamplePoints;
import hps.internal.input.model.Equation;
import hps.internal.input.model.Operator;
import hps.internal.input.model.RectangleSide;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.Pointwise;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The data that a Green's function leaves to the remainder on one leaf. They are nearly singular,
 * so they are projected with rules graded toward the source, not sampled.
 */
final class SingularData {
  /** A load that is singular only in its derivatives needs no finer pieces than this. */
  private static final double FINEST_FOR_LOAD = 0.06;

  /** A tensor rule on the leaf, with the matrices to its nodes and back for each axis. */
  private record AreaRule(
      SamplePoints sites, List<Matrix> interpolation, List<Matrix> projection) {}

  private final Operator operator;
  private final LeafBoundary boundary;
  private final PdeCoefficients medium;
  private final Member member;
  private final GreensFunction own;
  private final Map<List<Integer>, SideRule> sideRules = new HashMap<>();
  private @Nullable AreaRule areaRule;

  SingularData(
      Operator operator, LeafBoundary boundary, PdeCoefficients medium, SourceSingularity source) {
    this.operator = operator;
    this.boundary = boundary;
    this.medium = medium;
    member = source.member();
    own = source.green();
  }

  /** One column, for the source's Green's function or one close to it. */
  LeafRightHandSide of(GreensFunction green) {
    int q = boundary.order();
    LeafColumns walls = new LeafColumns(4 * q, 1);
    for (RectangleSide side : walls()) {
      Traces traces = rule(side, SideNeighbours.WHOLE).traces(green, boundary.diffusion(side));
      walls.add(
          side.index() * q,
          0,
          boundary.wall(side).apply(traces.values(), traces.fluxes()).scaled(-1));
    }
    LeafColumns values = new LeafColumns(boundary.openEdges().size() * q, 1);
    LeafColumns fluxes = new LeafColumns(boundary.openEdges().size() * q, 1);
    for (int k = 0; k < boundary.openEdges().size(); k++) {
      OpenEdge edge = boundary.openEdges().get(k);
      Matrix diffusion = diffusion(edge, green);
      if (!Pointwise.isZero(diffusion)) {
        Traces traces = rule(edge.side(), edge.contact().part()).traces(green, diffusion);
        values.add(k * q, 0, isInner(edge) ? null : edge.toEdge(traces.values()));
        fluxes.add(k * q, 0, edge.toEdge(traces.fluxes()));
      }
    }
    Traces known = new Traces(values.orZeros(), fluxes.orZeros());
    return new LeafRightHandSide(
        load(green), walls.orNull(), boundary.incoming(known), boundary.outgoing(known));
  }

  /** Adds the tangent of those data, for a Green's function that stays as it is. */
  void addTangent(DataTangent data, int column, ModelChange model, MediumTangent change) {
    data.addLoad(column, loadTangent(change));
    for (RectangleSide side : walls()) {
      SideRule rule = rule(side, SideNeighbours.WHOLE);
      Matrix diffusion = boundary.diffusion(side);
      Tangent rows =
          boundary
              .wall(side)
              .tangent(
                  model,
                  operator.conditions(),
                  () -> rule.traces(own, diffusion),
                  rule.fluxTangent(own, diffusion, model, change),
                  change.exponentOn(side));
      data.addOnWall(side.index(), column, rows.scaled(-1));
    }
    for (int k = 0; k < boundary.openEdges().size() && !change.principal().isEmpty(); k++) {
      OpenEdge edge = boundary.openEdges().get(k);
      if (!isInner(edge) || isDivergenceForm()) {
        SideRule rule = rule(edge.side(), edge.contact().part());
        data.addFlux(
            boundary, k, column, rule.fluxTangent(own, diffusion(edge, own), model, change));
      }
    }
  }

  private List<RectangleSide> walls() {
    return RectangleSide.ALL.stream()
        .filter(side -> boundary.wall(side) != null && !boundary.isCollapsed(side))
        .toList();
  }

  private boolean isInner(OpenEdge edge) {
    return member.innerEdges().contains(edge.contact().edge());
  }

  private boolean isDivergenceForm() {
    return operator.equation().diffusion() != null;
  }

  /** Inside the patch the edges carry the remainder, and only a jump leaves a flux there. */
  private Matrix diffusion(OpenEdge edge, GreensFunction green) {
    Matrix whole = boundary.diffusion(edge.side());
    if (!isInner(edge)) {
      return whole;
    }
    return isDivergenceForm()
        ? Pointwise.minus(whole, green.medium().coefficients().c11())
        : Pointwise.ZERO;
  }

  /** (A0 - A) G at the Gauss nodes, or null if the medium is the frozen one. */
  private @Nullable Matrix load(GreensFunction green) {
    PdeCoefficients excess = green.excessOver(medium);
    if (!isRing() && excess.differentialOrder() < 0) {
      return null;
    }
    AreaRule rule = areaRule();
    excess = excess.interpolated(rule.interpolation.get(0), rule.interpolation.get(1));
    if (isRing()) {
      excess = withRing(excess, Pointwise.minus(green.medium().coefficients().c11(), excess.c11()));
    }
    return Kronecker.apply(
        rule.projection.get(0), rule.projection.get(1), green.under(excess, rule.sites));
  }

  private Tangent loadTangent(MediumTangent change) {
    Tangent sum = Tangent.ZERO;
    for (MediumTangent.CoefficientTangent term : change.terms()) {
      AreaRule rule = areaRule();
      PdeCoefficients unit =
          isRing() ? withRing(term.unit(), term.unit().c11().scaled(-1)) : term.unit();
      sum =
          sum.plus(
              term.change()
                  .under(rule.interpolation.get(0), rule.interpolation.get(1))
                  .times(own.under(unit, rule.sites)));
    }
    return sum.isZero()
        ? sum
        : sum.under(areaRule().projection.get(0), areaRule().projection.get(1)).scaled(-1);
  }

  private boolean isRing() {
    return own.radiation() == Radiation.RING;
  }

  private PdeCoefficients withRing(PdeCoefficients coefficients, Matrix c11) {
    Matrix drift = Pointwise.product(c11, GreensFunction.overRadius(areaRule().sites));
    return coefficients.withDrift(new VectorField(drift, Pointwise.ZERO));
  }

  private AreaRule areaRule() {
    if (areaRule != null) {
      return areaRule;
    }
    // A grid's samples must not switch the rule, or the solution would have no derivative by them.
    Equation e = operator.equation();
    boolean strong =
        isRing()
            || own.excessOver(medium).differentialOrder() > 0
            || Stream.of(e.c11(), e.c12(), e.c22(), e.c1(), e.c2())
                .anyMatch(coefficient -> !coefficient.grids().isEmpty());
    int q = boundary.order();
    ElementMap shape = boundary.shape();
    List<Quadrature> rules = new ArrayList<>();
    for (int axis = 0; axis < 2; axis++) {
      double distance = member.approach().distance() / shape.halfLength(axis);
      double finest = Math.max(distance, strong ? FINEST_FOR_LOAD / 27 : FINEST_FOR_LOAD);
      rules.add(
          distance > SideRule.FAR / 2
              ? Gauss.rule(q)
              : Quadrature.graded(ClosestPoint.clamp(member.approach().along(axis)), finest, q));
    }
    areaRule =
        new AreaRule(
            shape.positions(rules.get(0).nodes(), rules.get(1).nodes()),
            rules.stream().map(rule -> ReferenceLeaf.of(q).inner().at(rule.nodes())).toList(),
            rules.stream().map(rule -> rule.projection(q)).toList());
    return areaRule;
  }

  private SideRule rule(RectangleSide side, int part) {
    return sideRules.computeIfAbsent(
        List.of(side.index(), part),
        key -> new SideRule(boundary, side, part, member.approach(), own.poles().get(0)));
  }
}
