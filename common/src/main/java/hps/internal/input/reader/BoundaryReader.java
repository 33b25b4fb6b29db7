package hps.internal.input.reader;

import hps.internal.input.formula.Formula;
import hps.internal.input.formula.Variable;
import hps.internal.input.model.BoundaryCondition;
import hps.internal.input.model.BoundaryCondition.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.apache.commons.numbers.complex.Complex;
import org.jspecify.annotations.Nullable;

/** Reads the conditions of one boundary. */
final class BoundaryReader {
  private static final String FORMS =
      "{dirichlet: f}, {neumann: f}, {robin: {a: , b: , value: }}, absorbing or periodic";

  /**
   * In the plane, the first side that has no opposite: that of a hole, a shape or a physical curve.
   */
  static final int UNPAIRED = 4;

  /** A condition with its right-hand side. */
  record ConditionWithValue(BoundaryCondition condition, Formula value, boolean total) {
    /** The left-hand side for a field. */
    Formula appliedTo(Formula field) {
      Formula slope =
          Formula.of(Variable.NX)
              .times(field.derivative(0))
              .plus(Formula.of(Variable.NY).times(field.derivative(1)));
      slope =
          field.uses(Variable.Z)
              ? slope.plus(Formula.of(Variable.NZ).times(field.derivative(2)))
              : slope;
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

  BoundaryReader(DocumentKey section, FunctionReader fields, List<String> sides) {
    this.fields = fields;
    this.section = section;
    this.sides = sides;
  }

  DocumentKey outer(int side) {
    return orAll(section.get(sides.get(side)));
  }

  DocumentKey orAll(DocumentKey own) {
    return own.isPresent() || !section.has("all")
        ? own.require("give this side a condition, or give boundary.all")
        : section.get("all");
  }

  List<ConditionWithValue> side(int side, DocumentKey entry) {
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
    if (side >= sides.size()) {
      return Formula.ONE;
    }
    int facing = side ^ 1;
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

  static ConditionWithValue robin(
      int side, @Nullable Formula where, Formula a, Formula b, Formula value) {
    return new ConditionWithValue(
        new BoundaryCondition(side, Kind.ROBIN, where, a, b), value, false);
  }
}
