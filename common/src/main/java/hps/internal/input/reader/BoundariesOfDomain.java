package hps.internal.input.reader;

import static hps.internal.input.reader.BoundaryReader.UNPAIRED;

import hps.internal.input.formula.Formula;
import hps.internal.input.gmsh.ElementMesh;
import hps.internal.input.model.BoundaryCondition.Kind;
import hps.internal.input.model.Domain;
import hps.internal.input.model.RectangleSide;
import hps.internal.input.reader.BoundaryReader.ConditionWithValue;
import hps.internal.input.shape.Vec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the entry that gives each boundary of a domain its condition: a side, a hole, an outline or
 * a physical curve.
 */
final class BoundariesOfDomain {
  private final DocumentKey section;
  private final FunctionReader fields;
  private final BoundaryReader conditions;
  private final List<String> sides;

  private BoundariesOfDomain(DocumentKey section, FunctionReader fields) {
    this.section = section;
    this.fields = fields;
    Domain domain = fields.survey().domain();
    sides =
        IntStream.range(0, 2 * domain.dimension())
            .mapToObj(side -> domain.key(side).substring("boundary.".length()))
            .toList();
    conditions = new BoundaryReader(section, fields, sides);
  }

  /** The rules of all boundaries, in the order of their numbers. */
  static List<ConditionWithValue> read(
      DocumentKey section, DocumentKey domain, FunctionReader fields) {
    return new BoundariesOfDomain(section, fields).rules(domain);
  }

  private List<ConditionWithValue> rules(DocumentKey written) {
    Domain domain = fields.survey().domain();
    List<DocumentKey> holes = DomainReader.holes(written);
    section.require("give the conditions, such as {all: {dirichlet: 0}}");
    List<String> names = new ArrayList<>(List.of("all"));
    names.addAll(domain.hasSides() ? sides : curveNames(domain.elements()));
    Stream.concat(Stream.of(written), holes.stream())
        .filter(own -> own.has("shape"))
        .forEach(own -> names.add(shapeName(own)));
    section.allow(names);
    if (section.has("all")) {
      // It may apply nowhere, but a slip in it should not lie in wait.
      conditions.side(sides.size(), section.get("all"));
    }
    List<ConditionWithValue> rules = new ArrayList<>();
    for (int side = 0; side < sides.size(); side++) {
      if (side < UNPAIRED && domain.isOnTheAxis(RectangleSide.ALL.get(side))) {
        rules.add(onTheAxis(side));
      } else if (domain.hasSides()) {
        rules.addAll(conditions.side(side, conditions.outer(side)));
      }
    }
    for (int k = 0; k < holes.size(); k++) {
      DocumentKey hole = holes.get(k);
      DocumentKey own =
          hole.has("shape") && !hole.has("boundary") && section.has(shapeName(hole))
              ? section.get(shapeName(hole))
              : hole.get("boundary");
      List<ConditionWithValue> around = conditions.side(UNPAIRED + k, conditions.orAll(own));
      if (around.get(0).condition().kind() != Kind.ROBIN) {
        throw own.refuse(
            "the sides of a removed "
                + (hole.has("shape") ? "shape" : "rectangle")
                + " cannot be absorbing or periodic; give this entry its own boundary, such as boundary: {dirichlet: 0}");
      }
      rules.addAll(around);
    }
    if (domain.outline() != null) {
      rules.addAll(
          unpaired(domain.firstOuter(), conditions.orAll(section.get(shapeName(written)))));
    } else if (domain.elements() != null) {
      rules.addAll(ofPhysicalCurves(domain.elements()));
    }
    return rules;
  }

  /** A smooth solution is even in the radius. */
  private ConditionWithValue onTheAxis(int side) {
    DocumentKey given = section.get(sides.get(side));
    if (given.isPresent()
        && !(given.has("neumann") && fields.onBoundary(given.get("neumann")).isZero())) {
      throw given.refuse("this side lies on the axis, where no condition can hold; leave it out");
    }
    return BoundaryReader.robin(side, null, Formula.ZERO, Formula.ONE, Formula.ZERO);
  }

  private static String shapeName(DocumentKey owner) {
    return owner.get("shape").text("the name of a shape");
  }

  private List<String> curveNames(@Nullable ElementMesh elements) {
    for (String name : elements == null ? List.<String>of() : elements.innerCurveNames()) {
      if (section.has(name)) {
        throw section
            .get(name)
            .refuse(
                "this physical curve lies inside the mesh, where no condition can hold; leave it out");
      }
    }
    return elements == null ? List.of() : elements.curveNames();
  }

  /** Of the curves that are named, and then of the rest of the boundary, if there is any. */
  private List<ConditionWithValue> ofPhysicalCurves(ElementMesh elements) {
    List<String> names = elements.curveNames();
    List<ConditionWithValue> rules = new ArrayList<>();
    for (int k = 0; k < names.size(); k++) {
      rules.addAll(
          section.has(names.get(k))
              ? unpaired(UNPAIRED + k, section.get(names.get(k)))
              : List.of());
    }
    for (int element = 0; element < elements.size(); element++) {
      for (int edge = 0; edge < elements.corners(element).length; edge++) {
        int[] curves =
            elements.neighbour(element, edge) < 0
                    && !Arrays.stream(elements.edgeNodes(element, edge))
                        .allMatch(
                            node ->
                                fields
                                    .survey()
                                    .domain()
                                    .isOnTheAxis(new Vec(elements.x(node), elements.y(node))))
                ? elements.curvesOf(element, edge)
                : null;
        if (curves != null && Arrays.stream(curves).noneMatch(k -> section.has(names.get(k)))) {
          DocumentKey rest =
              curves.length > 0
                  ? conditions.orAll(section.get(names.get(curves[0])))
                  : section
                      .get("all")
                      .require(
                          "element "
                              + elements.number(element)
                              + " has a side on no physical curve; give boundary.all");
          rules.addAll(unpaired(UNPAIRED + names.size(), rest));
          return rules;
        }
      }
    }
    return rules;
  }

  private List<ConditionWithValue> unpaired(int side, DocumentKey entry) {
    List<ConditionWithValue> rules = conditions.side(side, entry);
    if (rules.get(0).condition().kind() == Kind.PERIODIC) {
      throw entry.refuse(
          "only the sides of a rectangle can be periodic; give the domain as x and y, and the rest as shapes");
    }
    return rules;
  }
}
