package hps.internal.input.reader;

import hps.error.BadInputException;
import hps.internal.input.formula.Formula;
import hps.internal.input.formula.KeyLocation;
import hps.internal.input.formula.Spelling;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A key of a document, which may be absent. Its methods refuse what has the wrong shape. */
record DocumentKey(@Nullable YamlNode value, String file, KeyLocation origin) {

  static String join(String outer, String name) {
    return outer.isEmpty() ? Formula.shorten(name) : outer + "." + Formula.shorten(name);
  }

  boolean isPresent() {
    return value != null;
  }

  boolean isMapping() {
    return value instanceof YamlNode.Mapping;
  }

  boolean isList() {
    return value instanceof YamlNode.Sequence;
  }

  boolean isText() {
    return value instanceof YamlNode.Text;
  }

  <T> Optional<T> supplied(Class<T> type) {
    return value instanceof YamlNode.Supplied supplied && type.isInstance(supplied.object())
        ? Optional.of(type.cast(supplied.object()))
        : Optional.empty();
  }

  DocumentKey get(String name) {
    return child(
        value instanceof YamlNode.Mapping mapping ? mapping.entries().get(name) : null,
        join(origin.key(), name));
  }

  boolean has(String name) {
    return value instanceof YamlNode.Mapping mapping && mapping.entries().containsKey(name);
  }

  private DocumentKey child(@Nullable YamlNode inner, String key) {
    return new DocumentKey(
        inner,
        file,
        inner == null
            ? new KeyLocation(origin.file(), origin.line(), key)
            : new KeyLocation(inner.line() > 0 ? file : "", inner.line(), key));
  }

  /** The keys in the order written; none if the entry is absent or blank. */
  List<String> keys() {
    return keys("entries of the form 'name: value'");
  }

  private List<String> keys(String wanted) {
    if (value instanceof YamlNode.Mapping mapping) {
      return List.copyOf(mapping.entries().keySet());
    }
    if (isPresent() && !isBlank()) {
      throw expected(wanted);
    }
    return List.of();
  }

  DocumentKey allow(String... known) {
    return allow(List.of(known));
  }

  /** Refuses anything but a mapping with some of these keys. */
  DocumentKey allow(List<String> known) {
    for (String key : keys("a mapping with the keys " + String.join(", ", known))) {
      if (!known.contains(key)) {
        throw get(key)
            .refuse(
                "unknown key"
                    + Spelling.suggestion(key, known)
                    + "; the keys here are "
                    + String.join(", ", known)
                    + typographicHint(key));
      }
    }
    return this;
  }

  DocumentKey require(String remedy) {
    if (!isPresent() || isBlank()) {
      throw refuse("missing; " + remedy);
    }
    return this;
  }

  /** Refuses this mapping if it has both the first key and one of the others. */
  void exclude(String key, String... others) {
    for (String other : others) {
      if (has(key) && has(other)) {
        throw get(other).refuse("cannot go with " + key + "; keep one of them");
      }
    }
  }

  /** A list's entries. Anything else counts as a list of one, or of none if absent or blank. */
  List<DocumentKey> items() {
    if (value instanceof YamlNode.Sequence list) {
      return IntStream.range(0, list.items().size())
          .mapToObj(k -> child(list.items().get(k), origin.key() + "[" + k + "]"))
          .toList();
    }
    return isPresent() && !isBlank() ? List.of(this) : List.of();
  }

  List<DocumentKey> pair(String form) {
    return tuple(2, form);
  }

  List<DocumentKey> tuple(int size, String form) {
    List<DocumentKey> items = items();
    if (items.size() > size) {
      throw refuse(
          "expected %s but found %s entries; write decimals with a point, not a comma"
              .formatted(form, items.size()));
    }
    if (items.size() < size) {
      throw expected(form);
    }
    return items;
  }

  String text(String wanted) {
    if (value instanceof YamlNode.Text text && !isBlank()) {
      return text.text().strip();
    }
    throw expected(wanted);
  }

  /** One of these words, in any case. */
  String choice(List<String> words) {
    String wanted = "one of " + String.join(", ", words);
    String word = text(wanted).toLowerCase(Locale.ROOT);
    if (!words.contains(word)) {
      throw expected(wanted + Spelling.suggestion(word, words));
    }
    return word;
  }

  <E extends Enum<E>> E choice(E[] constants) {
    List<String> words =
        Stream.of(constants).map(each -> each.name().toLowerCase(Locale.ROOT)).toList();
    return constants[words.indexOf(choice(words))];
  }

  boolean flag(boolean ifAbsent) {
    return isPresent() ? choice(List.of("true", "false")).equals("true") : ifAbsent;
  }

  BadInputException expected(String wanted) {
    if (!isPresent() || isBlank()) {
      return refuse("missing; give " + wanted);
    }
    if (value instanceof YamlNode.Text text) {
      String colon = text.text().contains(":") ? "; a colon needs a space after it" : "";
      return refuse(
          "expected %s but found '%s'%s%s"
              .formatted(
                  wanted, Formula.shorten(text.text()), colon, typographicHint(text.text())));
    }
    return refuse(
        "expected %s but found %s"
            .formatted(
                wanted,
                isList()
                    ? "a list of " + items().size()
                    : isMapping() ? "a mapping" : "an object from code"));
  }

  BadInputException refuse(String faultAndRemedy) {
    return origin.refuse(faultAndRemedy);
  }

  private boolean isBlank() {
    return value instanceof YamlNode.Text text && text.text().isBlank();
  }

  private static String typographicHint(String text) {
    return text.chars().anyMatch(c -> "“”‘’„–—−".indexOf(c) >= 0)
        ? "; replace typographic quotes and dashes with plain ones"
        : "";
  }
}
