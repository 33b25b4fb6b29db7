package hps.internal.input.formula;

import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * A formula that may read computed fields: u with its derivatives ux and uy, and likewise a second
 * one, v. It is kept as text, since what it means depends on whether those turn out to be complex.
 *
 * @param names the other names that it mentions
 */
public record FieldFormula(String text, Map<String, Formula> names, KeyLocation origin)
    implements Serializable {
  private static final List<List<String>> SYMBOLS =
      List.of(List.of("u", "ux", "uy"), List.of("v", "vx", "vy"));

  /** The names of the first field and of its derivatives. */
  public static final List<String> FIRST = SYMBOLS.get(0);

  /** For one field or two, each of which is complex or not. */
  public Formula of(boolean... complex) {
    Map<String, Formula> all = new HashMap<>(names);
    for (int field = 0; field < complex.length; field++) {
      for (int component = 0; component < FIRST.size(); component++) {
        String symbol = SYMBOLS.get(field).get(component);
        Instruction[] program = {Instruction.field(field, component, complex[field])};
        all.put(symbol, new Formula(program, symbol, KeyLocation.NONE));
      }
    }
    return Formula.parse(text, all, origin);
  }
}
