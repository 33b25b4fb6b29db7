package hps.internal.input.model;

import hps.internal.input.formula.KeyLocation;
import java.io.Serializable;
import java.util.Map;

/** The line of each key of a problem, by dotted path; list entries are {@code key[0]} and so on. */
public record KeyLocations(String file, Map<String, Integer> lines) implements Serializable {

  /** The place of a key, or of the nearest key around it that the user did write. */
  public KeyLocation of(String key) {
    String written = key;
    while (!lines.containsKey(written) && !written.isEmpty()) {
      int cut = Math.max(written.lastIndexOf('.'), written.lastIndexOf('['));
      written = written.substring(0, Math.max(cut, 0));
    }
    return new KeyLocation(file, lines.getOrDefault(written, 0), key);
  }
}
