package hps.internal.model;

import hps.internal.formula.Origin;
import java.io.Serializable;
import java.util.Map;

/** The line of each key of a problem, by dotted path; list entries are {@code key[0]} and so on. */
public record Origins(String file, Map<String, Integer> lines) implements Serializable {

  /** The place of a key, or of the nearest key around it that the user did write. */
  public Origin of(String key) {
    String written = key;
    while (!lines.containsKey(written) && !written.isEmpty()) {
      int cut = Math.max(written.lastIndexOf('.'), written.lastIndexOf('['));
      written = written.substring(0, Math.max(cut, 0));
    }
    return new Origin(file, lines.getOrDefault(written, 0), key);
  }
}
