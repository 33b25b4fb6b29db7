package hps.internal.input.reader;

import hps.internal.input.formula.FieldFormula;
import hps.internal.input.formula.Formula;
import hps.internal.input.formula.Variable;
import hps.internal.input.model.IntegralRequest;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;

/** The key {@code output.integrals}, which unlike the rest of its section may use swept names. */
final class IntegralsReader {
  private static final int MAX_INTEGRALS = 1000;

  private final DocumentKey section;
  private final NameScope scope;
  private final List<List<IntegralRequest>> byVariant = new ArrayList<>();
  private boolean swept;

  private IntegralsReader(DocumentKey section, NameScope scope) {
    this.section = section;
    this.scope = scope;
  }

  /** A list that gains each variant's integrals when the scope reaches that variant. */
  static List<List<IntegralRequest>> read(DocumentKey section, NameScope scope) {
    if (section.keys().isEmpty()) {
      return List.of();
    }
    if (section.keys().size() > MAX_INTEGRALS) {
      throw section.refuse("more than the limit of " + MAX_INTEGRALS + " integrals; ask for fewer");
    }
    IntegralsReader reader = new IntegralsReader(section, scope);
    scope.atEachVariant(reader::addVariant);
    return Collections.unmodifiableList(reader.byVariant);
  }

  private void addVariant() {
    long before = scope.sweptReads();
    byVariant.add(
        byVariant.isEmpty() || swept
            ? section.keys().stream().map(this::integral).toList()
            : byVariant.get(0));
    swept = scope.sweptReads() != before;
  }

  private IntegralRequest integral(String name) {
    DocumentKey entry = section.get(name);
    if (!entry.isMapping()) {
      throw entry.expected("an integral such as {of: u^2} or {of: ux*nx + uy*ny, along: all}");
    }
    entry.allow("of", "over", "along").exclude("over", "along");
    DocumentKey of = entry.get("of").require("give the integrand, such as u^2");
    FieldFormula integrand = scope.ofField(of);
    Formula formula = NameScope.finite(integrand.of(false));
    if (formula.uses(Variable.S) || formula.uses(Variable.T)) {
      throw of.refuse("an integrand cannot use s or t; write it in x and y");
    }
    if (!entry.has("along")
        && Stream.of(Variable.NX, Variable.NY, Variable.NZ).anyMatch(formula::uses)) {
      throw of.refuse("the normal (nx, ny) exists only on a curve; name one with along");
    }
    String along =
        entry.has("along") ? entry.get("along").text("a side, a curve, a shape or all") : null;
    DocumentKey place = entry.get(along == null ? "over" : "along");
    boolean isShape = along == null ? place.isPresent() : scope.isShape(along);
    Formula shape =
        isShape
            ? Formula.of(scope.shape(place), place.text("a shape")).withOrigin(place.origin())
            : null;
    return new IntegralRequest(name, integrand, shape, along, entry.origin());
  }
}
