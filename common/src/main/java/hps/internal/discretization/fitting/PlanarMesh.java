package hps.internal.discretization.fitting;

import hps.internal.discretization.geometry.Blend;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Curved triangles and quadrilaterals that meet edge to edge. */
public record PlanarMesh(List<Element> elements) {
  /** A blend, with the numbers of the vertices at its corners. */
  public record Element(List<Integer> vertices, Blend blend) {
    public Element from(int corner) {
      List<Integer> turned = new ArrayList<>(vertices);
      Collections.rotate(turned, -corner);
      return new Element(turned, blend.from(corner));
    }
  }
}
