package hps.internal.reader;

import hps.internal.formula.Formula;
import hps.internal.model.Condition;
import hps.internal.model.Condition.Kind;
import hps.internal.model.Domain;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.apache.commons.numbers.complex.Complex;
import org.jspecify.annotations.Nullable;

/** The {@code boundary} section, and the conditions of removed rectangles. */
final class BoundaryReader {
  private static final String FORMS =
      "{dirichlet: f}, {neumann: f}, {robin: {a: , b: , value: }}, absorbing or periodic";

  /** The first side that has no opposite: that of a removed rectangle. */
  private static final int UNPAIRED = 4;

  /** A condition with its right-hand side. */
  record Rule(Condition condition, Formula value) {}

  private final Fields fields;
  private final Entry section;
  private final List<String> sides;

  private BoundaryReader(Entry section, Fields fields) {
    this.fields = fields;
    this.section = section;
    Domain domain = fields.survey().domain();
    this.sides =
        domain.map() == null
            ? List.of("xmin", "xmax", "ymin", "ymax")
            : List.of("smin", "smax", "tmin", "tmax");
  }

  /** The rules of all sides, in the order of the sides. */
  static List<Rule> read(Entry section, List<Entry> removed, Fields fields) {
    return new BoundaryReader(section, fields).rules(removed);
  }

  private List<Rule> rules(List<Entry> removed) {
    section.require("give the conditions, such as {all: {dirichlet: 0}}");
    section.allow(Stream.concat(Stream.of("all"), sides.stream()).toList());
    if (section.has("all")) {
      // It may apply nowhere, but a slip in it should not lie in wait.
      side(UNPAIRED, section.get("all"));
    }
    List<Rule> rules = new ArrayList<>();
    for (int side = 0; side < UNPAIRED; side++) {
      rules.addAll(side(side, outer(side)));
    }
    for (int k = 0; k < removed.size(); k++) {
      Entry own = removed.get(k).get("boundary");
      List<Rule> around = side(UNPAIRED + k, orAll(own));
      if (around.get(0).condition().kind() != Kind.ROBIN) {
        throw own.refuse(
            "the sides of a removed rectangle cannot be absorbing or periodic; give this entry its own boundary, such as boundary: {dirichlet: 0}");
      }
      rules.addAll(around);
    }
    return rules;
  }

  private Entry outer(int side) {
    return orAll(section.get(sides.get(side)));
  }

  private Entry orAll(Entry own) {
    return own.isPresent() || !section.has("all")
        ? own.require("give this side a condition, or give boundary.all")
        : section.get("all");
  }

  private List<Rule> side(int side, Entry entry) {
    List<Entry> items = entry.items();
    if (items.isEmpty()) {
      throw entry.expected(FORMS);
    }
    List<Rule> rules = new ArrayList<>();
    boolean covered = false;
    for (Entry item : items) {
      Rule rule = rule(side, item);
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

  private Rule rule(int side, Entry entry) {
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
    entry.allow("dirichlet", "neumann", "robin", "periodic", "where");
    entry.exclude("dirichlet", "neumann", "robin");
    entry.exclude("neumann", "robin");
    Formula where = entry.has("where") ? Scope.real(fields.onBoundary(entry.get("where"))) : null;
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
    Entry robin = entry.get("robin").allow("a", "b", "value");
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
  private Formula factor(int side, Entry entry) {
    Complex phase = phase(entry);
    if (side >= UNPAIRED) {
      return Formula.ONE;
    }
    Entry opposite = outer(side ^ 1);
    if (opposite.items().stream().noneMatch(BoundaryReader::isPeriodic)) {
      throw entry.refuse(
          sides.get(side)
              + " is periodic but "
              + sides.get(side ^ 1)
              + " is not; make both periodic");
    }
    Complex other = phase(opposite.items().get(0));
    if (phase != null && other != null && phase.subtract(other).abs() > 1e-14 * phase.abs()) {
      throw entry.refuse(
          "the phase differs from that of "
              + sides.get(side ^ 1)
              + "; state it once, for u(max) = exp(i*phase) u(min)");
    }
    Complex agreed = other == null || (phase != null && side % 2 == 0) ? phase : other;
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

  private @Nullable Complex phase(Entry entry) {
    if (!entry.has("periodic")) {
      return null;
    }
    Entry periodic = entry.allow("periodic", "where").get("periodic").allow("phase");
    return periodic.has("phase") ? fields.scope().complex(periodic.get("phase")) : null;
  }

  private static boolean isPeriodic(Entry entry) {
    return isWord(entry, "periodic") || entry.has("periodic");
  }

  private static boolean isWord(Entry entry, String word) {
    return entry.isText() && entry.text(FORMS).toLowerCase(Locale.ROOT).equals(word);
  }

  private static Rule whole(int side, Kind kind, Formula factor) {
    return new Rule(new Condition(side, kind, null, factor, Formula.ZERO), Formula.ZERO);
  }

  private static Rule robin(
      int side, @Nullable Formula where, Formula a, Formula b, Formula value) {
    return new Rule(new Condition(side, Kind.ROBIN, where, a, b), value);
  }
}
