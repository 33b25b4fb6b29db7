package hps.internal.discretization.load;

import hps.internal.discretization.geometry.ElementMap;
import hps.internal.discretization.leaf.Discretization;
import hps.internal.discretization.mesh.Cell;
import hps.internal.discretization.mesh.Edge;
import hps.internal.discretization.mesh.Mesh;
import hps.internal.discretization.mesh.PointInLeaf;
import hps.internal.discretization.mesh.SideNeighbours.Neighbour;
import hps.internal.input.formula.Formula;
import hps.internal.input.formula.KeyLocation;
import hps.internal.input.formula.SamplePoints;
import hps.internal.input.model.RectangleSide;
import hps.internal.input.shape.PointList;
import hps.internal.input.shape.Vec;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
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

  PointInLeaf location() {
    return location;
  }

  /** Where the source is taken to lie. */
  Vec position() {
    return new Vec(x, y);
  }
}
