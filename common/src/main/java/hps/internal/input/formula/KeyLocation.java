package hps.internal.input.formula;

import hps.error.BadInputException;
import java.io.Serializable;

/**
 * Where the user wrote something, so that a fault found much later can still name the place.
 *
 * @param file empty for a problem made in code
 * @param line from 1, or 0 if there is none
 * @param key the dotted path, such as {@code boundary.xmin.dirichlet}
 */
public record KeyLocation(String file, int line, String key) implements Serializable {
  public static final KeyLocation NONE = new KeyLocation("", 0, "");

  /** The refusal to throw; the text says what is wrong and what to do. */
  public BadInputException refuse(String faultAndRemedy) {
    return new BadInputException(describe(faultAndRemedy));
  }

  /** The text, preceded by the place. */
  public String describe(String text) {
    String place = file.isEmpty() ? "" : file + (line > 0 ? ", line " + line : "") + ": ";
    return place + (key.isEmpty() ? "" : key + ": ") + text;
  }
}
