package hps.internal.input.reader;

import hps.internal.input.formula.Formula;
import hps.internal.input.formula.Variable;
import hps.internal.input.gmsh.ElementMesh;
import hps.internal.input.model.BoundaryCondition;
import hps.internal.input.model.BoundaryCondition.Kind;
import hps.internal.input.model.Domain;
import hps.internal.input.model.RectangleSide;
import hps.internal.input.shape.Vec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.apache.commons.numbers.complex.Complex;
import org.jspecify.annotations.Nullable;

/** The {@code boundary} section, and the conditions of what is removed from the domain. */
final class BoundaryReader {
  private static final String FORMS =
      "{dirichlet: f}, {neumann: f}, {robin: {a: , b: , value: }}, absorbing or periodic";

  /** The first side that has no opposite: that of a hole, a shape or a physical curve. */
  private static final int UNPAIRED = 4;

  /** A condition with its right-hand side. */
  record ConditionWithValue(BoundaryCondition condition, Formula value, boolean total) {
    /** The left-hand side for a field. */
    Formula appliedTo(Formula field) {
      Formula slope =
          Formula.of(Variable.NX)
              .times(field.derivative(0))
              .plus(Formula.of(Variable.NY).times(field.derivative(1)));
      return condition.a().times(field).plus(condition.b().times(slope));
    }

    /**
     * The right-hand side for the total field less a known one. Unless it is total, the condition
     * is on the total less the incident wave.
     */
    Formula lessKnown(@Nullable Formula known, @Nullable Formula incident) {
      if (known == null
          || incident == null
          || condition.kind() != Kind.ROBIN
          || (!total && known.sameAs(incident))) {
        return value;
      }
      return value.minus(appliedTo(total ? known : known.minus(incident)));
    }
  }

  private final FunctionReader fields;
  private final DocumentKey section;
  private final List<String> sides;

  private BoundaryReader(DocumentKey section, FunctionReader fields) {
    this.fields = fields;
    this.section = section;
    Domain domain = fields.survey().domain();
    this.sides = RectangleSide.ALL.stream().map(side -> side.key(domain)).toList();
  }

  /** The rules of all sides, in the order of the sides. */
  static List<ConditionWithValue> read(
      DocumentKey section, DocumentKey domain, FunctionReader fields) {
    return new BoundaryReader(section, fields).rules(domain);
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
      side(UNPAIRED, section.get("all"));
    }
    List<ConditionWithValue> rules = new ArrayList<>();
    for (RectangleSide side : RectangleSide.ALL) {
      if (domain.isOnTheAxis(side)) {
        rules.add(onTheAxis(side.index()));
      } else if (domain.hasSides()) {
        rules.addAll(side(side.index(), outer(side.index())));
      }
    }
    for (int k = 0; k < holes.size(); k++) {
      DocumentKey hole = holes.get(k);
      DocumentKey own =
          hole.has("shape") && !hole.has("boundary") && section.has(shapeName(hole))
              ? section.get(shapeName(hole))
              : hole.get("boundary");
      List<ConditionWithValue> around = side(UNPAIRED + k, orAll(own));
      if (around.get(0).condition().kind() != Kind.ROBIN) {
        throw own.refuse(
            "the sides of a removed "
                + (hole.has("shape") ? "shape" : "rectangle")
                + " cannot be absorbing or periodic; give this entry its own boundary, such as boundary: {dirichlet: 0}");
      }
      rules.addAll(around);
    }
    if (domain.outline() != null) {
      rules.addAll(unpaired(domain.firstOuter(), orAll(section.get(shapeName(written)))));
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
    return robin(side, null, Formula.ZERO, Formula.ONE, Formula.ZERO);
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
                  ? orAll(section.get(names.get(curves[0])))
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
    List<ConditionWithValue> rules = side(side, entry);
    if (rules.get(0).condition().kind() == Kind.PERIODIC) {
      throw entry.refuse(
          "only the sides of a rectangle can be periodic; give the domain as x and y, and the rest as shapes");
    }
    return rules;
  }

  private DocumentKey outer(int side) {
    return orAll(section.get(sides.get(side)));
  }

  private DocumentKey orAll(DocumentKey own) {
    return own.isPresent() || !section.has("all")
        ? own.require("give this side a condition, or give boundary.all")
        : section.get("all");
  }

  private List<ConditionWithValue> side(int side, DocumentKey entry) {
    List<DocumentKey> items = entry.items();
    if (items.isEmpty()) {
      throw entry.expected(FORMS);
    }
    List<ConditionWithValue> rules = new ArrayList<>();
    boolean covered = false;
    for (DocumentKey item : items) {
      ConditionWithValue rule = rule(side, item);
      if (rule.condition().kind() != Kind.ROBIN && (items.size() > 1 || item.has("where"))) {
        throw item.refuse(
            "absorbing and periodic hold on a whole side; give this one alone, without where");
      }
      if (covered) {
        fields
            .warnings()
            .add(
                item.origin(),
                "never applies, since an entry before it has no where; put that one last");
      } else {
        rules.add(rule);
      }
      covered |= !item.has("where");
    }
    return rules;
  }

  private ConditionWithValue rule(int side, DocumentKey entry) {
    if (isPeriodic(entry)) {
      return whole(side, Kind.PERIODIC, factor(side, entry));
    }
    if (isWord(entry, "absorbing")) {
      return whole(side, Kind.ABSORBING, Formula.ONE);
    }
    if (entry.has("absorbing")) {
      throw entry.refuse(
          "absorbing takes no value and no where; write the word alone, as in xmin: absorbing");
    }
    if (!entry.isMapping()) {
      throw entry.expected(FORMS);
    }
    entry.allow("dirichlet", "neumann", "robin", "total", "periodic", "where");
    entry.exclude("total", "dirichlet", "neumann", "robin");
    Formula where =
        entry.has("where") ? NameScope.real(fields.onBoundary(entry.get("where"))) : null;
    return entry.has("total")
        ? ofTheTotal(local(side, where, entry.get("total").allow("dirichlet", "neumann", "robin")))
        : local(side, where, entry);
  }

  private static ConditionWithValue ofTheTotal(ConditionWithValue rule) {
    return new ConditionWithValue(rule.condition, rule.value, true);
  }

  /** A Dirichlet, Neumann or Robin condition. */
  private ConditionWithValue local(int side, @Nullable Formula where, DocumentKey entry) {
    entry.exclude("dirichlet", "neumann", "robin");
    entry.exclude("neumann", "robin");
    if (entry.has("dirichlet")) {
      return robin(
          side, where, Formula.ONE, Formula.ZERO, fields.onBoundary(entry.get("dirichlet")));
    }
    if (entry.has("neumann")) {
      return robin(side, where, Formula.ZERO, Formula.ONE, fields.onBoundary(entry.get("neumann")));
    }
    if (!entry.has("robin")) {
      throw entry.refuse("the condition is missing; give " + FORMS);
    }
    DocumentKey robin = entry.get("robin").allow("a", "b", "value");
    Formula a = fields.onBoundary(robin.get("a"));
    Formula b = fields.onBoundary(robin.get("b"));
    if (a.isZero() && b.isZero()) {
      throw robin.refuse("a and b are both zero, which sets no condition; change one of them");
    }
    return robin(
        side,
        where,
        a,
        b,
        robin.has("value") ? fields.onBoundary(robin.get("value")) : Formula.ZERO);
  }

  /** The factor exp(i phase) of a periodic side, where either of the pair may state the phase. */
  private Formula factor(int side, DocumentKey entry) {
    Complex phase = phase(entry);
    if (side >= UNPAIRED) {
      return Formula.ONE;
    }
    int facing = RectangleSide.ALL.get(side).opposite().index();
    DocumentKey opposite = outer(facing);
    if (opposite.items().stream().noneMatch(BoundaryReader::isPeriodic)) {
      throw entry.refuse(
          "%s is periodic but %s is not; make both periodic"
              .formatted(sides.get(side), sides.get(facing)));
    }
    Complex other = phase(opposite.items().get(0));
    if (phase != null && other != null && phase.subtract(other).abs() > 1e-14 * phase.abs()) {
      throw entry.refuse(
          "the phase differs from that of "
              + sides.get(facing)
              + "; state it once, for u(max) = exp(i*phase) u(min)");
    }
    Complex agreed = other == null || (phase != null && side < facing) ? phase : other;
    if (agreed == null) {
      return Formula.ONE;
    }
    Complex factor = agreed.multiplyImaginary(1).exp();
    if (!factor.isFinite() || factor.abs() == 0) {
      throw entry.refuse(
          "exp(i*phase) is zero or not finite; give a phase with a smaller imaginary part");
    }
    // A phase of pi is real but for rounding, and real arithmetic is cheaper.
    boolean real = Math.abs(factor.getImaginary()) < 1e-15 * factor.abs();
    return Formula.constant(factor.getReal(), real ? 0 : factor.getImaginary())
        .withOrigin(entry.origin());
  }

  private @Nullable Complex phase(DocumentKey entry) {
    if (!entry.has("periodic")) {
      return null;
    }
    DocumentKey periodic = entry.allow("periodic", "where").get("periodic").allow("phase");
    return periodic.has("phase") ? fields.scope().complex(periodic.get("phase")) : null;
  }

  private static boolean isPeriodic(DocumentKey entry) {
    return isWord(entry, "periodic") || entry.has("periodic");
  }

  private static boolean isWord(DocumentKey entry, String word) {
    return entry.isText() && entry.text(FORMS).toLowerCase(Locale.ROOT).equals(word);
  }

  private static ConditionWithValue whole(int side, Kind kind, Formula factor) {
    return new ConditionWithValue(
        new BoundaryCondition(side, kind, null, factor, Formula.ZERO), Formula.ZERO, false);
  }

  private static ConditionWithValue robin(
      int side, @Nullable Formula where, Formula a, Formula b, Formula value) {
    return new ConditionWithValue(
        new BoundaryCondition(side, Kind.ROBIN, where, a, b), value, false);
  }
}
