package hps.internal.input.reader;

import hps.internal.input.formula.KeyLocation;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** What looked odd, each said once however many variants show it. */
final class InputWarnings {
  private final Set<String> texts = new LinkedHashSet<>();

  void add(KeyLocation origin, String text) {
    add(origin.describe(text));
  }

  void add(String text) {
    texts.add(text);
  }

  List<String> list() {
    return List.copyOf(texts);
  }
}
