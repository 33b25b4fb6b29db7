package hps.internal.input.model;

import hps.internal.input.formula.FieldFormula;
import hps.internal.input.formula.Formula;
import hps.internal.input.formula.KeyLocation;
import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An entry of {@code output.integrals}, for one combination of swept values.
 *
 * @param shape the shape that {@code over} or {@code along} names, as 1 inside it and 0 outside
 * @param along the name of the curve; null for an integral over an area
 */
public record IntegralRequest(
    String name,
    FieldFormula integrand,
    @Nullable Formula shape,
    @Nullable String along,
    KeyLocation origin)
    implements Serializable {

  /** The jumps and kinks that do not depend on the solution, less those that bound elements. */
  public List<Formula> interfaces(Domain domain) {
    return switches().filter(own -> !boundsElements(own, domain)).toList();
  }

  /** The others, which every mesh of the domain follows. */
  public List<Formula> elementBounds(Domain domain) {
    return switches().filter(own -> boundsElements(own, domain)).toList();
  }

  private Stream<Formula> switches() {
    return Stream.concat(Stream.of(integrand.of(false)), Stream.ofNullable(shape))
        .flatMap(formula -> formula.interfaces().stream());
  }

  private static boolean boundsElements(Formula state, Domain domain) {
    return state.shapes().stream()
        .filter(own -> own.outline().isEmpty() || domain.shapes().contains(own))
        .anyMatch(own -> state.sameAs(Formula.of(own, "")));
  }
}
