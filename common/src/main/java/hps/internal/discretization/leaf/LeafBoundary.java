package hps.internal.discretization.leaf;

import hps.internal.discretization.geometry.ElementMap;
import hps.internal.discretization.geometry.VectorField;
import hps.internal.discretization.mesh.Cell;
import hps.internal.discretization.mesh.SideNeighbours;
import hps.internal.discretization.mesh.SideNeighbours.Neighbour;
import hps.internal.discretization.spectral.Gauss;
import hps.internal.discretization.spectral.ReferenceLeaf;
import hps.internal.discretization.tangent.ModelChange;
import hps.internal.discretization.tangent.Tangent;
import hps.internal.elimination.contract.MapKind;
import hps.internal.input.formula.Formula;
import hps.internal.input.model.BoundaryCondition;
import hps.internal.input.model.Equation;
import hps.internal.input.model.Operator;
import hps.internal.input.model.RectangleSide;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.MatrixBlocks;
import hps.internal.numerics.dense.Pointwise;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A leaf's four sides: the open edges on some, and the walls that close the others. Here the values
 * and fluxes on the sides become what the merges see, whatever the kind of map, the sizes of the
 * neighbours or the phase across a periodic side. A flux is per unit of the edge's reference
 * coordinate, so that a map's entries have one size at every level of refinement.
 */
public final class LeafBoundary implements LeafSides {
  /** Values and outward fluxes, on the sides or on the open edges, with a column for each case. */
  public record Traces(Matrix values, Matrix fluxes) {}

  /**
   * An open edge as this leaf sees it.
   *
   * @param phase the leaf's field over the edge's; not 1 on the max side of a Bloch problem
   */
  public record OpenEdge(RectangleSide side, Neighbour contact, Matrix phase, double impedance) {
    /** Takes the leaf's values at the edge's nodes to the edge's own, in its order. */
    public Matrix toEdge(Matrix rows) {
      return inOrder(Pointwise.times(rows, Pointwise.reciprocal(phase)));
    }

    Matrix fromEdge(Matrix rows) {
      return inOrder(Pointwise.times(rows, phase));
    }

    private Matrix inOrder(Matrix rows) {
      return contact.reversed()
          ? MatrixBlocks.gatherRows(
              rows, 1, IntStream.range(0, rows.rows()).map(k -> rows.rows() - 1 - k).toArray())
          : rows;
    }
  }

  private final Cell cell;
  private final ElementMap shape;
  private final MapKind kind;
  private final int q;
  private final ReferenceLeaf reference;
  private final List<OpenEdge> openEdges = new ArrayList<>(4);
  private final @Nullable BoundaryRows[] walls = new BoundaryRows[4];
  private final boolean[] conormalOnly = new boolean[4];
  private final List<RectangleSide> collapsed = new ArrayList<>(0);
  private final Operator operator;
  private final Equation equation;
  private final boolean pinned;
  private final Matrix diffusion;
  private final Matrix ofOutward;
  private final boolean conservative;
  private final Matrix innerDiffusion;
  private @Nullable ConservativeForm form;

  /**
   * The flux is the conormal one, whose slope along the side comes from inside the leaf, plus what
   * turns it back to the normal, whose slope comes from the side and so is equal in both leaves.
   */
  private final Matrix ofInnerSlope;

  private final Matrix ofSideSlope;

  public LeafBoundary(Discretization discretization, Cell cell) {
    this.cell = cell;
    shape = discretization.mesh().shape(cell);
    kind = discretization.kind();
    q = discretization.order();
    reference = ReferenceLeaf.of(q);
    operator = discretization.operator();
    equation = operator.equation();
    pinned = cell.equals(discretization.pinnedLeaf());
    Formula a = equation.diffusion();
    LeafDiffusion own =
        a == null ? null : LeafDiffusion.onLeaf(discretization.operator(), a, shape, q);
    diffusion = own == null ? Pointwise.ONE : own.onSides();
    // On a rectangle with a constant diffusion, the two forms are the same.
    conservative =
        discretization.isConservative()
            && !(shape.chart().isBox() && Pointwise.isConstant(diffusion));
    innerDiffusion = own == null || !conservative ? Pointwise.ONE : own.inside();
    double[] nodes = Gauss.rule(q).nodes();
    Matrix[] outward = new Matrix[4];
    Matrix[] conormal = new Matrix[4];
    Matrix[] rest = new Matrix[4];
    boolean continuous = !discretization.principalPartMayJump();
    for (RectangleSide side : RectangleSide.ALL) {
      SideNeighbours border = discretization.mesh().border(cell, side);
      if (border.isClosed()
          && (cell.isOnLattice()
              ? shape.isCollapsed(side)
              : border.boundary() == SideNeighbours.APEX)) {
        collapsed.add(side);
        walls[side.index()] = new BoundaryRows(shape, side, nodes);
        outward[side.index()] = Pointwise.ZERO;
        conormal[side.index()] = Pointwise.ZERO;
        rest[side.index()] = Pointwise.ZERO;
        continue;
      }
      SideMetric metric = SideMetric.of(shape, side, nodes);
      outward[side.index()] = metric.outward();
      // Between two leaves the rest cancels, and impedance maps are better conditioned without it.
      boolean cancels = !border.isClosed() && continuous;
      conormalOnly[side.index()] = cancels;
      conormal[side.index()] =
          metric.conormal(equation, shape, side, nodes, cancels).dot(metric.along());
      rest[side.index()] =
          cancels ? Pointwise.ZERO : Pointwise.minus(metric.tangential(), conormal[side.index()]);
      for (Neighbour contact :
          (border.isClosed() ? discretization.across(cell, side) : border).contacts()) {
        openEdges.add(edge(discretization, side, contact));
      }
      if (border.isClosed() && !discretization.openBoundary()) {
        walls[side.index()] =
            BoundaryRows.on(
                discretization.operator(), shape, side, border.boundary(), nodes, diffusion(side));
      }
    }
    ofOutward = Pointwise.times(sideColumn(outward), diffusion);
    ofInnerSlope = Pointwise.product(Pointwise.simplified(sideColumn(conormal)), diffusion);
    ofSideSlope = Pointwise.product(Pointwise.simplified(sideColumn(rest)), diffusion);
  }

  private OpenEdge edge(Discretization discretization, RectangleSide side, Neighbour contact) {
    Matrix phase = Pointwise.ONE;
    if (contact.wrap() > 0) {
      phase = blochFactor(discretization, contact.wrappedSide().axis());
    }
    int along = side.along();
    boolean halved = contact.part() != SideNeighbours.WHOLE;
    double impedance =
        cell.isOnLattice() && contact.neighbour().isOnLattice()
            ? discretization.impedance(shape.span(along), along, halved)
            : discretization.impedance(contact.edge());
    return new OpenEdge(side, contact, phase, impedance);
  }

  /** The field on the max side of a periodic axis over that on the min side. */
  public static Matrix blochFactor(Discretization discretization, int axis) {
    BoundaryCondition condition =
        discretization.operator().conditions().stream()
            .filter(c -> c.isOn(RectangleSide.of(axis, 0)))
            .findFirst()
            .orElseThrow();
    return Pointwise.constant(condition.a().constantValue());
  }

  private Matrix sideColumn(Matrix[] sides) {
    boolean complex =
        sides[0].complex() || sides[1].complex() || sides[2].complex() || sides[3].complex();
    Matrix result = Matrix.zeros(4 * q, 1, complex);
    for (RectangleSide side : RectangleSide.ALL) {
      result.add(side.index() * q, 0, Pointwise.expanded(sides[side.index()], q));
    }
    return result;
  }

  /** Null on all leaves but one of a problem that constants solve. */
  public @Nullable MeanPin pin() {
    return pinned ? MeanPin.of(equation, shape, q) : null;
  }

  public Cell cell() {
    return cell;
  }

  public ElementMap shape() {
    return shape;
  }

  public int order() {
    return q;
  }

  public List<OpenEdge> openEdges() {
    return openEdges;
  }

  /** Whether a side is a point, whose wall only keeps the solution smooth there. */
  public boolean isCollapsed(RectangleSide side) {
    return collapsed.contains(side);
  }

  public @Nullable BoundaryRows wall(RectangleSide side) {
    return walls[side.index()];
  }

  /** The factor of the normal derivative in the flux, along a side. */
  public Matrix diffusion(RectangleSide side) {
    return Pointwise.isConstant(diffusion) ? diffusion : onSide(diffusion, side);
  }

  /**
   * The flux of a known field at some points of a side is the diffusion times this dot its
   * gradient.
   */
  public VectorField fluxDirection(RectangleSide side, double[] along) {
    SideMetric metric = SideMetric.of(shape, side, along);
    return conormalOnly[side.index()]
        ? metric.conormal(equation, shape, side, along, true)
        : metric.normal();
  }

  /** The tangent of that direction's product with a gradient that does not change. */
  public Tangent fluxDirectionTangent(
      ModelChange model, RectangleSide side, double[] along, VectorField gradient) {
    return conormalOnly[side.index()]
        ? SideMetric.of(shape, side, along)
            .conormalTangent(model, equation, shape, side, along, true, gradient)
        : Tangent.ZERO;
  }

  /** Whether a side's flux is the conormal one, and is not turned back to the normal. */
  boolean isConormalOnly(RectangleSide side) {
    return conormalOnly[side.index()];
  }

  Matrix onSide(Matrix sides, RectangleSide side) {
    return sides.rowRange(side.index() * q, (side.index() + 1) * q);
  }

  @Override
  public boolean isDirichlet() {
    for (BoundaryRows wall : walls) {
      if (wall != null && !wall.isDirichlet()) {
        return false;
      }
    }
    return kind == MapKind.DTN;
  }

  @Override
  public boolean isPlain() {
    return openEdges.size() == 4
        && openEdges.stream()
            .allMatch(
                edge ->
                    edge.contact.part() == SideNeighbours.WHOLE
                        && edge.contact.wrap() <= 0
                        && !edge.contact.reversed());
  }

  /**
   * The form in which the leaf's equations and fluxes are written, unless they are plain
   * collocation.
   */
  public @Nullable ConservativeForm form() {
    if (form == null && conservative) {
      form = new ConservativeForm(operator, shape, q, innerDiffusion);
    }
    return form;
  }

  @Override
  public Traces traces(Matrix nodal) {
    Matrix values = reference.sideValues(nodal);
    if (conservative) {
      return new Traces(values, form().fluxes(nodal));
    }
    Matrix fluxes = fluxes(reference.outwardDerivatives(nodal));
    if (!Pointwise.isZero(ofInnerSlope)) {
      fluxes = fluxes.plus(Pointwise.times(reference.slopesFromInside(nodal), ofInnerSlope));
    }
    if (!Pointwise.isZero(ofSideSlope)) {
      fluxes = fluxes.plus(Pointwise.times(reference.slopesOfSides(values), ofSideSlope));
    }
    for (RectangleSide side : collapsed) {
      fluxes.add(side.index() * q, 0, reference.highestTerms(side.axis(), nodal));
    }
    return new Traces(values, fluxes);
  }

  /** The part of the fluxes that the outward reference derivatives give. */
  Matrix fluxes(Matrix outwardDerivatives) {
    return Pointwise.times(outwardDerivatives, ofOutward);
  }

  boolean isOrthogonal() {
    return Pointwise.isZero(ofInnerSlope) && Pointwise.isZero(ofSideSlope);
  }

  @Override
  public Traces onEdges(Traces sides) {
    return isPlain() ? sides : new Traces(onEdges(sides.values, 1), onEdges(sides.fluxes, 0.5));
  }

  private Matrix onEdges(Matrix sides, double halfFactor) {
    Matrix result = Matrix.zeros(openEdges.size() * q, sides.cols(), sides.complex());
    for (int k = 0; k < openEdges.size(); k++) {
      OpenEdge edge = openEdges.get(k);
      Matrix rows = onSide(sides, edge.side);
      int part = edge.contact.part();
      rows =
          edge.toEdge(
              part == SideNeighbours.WHOLE
                  ? rows
                  : reference.toHalf(part).times(rows).scaled(halfFactor));
      result = result.widened(rows.complex());
      result.add(k * q, 0, rows);
    }
    return result;
  }

  /** Two halves are projected in L2. */
  @Override
  public Matrix onSides(Matrix edges) {
    if (isPlain()) {
      return edges;
    }
    Matrix result = Matrix.zeros(4 * q, edges.cols(), edges.complex());
    for (int k = 0; k < openEdges.size(); k++) {
      OpenEdge edge = openEdges.get(k);
      Matrix rows = edge.fromEdge(edges.rowRange(k * q, (k + 1) * q));
      int part = edge.contact.part();
      result = result.widened(rows.complex());
      result.add(
          edge.side.index() * q,
          0,
          part == SideNeighbours.WHOLE ? rows : reference.fromHalf(part).times(rows));
    }
    return result;
  }

  @Override
  public MapKind kind() {
    return kind;
  }

  @Override
  public int openRows() {
    return openEdges.size() * q;
  }

  @Override
  public Matrix faceWeights() {
    return Matrix.column(Gauss.rule(q).weights());
  }

  @Override
  public Matrix impedances() {
    return Matrix.of(openRows(), 1, (k, j) -> openEdges.get(k / q).impedance);
  }

  @Override
  public LeafSolver with(LeafFactors factors) {
    return new LeafSolver(this, factors);
  }

  @Override
  public Matrix onWalls(Traces sides) {
    Matrix result = Matrix.zeros(4 * q, sides.values.cols(), false);
    for (RectangleSide side : RectangleSide.ALL) {
      BoundaryRows wall = walls[side.index()];
      if (wall != null) {
        Matrix rows = wall.apply(onSide(sides.values, side), onSide(sides.fluxes, side));
        result = result.widened(rows.complex());
        result.add(side.index() * q, 0, rows);
      }
    }
    return result;
  }

  /** Adds numbers that are equal for two boundaries only if those act alike. */
  void describe(List<Matrix> description) {
    description.addAll(List.of(ofOutward, ofInnerSlope, ofSideSlope));
    for (OpenEdge edge : openEdges) {
      description.add(
          Matrix.column(
              edge.side.index(),
              edge.contact.part(),
              edge.impedance,
              edge.contact.reversed() ? 1 : 0));
      description.add(edge.phase);
    }
    for (BoundaryRows wall : walls) {
      description.addAll(wall == null ? List.of() : wall.rows());
    }
  }
}
