package hps.internal.discretization.load;

import hps.internal.discretization.geometry.ElementMap;
import hps.internal.discretization.geometry.Metric;
import hps.internal.discretization.geometry.VectorField;
import hps.internal.discretization.leaf.Discretization;
import hps.internal.discretization.leaf.PdeCoefficients;
import hps.internal.discretization.load.GreensFunction.Pole;
import hps.internal.discretization.load.ImageSources.Poles;
import hps.internal.discretization.load.LoadCase.PointSource;
import hps.internal.discretization.mesh.Cell;
import hps.internal.discretization.mesh.Edge;
import hps.internal.discretization.mesh.Mesh;
import hps.internal.discretization.mesh.PointInLeaf;
import hps.internal.discretization.mesh.SideNeighbours.Neighbour;
import hps.internal.discretization.spectral.LagrangeBasis;
import hps.internal.discretization.spectral.ReferenceLeaf;
import hps.internal.input.formula.Formula;
import hps.internal.input.formula.KeyLocation;
import hps.internal.input.formula.SamplePoints;
import hps.internal.input.model.Equation;
import hps.internal.input.model.RectangleSide;
import hps.internal.input.shape.PointList;
import hps.internal.input.shape.Vec;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.Pointwise;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.commons.numbers.complex.Complex;
import org.jspecify.annotations.Nullable;

/**
 * The leaves that are too near a point source to resolve its field. On them the solution is the
 * frozen medium's Green's function plus a smooth remainder, and the solver computes the remainder.
 * The build knows nothing of it.
 */
final class SourcePatch {
  /** A leaf belongs if the source is within this many of the leaf's own sizes. */
  static final double REACH = 0.95;

  /** How far a source is moved off a place where its strength would be ambiguous. */
  private static final double NUDGE = 1e-9;

  /** It is also moved by this share of its coordinates, to clear their rounding in a small leaf. */
  private static final double ROUNDING = 1e-9;

  /**
   * One leaf of the patch.
   *
   * @param motion takes the source to where this leaf sees it
   * @param innerEdges those with the same Green's function on both sides
   * @param beyond whether its diffusion is another branch than the source's
   */
  record Member(
      Cell cell,
      PeriodicTransform motion,
      ClosestPoint approach,
      Set<Edge> innerEdges,
      boolean beyond) {}

  /** The Green's functions on the source's side of a jump in the diffusion, and beyond it. */
  record TwoSided(GreensFunction near, GreensFunction far) {}

  private final Discretization discretization;
  private final Mesh mesh;
  private final PointInLeaf location;
  private final double x;
  private final double y;
  private final List<Member> members = new ArrayList<>();

  SourcePatch(Discretization discretization, double sourceX, double sourceY) {
    this.discretization = discretization;
    mesh = discretization.mesh();
    PointList at =
        mesh.chart().parameters(new PointList(new double[] {sourceX}, new double[] {sourceY}));
    PointInLeaf given = mesh.locate(at.x()[0], at.y()[0]);
    if (given == null) {
      throw origin()
          .refuse("(" + sourceX + ", " + sourceY + ") is outside the domain; move it inside");
    }
    Formula diffusion = discretization.operator().equation().diffusion();
    boolean onReentrantCorner = mesh.leavesTouching(at.x()[0], at.y()[0]).size() == 3;
    ElementMap shape = mesh.shape(given.cell());
    double nudge =
        Math.min(
            0.01,
            NUDGE
                + ROUNDING
                    * Math.hypot(sourceX, sourceY)
                    / Math.min(shape.halfLength(0), shape.halfLength(1)));
    boolean onEdge = Math.max(Math.abs(given.xi()), Math.abs(given.eta())) > 1 - nudge;
    boolean onTheAxis =
        discretization.operator().domain().axisymmetric()
            && Math.abs(sourceX) <= 1e-12 * size(shape);
    if (onEdge
        && !onTheAxis
        && (onReentrantCorner
            || !given.cell().isOnLattice()
            || (diffusion != null && !diffusion.isConstant()))) {
      location = new PointInLeaf(given.cell(), given.xi() * (1 - nudge), given.eta() * (1 - nudge));
      SamplePoints point =
          shape.positions(new double[] {location.xi()}, new double[] {location.eta()});
      x = point.x(0);
      y = point.y(0);
    } else {
      location = given;
      x = onTheAxis ? 0 : sourceX;
      y = sourceY;
    }
    grow();
  }

  private KeyLocation origin() {
    return discretization.operator().origins().of("sources");
  }

  static double size(ElementMap shape) {
    return 2 * Math.max(shape.halfLength(0), shape.halfLength(1));
  }

  private void grow() {
    admit(location.cell(), PeriodicTransform.NONE);
    for (int next = 0; next < members.size(); next++) {
      Member member = members.get(next);
      for (RectangleSide side : RectangleSide.ALL) {
        for (Neighbour contact : mesh.border(member.cell, side).contacts()) {
          PeriodicTransform motion = member.motion.across(discretization, member.cell, contact);
          Member other = admit(contact.neighbour(), motion);
          if (other != null && other.beyond == member.beyond) {
            member.innerEdges.add(contact.edge());
          }
        }
      }
    }
  }

  /** The member for a leaf that sees the source so moved, which is added if it is new and near. */
  private @Nullable Member admit(Cell cell, PeriodicTransform motion) {
    ElementMap shape = mesh.shape(cell);
    if (shape.isStretched()) {
      return null;
    }
    double size = size(shape);
    double movedX = motion.x(x, y);
    double movedY = motion.y(x, y);
    for (Member known : members) {
      if (known.cell.equals(cell)
          && Math.hypot(known.motion.x(x, y) - movedX, known.motion.y(x, y) - movedY)
              < 1e-6 * size) {
        return known;
      }
    }
    ClosestPoint approach = ClosestPoint.of(shape, movedX, movedY);
    if (!(approach.distance() < REACH * size)) {
      return null;
    }
    members.add(
        new Member(
            cell,
            motion,
            approach,
            new HashSet<>(),
            diffusionDiffers(discretization, location.cell(), cell)));
    return members.get(members.size() - 1);
  }

  static boolean diffusionDiffers(Discretization d, Cell a, Cell b) {
    Formula diffusion = d.operator().equation().diffusion();
    return diffusion != null
        && !diffusion
            .on(d.mesh().shape(a).branch())
            .sameAs(diffusion.on(d.mesh().shape(b).branch()));
  }

  List<Member> members() {
    return members;
  }

  /**
   * It takes the medium from the leaf's own polynomials, with which it must agree at the source.
   */
  TwoSided green(PointSource shot) {
    int q = discretization.order();
    ElementMap shape = mesh.shape(location.cell());
    LagrangeBasis gauss = ReferenceLeaf.of(q).inner();
    PdeCoefficients atSource =
        PdeCoefficients.onLeaf(
                discretization.operator(), shape, shape.metric(gauss.nodes(), gauss.nodes()), q)
            .interpolated(gauss.at(location.xi()), gauss.at(location.eta()));
    boolean axisymmetric = discretization.operator().domain().axisymmetric();
    Radiation radiation =
        !axisymmetric ? Radiation.PLANE : x == 0 ? Radiation.ON_THE_AXIS : Radiation.RING;
    FrozenCoefficients medium =
        FrozenCoefficients.of(radiation.frozen(atSource, x, origin()), size(shape), origin());
    Vec moment = shot.dipole() == null ? Vec.ZERO : shot.dipole();
    if (radiation == Radiation.ON_THE_AXIS && moment.x() != 0) {
      throw origin()
          .refuse("a dipole across the axis is not axisymmetric; give its moment as [0, dy]");
    }
    // The derivative of a ring's load by its radius has a monopole too, since the ring grows.
    Complex charge =
        shot.dipole() == null
            ? Complex.ONE
            : chargeOfDipole(moment, shape)
                .subtract(radiation == Radiation.RING ? moment.x() / x : 0);
    Poles poles =
        new ImageSources(discretization, members, medium).of(new Pole(x, y, Complex.ONE, moment));
    Complex strength = shot.strength().divide(radiation == Radiation.RING ? 2 * Math.PI * x : 1);
    return new TwoSided(
        new GreensFunction(medium, radiation, poles.near(), strength, charge, size(shape)),
        new GreensFunction(medium, radiation, poles.far(), strength, charge, size(shape)));
  }

  /**
   * Where the diffusion a varies, the operator gives the frozen dipole's field a monopole of p .
   * grad(a) / a, which this cancels.
   */
  private Complex chargeOfDipole(Vec moment, ElementMap shape) {
    Equation equation = discretization.operator().equation();
    Formula a = equation.diffusion();
    if (a == null) {
      if (!Stream.of(equation.c11(), equation.c12(), equation.c22())
          .allMatch(Formula::isConstant)) {
        throw origin()
            .refuse(
                "a dipole needs constant c11, c12 and c22, or a diffusion; fire two sources together instead");
      }
      return Complex.ZERO;
    }
    int q = discretization.order();
    LagrangeBasis gauss = ReferenceLeaf.of(q).inner();
    Metric metric = shape.metric(gauss.nodes(), gauss.nodes());
    PdeCoefficients own =
        PdeCoefficients.onLeaf(discretization.operator().withoutConvection(), shape, metric, q)
            .interpolated(gauss.at(location.xi()), gauss.at(location.eta()));
    return Pointwise.at(
            own.drift().dot(new VectorField(Matrix.column(moment.x()), Matrix.column(moment.y()))),
            0)
        .divide(Pointwise.at(own.c11(), 0));
  }
}
