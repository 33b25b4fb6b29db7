package hps.internal.input.reader;

import hps.internal.input.formula.Digests;
import hps.internal.input.formula.Formula;
import hps.internal.input.formula.FormulaSyntax;
import hps.internal.input.gmsh.ElementMesh;
import hps.internal.input.shape.Curve;
import hps.internal.input.shape.Shape;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The elements of a mesh file that bear one name, as a shape. */
final class PhysicalSurface extends Shape {
  private static final long serialVersionUID = 1L;

  private final ElementMesh elements;
  private final int surface;

  private PhysicalSurface(ElementMesh elements, int surface) {
    super(Digests.of(elements.digest() + " " + surface));
    this.elements = elements;
    this.surface = surface;
  }

  /** Under names that formulas can hold: with _ for any other sign, and after a built-in name. */
  static Map<String, Formula> all(ElementMesh elements) {
    Map<String, Formula> named = new LinkedHashMap<>();
    for (int k = 0; k < elements.surfaceNames().size(); k++) {
      String name = elements.surfaceNames().get(k).replaceAll("(?U)\\W", "_");
      name = FormulaSyntax.isName(name) ? name : "surface_" + name;
      while (FormulaSyntax.isBuiltIn(name) || named.containsKey(name)) {
        name += "_";
      }
      named.put(name, Formula.of(new PhysicalSurface(elements, k), name));
    }
    return named;
  }

  @Override
  public boolean contains(double x, double y) {
    int element = elements.elementAt(x, y);
    return element >= 0 && elements.isIn(element, surface);
  }

  @Override
  public List<Curve> outline() {
    return List.of();
  }
}
