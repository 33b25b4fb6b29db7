package hps.internal.input.gmsh;

import java.util.List;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.index.hprtree.HPRtree;

/**
 * Finds the element at a point, from any thread. It counts the crossings of a ray with the curved
 * edges, which, unlike Newton's method on the element's map, cannot fail on a thin, bent element.
 */
final class ElementLocator {
  /** How far outside an element a point may be, relative to the element's size. */
  private static final double TOLERANCE = 1e-9;

  private final ElementOutlines outlines;
  private final HPRtree index = new HPRtree();

  ElementLocator(ElementOutlines outlines) {
    this.outlines = outlines;
    for (int element = 0; element < outlines.size(); element++) {
      Envelope box = outlines.box(element);
      box.expandBy(tolerance(element));
      index.insert(box, element);
    }
    index.build();
  }

  /** The element, or -1. */
  int elementAt(double x, double y) {
    if (!Double.isFinite(x) || !Double.isFinite(y)) {
      return -1;
    }
    Coordinate point = new Coordinate(x, y);
    List<?> candidates = index.query(new Envelope(point));
    for (Object candidate : candidates) {
      if (candidate instanceof Integer element && outlines.encloses(element, point)) {
        return element;
      }
    }
    for (Object candidate : candidates) {
      if (candidate instanceof Integer element
          && outlines.isOnOutline(element, point, tolerance(element))) {
        return element;
      }
    }
    return -1;
  }

  private double tolerance(int element) {
    return TOLERANCE * outlines.box(element).getDiameter() + outlines.resolution(element);
  }
}
