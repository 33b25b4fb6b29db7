package hps.internal.discretization.field;

import hps.internal.discretization.fitting.MaterialInterfaces;
import hps.internal.discretization.geometry.ElementMap;
import hps.internal.discretization.geometry.VectorField;
import hps.internal.discretization.leaf.Discretization;
import hps.internal.discretization.leaf.SideMetric;
import hps.internal.discretization.mesh.Cell;
import hps.internal.discretization.mesh.DomainBoundary;
import hps.internal.discretization.mesh.Mesh;
import hps.internal.elimination.contract.LeafId;
import hps.internal.input.formula.Branch;
import hps.internal.input.formula.Formula;
import hps.internal.input.formula.KeyLocation;
import hps.internal.input.formula.SamplePoints;
import hps.internal.input.formula.Switch;
import hps.internal.input.model.Domain;
import hps.internal.input.model.IntegralRequest;
import hps.internal.input.model.Operator;
import hps.internal.input.model.RectangleSide;
import hps.internal.input.shape.Shape;
import hps.internal.input.shape.Vec;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An integrand in the plane. */
final class MeshIntegrand implements Integrand {
  /** A side on the boundary is on a shape's outline if the shape ends within this share of it. */
  private static final double JUST_OUTSIDE = 1e-5;

  private static final double[] MIDDLE = {0};

  private final IntegralRequest request;
  private final Operator operator;
  private final Domain domain;
  private final Mesh mesh;
  private final DomainBoundary boundary;
  private final Formula formula;
  private final Set<String> followed;

  /** The boundary's number, if {@code along} names one. */
  private final int side;

  /** The number of the physical curve, if it names one. */
  private final int curve;

  MeshIntegrand(Discretization d, IntegralRequest request, boolean complex) {
    this.request = request;
    operator = d.operator();
    domain = operator.domain();
    mesh = d.mesh();
    boundary = new DomainBoundary(operator, mesh);
    Formula shape = request.shape();
    Formula written = request.integrand().of(complex);
    formula = shape == null || isAlongCurve() ? written : shape.times(written);
    followed = digests(request.elementBounds(domain));
    followed.addAll(mesh.followed());
    curve = isAlongCurve() && domain.elements() != null ? names().indexOf(request.along()) : -1;
    side = namedBoundary();
    checkPlace();
  }

  private static Set<String> digests(List<Formula> states) {
    return states.stream()
        .flatMap(state -> Switch.of(state).stream())
        .filter(Switch::isAnalytic)
        .map(Switch::digest)
        .collect(Collectors.toCollection(HashSet::new));
  }

  private List<String> names() {
    if (domain.elements() != null) {
      return domain.elements().curveNames();
    }
    return domain.hasSides()
        ? RectangleSide.ALL.stream().map(own -> own.key(domain)).toList()
        : List.of();
  }

  private int namedBoundary() {
    if (isAlongCurve() && domain.hasSides() && names().contains(request.along())) {
      return names().indexOf(request.along());
    }
    int shape =
        request.shape() == null ? -1 : domain.shapes().indexOf(request.shape().shapes().get(0));
    return shape < 0 ? Domain.INSIDE : 4 + domain.removed().size() + shape;
  }

  private void checkPlace() {
    KeyLocation origin = request.origin();
    if (!isAlongCurve()) {
      if (side != Domain.INSIDE && side < domain.firstOuter()) {
        throw origin.refuse(
            "'%s' is removed from the domain, so there is no solution over it; integrate along it"
                .formatted(request.shape()));
      }
    } else if (!isAlongBoundary()) {
      if (domain.elements() != null
          && request.shape() == null
          && domain.elements().innerCurveNames().contains(request.along())) {
        throw origin.refuse(
            "the physical curve '%s' lies inside the mesh, where it has no outward normal; integrate along a physical surface that it bounds"
                .formatted(request.along()));
      }
      if (request.shape() == null) {
        throw origin.refuse(
            "no side, curve or shape is named '%s'; give a shape or one of: %s"
                .formatted(
                    Formula.shorten(request.along()),
                    String.join(", ", Stream.concat(Stream.of("all"), names().stream()).toList())));
      }
    }
  }

  private boolean isAlongCurve() {
    return request.along() != null;
  }

  private boolean isAlongBoundary() {
    return side != Domain.INSIDE || curve >= 0 || "all".equals(request.along());
  }

  @Override
  public List<String> checkMesh() {
    String remedy =
        domain.elements() != null
            ? "make it a physical surface of the mesh file"
            : "put this integral under output.integrals of the problem that is built, with mesh.fit on and no older store";
    if (isAlongCurve()
        && !isAlongBoundary()
        && !followed.containsAll(digests(List.of(request.shape())))) {
      throw request
          .origin()
          .refuse("the mesh does not follow the outline of '" + request.along() + "'; " + remedy);
    }
    List<Formula> states =
        request.interfaces(domain).stream()
            .filter(state -> !followed.containsAll(digests(List.of(state))))
            .toList();
    // A comparison that has one outcome on the whole domain is no interface.
    if (states.isEmpty()
        || (operator.mesh().fit()
            && Collections.disjoint(
                new MaterialInterfaces(operator, states, mesh.chart()).digests(),
                digests(states)))) {
      return List.of();
    }
    return List.of(
        request
            .origin()
            .describe(
                "the mesh does not follow a shape, jump or kink of this integral, which may leave few digits; "
                    + remedy));
  }

  /** The sides of the interfaces on which a leaf lies. */
  private Branch branch(ElementMap shape) {
    return followed.size() == mesh.followed().size()
        ? shape.branch()
        : new Branch(followed, within(shape));
  }

  private static Vec within(ElementMap shape) {
    SamplePoints point = shape.positions(new double[] {0.137}, new double[] {-0.291});
    return new Vec(point.x(0), point.y(0));
  }

  @Override
  public @Nullable Formula on(LeafId id, int number) {
    Cell leaf = (Cell) id;
    RectangleSide part = number == LeafGeometry.WHOLE_LEAF ? null : RectangleSide.ALL.get(number);
    if (part != null && !covers(leaf, part)) {
      return null;
    }
    Branch branch = branch(mesh.shape(leaf));
    boolean outside =
        part == null && request.shape() != null && request.shape().on(branch).isZero();
    return outside ? null : formula.on(branch);
  }

  private boolean covers(Cell leaf, RectangleSide part) {
    int number = boundary.at(leaf, part);
    if (!isAlongBoundary()) {
      return isOnOutline(leaf, part, number);
    }
    if (number == Domain.INSIDE) {
      return false;
    }
    if (curve >= 0) {
      return boundary.isOnCurve(leaf, part, domain.elements(), curve);
    }
    return side == Domain.INSIDE ? !boundary.isSeam(number) : number == side;
  }

  private boolean isOnOutline(Cell leaf, RectangleSide part, int number) {
    Shape region = request.shape().shapes().get(0);
    ElementMap shape = mesh.shape(leaf);
    if (!contains(region, within(shape))) {
      return false;
    }
    if (number == Domain.INSIDE || boundary.isSeam(number)) {
      return mesh.border(leaf, part).contacts().stream()
          .anyMatch(other -> !contains(region, within(mesh.shape(other.neighbour()))));
    }
    SamplePoints middle = part.at(MIDDLE, shape::positions);
    VectorField normal = SideMetric.of(shape, part, MIDDLE).normal();
    return !region.contains(
        middle.x(0) + JUST_OUTSIDE * normal.x().re(0),
        middle.y(0) + JUST_OUTSIDE * normal.y().re(0));
  }

  private static boolean contains(Shape region, Vec point) {
    return region.contains(point.x(), point.y());
  }
}
