package hps.internal.discretization.leaf;

import hps.internal.discretization.geometry.AxisInterval;
import hps.internal.discretization.geometry.VectorField;
import hps.internal.discretization.mesh.Cell;
import hps.internal.discretization.mesh.CoefficientBounds;
import hps.internal.discretization.mesh.Edge;
import hps.internal.discretization.mesh.Mesh;
import hps.internal.discretization.mesh.Mesher;
import hps.internal.discretization.mesh.SideNeighbours;
import hps.internal.discretization.mesh.SideNeighbours.Neighbour;
import hps.internal.elimination.contract.MapKind;
import hps.internal.elimination.contract.MapTraits;
import hps.internal.input.formula.Branch;
import hps.internal.input.formula.Formula;
import hps.internal.input.model.Equation;
import hps.internal.input.model.Operator;
import hps.internal.input.model.OperatorIdentity;
import hps.internal.input.model.Rectangle;
import hps.internal.input.model.RectangleSide;
import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An operator on a mesh: all that is needed to build any leaf.
 *
 * @param openBoundary whether the domain's own sides stay open, without their conditions
 * @param compression the tolerance of the merges, or 0 if they are exact
 * @param warnings about the interfaces that the mesh does not follow
 */
public record Discretization(
    Operator operator,
    Mesh mesh,
    int order,
    MapKind kind,
    boolean openBoundary,
    Scales scales,
    double compression,
    List<String> warnings)
    implements DiscreteOperator {

  /**
   * Typical sizes over the domain.
   *
   * @param wavenumber zero if the solution does not oscillate
   * @param speedS length in the plane per unit of the first parameter
   * @param mostPhaseS the most radians that a wave turns through per unit of that parameter
   */
  public record Scales(
      double wavenumber,
      double diffusion,
      double speedS,
      double speedT,
      double mostPhaseS,
      double mostPhaseT)
      implements Serializable {}

  /** With DtN maps, on the mesh that the operator asks for. */
  public static Discretization of(Operator operator) {
    return of(operator, List.of());
  }

  /** The same, on a mesh that also follows the interfaces of some loads. */
  public static Discretization of(Operator operator, List<Formula> loads) {
    Mesher mesher = new Mesher(operator, loads);
    Mesh mesh = mesher.mesh();
    CoefficientBounds survey = mesher.survey();
    Scales scales =
        new Scales(
            survey.wavenumber().getAverage(),
            survey.typicalDiffusion(),
            survey.speed(0).getAverage(),
            survey.speed(1).getAverage(),
            survey.phase(0).getMax(),
            survey.phase(1).getMax());
    return new Discretization(
        operator, mesh, operator.mesh().order(), MapKind.DTN, false, scales, 0, mesher.warnings());
  }

  @Override
  public Discretization with(MapKind otherKind) {
    return new Discretization(
        operator, mesh, order, otherKind, openBoundary, scales, compression, warnings);
  }

  public Discretization with(Mesh otherMesh) {
    return new Discretization(
        operator, otherMesh, order, kind, openBoundary, scales, compression, warnings);
  }

  @Override
  public Discretization with(Operator other) {
    return new Discretization(
        other, mesh, order, kind, openBoundary, scales, compression, warnings);
  }

  @Override
  public Discretization withOrder(int otherOrder) {
    return new Discretization(
        operator, mesh, otherOrder, kind, openBoundary, scales, compression, warnings);
  }

  @Override
  public Discretization withCompression(double tolerance) {
    return new Discretization(
        operator, mesh, order, kind, openBoundary, scales, tolerance, warnings);
  }

  /** Without compression, since the domain's map is wanted entry by entry. */
  public Discretization withOpenBoundary() {
    return new Discretization(
        operator, mesh.withoutSurroundings(), order, kind, true, scales, 0, warnings);
  }

  @Override
  public long leafCount() {
    return mesh.leafCount();
  }

  @Override
  public double wavenumber() {
    return scales.wavenumber;
  }

  @Override
  public Rectangle extent() {
    return mesh.chart().extent();
  }

  @Override
  public @Nullable Cell pinnedLeaf() {
    return !openBoundary && OperatorIdentity.annihilatesConstants(operator)
        ? mesh.firstLeaf()
        : null;
  }

  @Override
  public MeshLeaves partitioned(int depth) {
    return MeshLeaves.of(this, depth);
  }

  @Override
  public Discretization inPlane(PlaneFeature wanted) {
    return this;
  }

  /** The tau of impedance data on an edge with this span, the same from both of its leaves. */
  double impedance(AxisInterval along, int axis, boolean halved) {
    double speed = axis == 0 ? scales.speedS : scales.speedT;
    double halfLength = (speed * along.half() + along.halfDepth().abs()) * (halved ? 0.5 : 1);
    return scales.diffusion * Math.max(1, scales.wavenumber * halfLength);
  }

  /** The same for an edge of a patch. */
  double impedance(Edge edge) {
    VectorField tangent =
        edge.side().at(new double[1], mesh.shape(edge.cell())::metric).by(edge.side().along());
    return scales.diffusion
        * Math.max(1, scales.wavenumber * Math.hypot(tangent.x().abs(0), tangent.y().abs(0)));
  }

  /**
   * Whether leaves take the {@link ConservativeForm}. Those of a lattice alone keep the form that
   * stores have.
   */
  public boolean isConservative() {
    Equation e = operator.equation();
    return mesh.hasPatches()
        && (e.diffusion() != null
            || (e.c11().isConstant() && e.c11().sameAs(e.c22()) && e.c12().isZero()));
  }

  /** Whether every leaf is a multiple of the Laplacian plus a function, on a rectangle. */
  public boolean isLaplacianPlusFunction() {
    Equation e = operator.equation();
    return mesh.chart().isBox()
        && e.c11().isConstant()
        && e.c11().sameAs(e.c22())
        && e.c12().isZero()
        && e.c1().isZero()
        && e.c2().isZero();
  }

  /** What lies across a leaf's side. An open boundary has an edge there, with no other leaf. */
  public SideNeighbours across(Cell leaf, RectangleSide side) {
    SideNeighbours border = mesh.border(leaf, side);
    return openBoundary
            && border.isClosed()
            && !(leaf.isOnLattice()
                ? mesh.shape(leaf).isCollapsed(side)
                : border.boundary() == SideNeighbours.APEX)
        ? new SideNeighbours(
            List.of(new Neighbour(leaf.edge(side), SideNeighbours.WHOLE, leaf, 0, false)),
            border.boundary())
        : border;
  }

  @Override
  public MapTraits maps() {
    Rectangle bounds = operator.domain().bounds();
    double phases = scales.mostPhaseS * bounds.length(0) * scales.mostPhaseT * bounds.length(1);
    double modesPerRow = Math.sqrt(phases / (double) unknowns()) / Math.PI;
    boolean complex = isComplex() || kind == MapKind.ITI;
    return new MapTraits(
        order, kind, isSymmetric(), complex, isCompressed() ? compression : 0, modesPerRow);
  }

  /** Whether every box's map equals its transpose. */
  public boolean isSymmetric() {
    return kind == MapKind.DTN
        && !operator.domain().axisymmetric()
        && (isLaplacianPlusFunction()
            || (isConservative()
                && operator.equation().c1().isZero()
                && operator.equation().c2().isZero()))
        && !operator.hasBlochPhase();
  }

  boolean principalPartMayJump() {
    Equation e = operator.equation();
    return Stream.of(e.c11(), e.c12(), e.c22()).anyMatch(c -> c.mayJump() || c.callsJava());
  }

  public boolean hasComplexCoefficients() {
    return operator.equation().coefficients().stream().anyMatch(Formula::isComplex);
  }

  @Override
  public boolean isComplex() {
    return hasComplexCoefficients() || (!openBoundary && operator.hasComplexConditions());
  }

  /** Whether two leaves lie on different sides of an interface that the mesh follows. */
  public boolean materialsDiffer(Cell a, Cell b) {
    Branch first = mesh.shape(a).branch();
    Branch second = mesh.shape(b).branch();
    return operator.equation().coefficients().stream()
        .anyMatch(own -> !own.on(first).sameAs(own.on(second)));
  }
}
