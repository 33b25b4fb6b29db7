package hps.internal.input.formula;

import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * A formula that may read computed fields: u with its derivatives ux, uy and in space uz, and
 * likewise a second one, v. It is kept as text, since what it means depends on whether those turn
 * out to be complex.
 *
 * @param names the other names that it mentions
 */
public record FieldFormula(
    String text, Map<String, Formula> names, int dimension, KeyLocation origin)
    implements Serializable {
  private static final List<List<String>> SYMBOLS =
      List.of(List.of("u", "ux", "uy", "uz"), List.of("v", "vx", "vy", "vz"));

  /** The names of the first field and of its derivatives. */
  public static List<String> first(int dimension) {
    return SYMBOLS.get(0).subList(0, 1 + dimension);
  }

  /** For one field or two, each of which is complex or not. */
  public Formula of(boolean... complex) {
    Map<String, Formula> all = new HashMap<>(names);
    if (dimension == 3) {
      Stream.of(Variable.Z, Variable.NZ).forEach(own -> all.put(own.symbol(), Formula.of(own)));
    }
    for (int field = 0; field < complex.length; field++) {
      for (int component = 0; component <= dimension; component++) {
        String symbol = SYMBOLS.get(field).get(component);
        Instruction[] program = {Instruction.field(field, component, complex[field])};
        all.put(symbol, new Formula(program, symbol, KeyLocation.NONE));
      }
    }
    return Formula.parse(text, all, origin);
  }
}
