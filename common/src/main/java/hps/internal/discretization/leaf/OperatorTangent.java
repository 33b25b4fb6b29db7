package hps.internal.discretization.leaf;

import hps.internal.discretization.geometry.ElementMap;
import hps.internal.discretization.geometry.Metric;
import hps.internal.discretization.spectral.Gauss;
import hps.internal.discretization.spectral.ReferenceLeaf;
import hps.internal.discretization.tangent.ModelChange;
import hps.internal.discretization.tangent.Tangent;
import hps.internal.discretization.tangent.TangentBlocks;
import hps.internal.input.model.Operator;
import hps.internal.input.model.RectangleSide;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.Pointwise;
import org.jspecify.annotations.Nullable;

/**
 * What a change of the medium does to a leaf's equations, fluxes and walls, for a field that stays.
 */
public final class OperatorTangent {
  private final ModelChange model;
  private final Operator operator;
  private final LeafBoundary boundary;
  private final MediumTangent medium;
  private final Matrix nodal;
  private final ElementMap shape;
  private final int q;
  private final Metric metric;

  /** Null unless the diffusion changes on a leaf that would then be in conservative form. */
  private final @Nullable ConservativeForm form;

  private LeafBoundary.@Nullable Traces traces;

  public OperatorTangent(
      ModelChange model,
      Discretization discretization,
      LeafBoundary boundary,
      MediumTangent medium,
      Matrix nodal) {
    this.model = model;
    this.boundary = boundary;
    this.medium = medium;
    this.nodal = nodal;
    operator = discretization.operator();
    shape = boundary.shape();
    q = boundary.order();
    metric = shape.metric(Gauss.rule(q).nodes(), Gauss.rule(q).nodes());
    form =
        medium.exponent().isZero() || !discretization.isConservative()
            ? null
            : new ConservativeForm(operator, shape, q, diffusion());
  }

  private Matrix diffusion() {
    return LeafDiffusion.onLeaf(operator, operator.equation().diffusion(), shape, q).inside();
  }

  /** Adds minus that effect to the data, from their first column on. */
  public void addTo(DataTangent data) {
    data.addLoad(0, equations().scaled(-1));
    MeanPin pin = boundary.pin();
    if (pin != null) {
      data.addLoad(
          0, pin.relativeTangent(model, operator.equation(), shape).times(pin.from(null, nodal)));
    }
    TangentBlocks fluxes = new TangentBlocks(4 * q, nodal.cols());
    for (RectangleSide side : RectangleSide.ALL) {
      if (boundary.isCollapsed(side) && form != null) {
        Matrix ofFlux =
            boundary.wall(side).apply(Matrix.zeros(q, 1, false), Matrix.of(q, 1, (k, j) -> 1));
        data.addOnWall(side.index(), 0, flux(side).times(ofFlux.scaled(-1)));
      } else if (!boundary.isCollapsed(side)) {
        Tangent flux = flux(side);
        BoundaryRows wall = boundary.wall(side);
        if (wall == null) {
          fluxes.add(side.index() * q, 0, flux);
        } else {
          data.addOnWall(
              side.index(),
              0,
              wall.tangent(
                      model,
                      operator.conditions(),
                      () -> traces(side),
                      flux,
                      medium.exponentOn(side))
                  .scaled(-1));
        }
      }
    }
    Tangent onSides = fluxes.sum();
    if (!onSides.isZero()) {
      Matrix same = Matrix.identity(4 * q);
      data.addFluxes(
          0,
          boundary.isPlain()
              ? onSides
              : onSides.under(boundary.onEdges(new LeafBoundary.Traces(same, same)).fluxes()));
    }
  }

  private Tangent equations() {
    Tangent sum = Tangent.ZERO;
    for (MediumTangent.CoefficientTangent term : form == null ? medium.terms() : medium.lower()) {
      sum = sum.plus(term.change().times(applied(term.unit())));
    }
    if (form == null) {
      return sum;
    }
    if (operator.domain().axisymmetric()) {
      sum =
          sum.plus(
              medium
                  .exponent()
                  .times(PdeCoefficients.driftFromTheAxis(diffusion(), shape, metric, q).x())
                  .times(applied(MediumTangent.DRIFT_X)));
    }
    ReferenceLeaf reference = ReferenceLeaf.of(q);
    for (int axis = 0; axis < 2; axis++) {
      sum =
          sum.minus(
              form.ofFluxTangent(
                      axis,
                      medium.exponent(),
                      nodal,
                      reference.inner().derivative(),
                      reference.highestBend())
                  .times(Pointwise.reciprocal(form.weight())));
    }
    return sum;
  }

  private Matrix applied(PdeCoefficients unit) {
    if (unit.differentialOrder() == 0) {
      return Pointwise.times(ReferenceLeaf.of(q).insideValues(nodal), unit.c());
    }
    return LeafCoefficients.of(
            unit,
            operator.domain().axisymmetric() && unit.differentialOrder() == 2,
            shape,
            metric,
            q)
        .equations(nodal);
  }

  private Tangent flux(RectangleSide side) {
    ReferenceLeaf reference = ReferenceLeaf.of(q);
    if (form != null) {
      int end = side.end();
      return form.ofFluxTangent(
          side.axis(),
          medium.exponent(),
          nodal,
          reference.outwardEnds().rowRange(end, end + 1),
          reference.highestSlopeOutward().rowRange(end, end + 1));
    }
    if (!medium.exponent().isZero() || medium.principal().isEmpty()) {
      return medium.exponentOn(side).times(() -> traces(side).fluxes());
    }
    double[] nodes = Gauss.rule(q).nodes();
    SideMetric geometry = SideMetric.of(shape, side, nodes);
    boolean conormalOnly = boundary.isConormalOnly(side);
    return geometry
        .conormalTangent(
            model, operator.equation(), shape, side, nodes, conormalOnly, geometry.along())
        .times(
            () ->
                boundary.onSide(
                    reference
                        .slopesFromInside(nodal)
                        .minus(
                            conormalOnly
                                ? null
                                : reference.slopesOfSides(reference.sideValues(nodal))),
                    side));
  }

  private LeafBoundary.Traces traces(RectangleSide side) {
    traces = traces == null ? boundary.traces(nodal) : traces;
    return new LeafBoundary.Traces(
        boundary.onSide(traces.values(), side), boundary.onSide(traces.fluxes(), side));
  }

  /**
   * The data that a field leaves unsatisfied on a leaf. Only their change between near problems has
   * a meaning.
   */
  public static LeafRightHandSide defect(
      Discretization discretization, LeafBoundary boundary, Matrix nodal, LeafRightHandSide data) {
    MeanPin pin = boundary.pin();
    Matrix load = pin == null ? data.load() : pin.from(data.load(), nodal);
    ConservativeForm form = boundary.form();
    Matrix residual =
        form == null
            ? LeafCoefficients.onLeaf(discretization.operator(), boundary.shape(), boundary.order())
                .equations(nodal)
                .minus(load)
            : Pointwise.times(form.residual(nodal, load), Pointwise.reciprocal(form.weight()));
    return defect(boundary, residual, nodal, data);
  }

  /** The same in the plane or in space, from the residual of the leaf's equations. */
  public static LeafRightHandSide defect(
      LeafSides boundary, Matrix residual, Matrix nodal, LeafRightHandSide data) {
    LeafBoundary.Traces sides = boundary.traces(nodal);
    LeafBoundary.Traces edges = boundary.onEdges(sides);
    return new LeafRightHandSide(
        residual.scaled(-1),
        boundary.onWalls(sides).scaled(-1).plus(data.walls()),
        boundary.incoming(edges).plus(data.knownIncoming()),
        boundary.outgoing(edges).plus(data.knownOutgoing()));
  }
}
