package hps.internal.discretization.mesh;

import hps.internal.discretization.fitting.PlanarMesh;
import hps.internal.input.model.Domain;
import hps.internal.input.model.RectangleSide;
import hps.internal.input.shape.CurvePoint;
import hps.internal.input.shape.Vec;

/**
 * An element's edge that no other element shares, with the domain on its left.
 *
 * @param number of the edge in its element
 * @param boundary as the domain counts them, or {@link Domain#INSIDE} beside a leaf of the lattice
 */
record BoundaryEdge(
    PlanarMesh.Element element, int number, PatchTable.PatchSide side, int boundary) {
  Integer start() {
    return element.vertices().get(number);
  }

  Integer end() {
    return element.vertices().get((number + 1) % element.vertices().size());
  }

  Vec from() {
    return element.blend().corners().get(number);
  }

  Vec to() {
    return element.blend().corners().get((number + 1) % element.vertices().size());
  }

  CurvePoint at(double t) {
    return element.blend().onEdge(number, t);
  }

  Vec outward(double t) {
    return at(t).tangent().unit().turned().times(-1);
  }

  /** The side of a rectangle that it would be, if it lies along an axis. */
  RectangleSide facing() {
    Vec normal = outward(0);
    int axis = Math.abs(normal.x()) > Math.abs(normal.y()) ? 0 : 1;
    return RectangleSide.of(axis, normal.along(axis) > 0 ? 1 : 0);
  }

  /** Whether its patch's side then runs toward lower values. */
  boolean descends() {
    int along = facing().along();
    return to().along(along) < from().along(along) == side.start().equals(start());
  }
}
