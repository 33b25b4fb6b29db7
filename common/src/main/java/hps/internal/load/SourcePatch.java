package hps.internal.load;

import hps.internal.formula.Formula;
import hps.internal.formula.Origin;
import hps.internal.formula.Sites;
import hps.internal.geometry.Shape;
import hps.internal.leaf.Discretization;
import hps.internal.leaf.Medium;
import hps.internal.load.Green.Pole;
import hps.internal.mesh.Border.Contact;
import hps.internal.mesh.Cell;
import hps.internal.mesh.Edge;
import hps.internal.mesh.Location;
import hps.internal.mesh.Mesh;
import hps.internal.model.PointList;
import hps.internal.spectral.Basis;
import hps.internal.spectral.ReferenceLeaf;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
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
  private static final double NUDGE = 1e-8;

  /**
   * One leaf of the patch.
   *
   * @param motion takes the source to where this leaf sees it
   * @param innerEdges those with the same Green's function on both sides
   */
  record Member(Cell cell, Motion motion, Approach approach, Set<Edge> innerEdges) {}

  private final Discretization discretization;
  private final Mesh mesh;
  private final Location location;
  private final double x;
  private final double y;
  private final List<Member> members = new ArrayList<>();

  SourcePatch(Discretization discretization, double sourceX, double sourceY) {
    this.discretization = discretization;
    mesh = discretization.mesh();
    PointList at =
        mesh.chart().parameters(new PointList(new double[] {sourceX}, new double[] {sourceY}));
    Location given = mesh.locate(at.x()[0], at.y()[0]);
    if (given == null) {
      throw origin()
          .refuse("(" + sourceX + ", " + sourceY + ") is outside the domain; move it inside");
    }
    Formula diffusion = discretization.operator().equation().diffusion();
    boolean onReentrantCorner = mesh.leavesTouching(at.x()[0], at.y()[0]).size() == 3;
    boolean onEdge = Math.max(Math.abs(given.xi()), Math.abs(given.eta())) > 1 - NUDGE;
    if (onEdge && (onReentrantCorner || (diffusion != null && !diffusion.isConstant()))) {
      location = new Location(given.cell(), given.xi() * (1 - NUDGE), given.eta() * (1 - NUDGE));
      Sites point =
          mesh.shape(given.cell())
              .positions(new double[] {location.xi()}, new double[] {location.eta()});
      x = point.x(0);
      y = point.y(0);
    } else {
      location = given;
      x = sourceX;
      y = sourceY;
    }
    grow();
  }

  private Origin origin() {
    return discretization.operator().origins().of("sources");
  }

  static double size(Shape shape) {
    return 2 * Math.max(shape.halfLength(0), shape.halfLength(1));
  }

  private void grow() {
    admit(location.cell(), Motion.NONE);
    for (int next = 0; next < members.size(); next++) {
      Member member = members.get(next);
      for (int side = 0; side < 4; side++) {
        for (Contact contact : mesh.border(member.cell, side).contacts()) {
          Motion motion = member.motion.across(discretization, member.cell, side, contact);
          if (admit(contact.neighbour(), motion) != null) {
            member.innerEdges.add(contact.edge());
          }
        }
      }
    }
  }

  /** The member for a leaf that sees the source so moved, which is added if it is new and near. */
  private @Nullable Member admit(Cell cell, Motion motion) {
    Shape shape = mesh.shape(cell);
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
    Approach approach = Approach.of(shape, movedX, movedY);
    if (!(approach.distance() < REACH * size)) {
      return null;
    }
    members.add(new Member(cell, motion, approach, new HashSet<>()));
    return members.get(members.size() - 1);
  }

  List<Member> members() {
    return members;
  }

  /**
   * It takes the medium from the leaf's own polynomials, with which it must agree at the source.
   */
  Green green(double strength) {
    int q = discretization.order();
    Shape shape = mesh.shape(location.cell());
    Basis gauss = ReferenceLeaf.of(q).inner();
    Medium atSource =
        Medium.onLeaf(
                discretization.operator(), shape, shape.metric(gauss.nodes(), gauss.nodes()), q)
            .interpolated(gauss.at(location.xi()), gauss.at(location.eta()));
    Frozen medium = Frozen.of(atSource, size(shape), origin());
    List<Pole> poles = new Mirrors(discretization, members, medium).withImages(new Pole(x, y, 1));
    return new Green(medium, poles, Complex.ofCartesian(strength, 0), size(shape));
  }
}
