package hps.internal.input.reader;

import hps.internal.input.format.FileAccess;
import hps.internal.input.format.TextFiles;
import hps.internal.input.formula.KeyLocation;
import hps.internal.input.model.KeyLocations;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A problem as it was written, with its lines, not yet checked. Immutable. */
public final class Document {
  public static final Document EMPTY = new Document("", null, new YamlNode.Mapping(0, Map.of()));

  /** Lines travel with every operator, so a long list has them only for its first entries. */
  private static final int LISTED_LINES = 100;

  private final String name;
  private final @Nullable String besideFile;
  private final YamlNode root;

  private Document(String name, @Nullable String besideFile, YamlNode root) {
    this.name = name;
    this.besideFile = besideFile;
    this.root = root;
  }

  public static Document read(FileAccess files, String location) {
    String resolved = files.resolve(null, location);
    return parse(
        TextFiles.read(files, resolved, YamlReader.MAX_SIZE, KeyLocation.NONE), location, resolved);
  }

  /**
   * Reads YAML or JSON.
   *
   * @param name what messages call the text
   * @param besideFile the file to whose folder paths are relative; null for the working folder
   */
  public static Document parse(String text, String name, @Nullable String besideFile) {
    return new Document(name, besideFile, YamlReader.read(text, name));
  }

  /**
   * A copy with one key set, or removed if the value is null. A value is a number, string, boolean,
   * serializable {@code DoubleBinaryOperator} or {@code TernaryFunction}, {@code SampledGrid} or
   * {@code PointList}, or a list, array or map of them.
   */
  public Document with(String dottedKey, @Nullable Object value) {
    YamlNode replacement = value == null ? null : YamlNode.of(value, dottedKey, 0);
    return edited(dottedKey, old -> replacement);
  }

  /** A copy with one more entry in the list at this key. */
  public Document adding(String dottedKey, Object value) {
    return edited(
        dottedKey,
        old -> {
          List<YamlNode> items = new ArrayList<>();
          if (old instanceof YamlNode.Sequence list) {
            items.addAll(list.items());
          } else if (old instanceof YamlNode.Mapping) {
            items.add(old);
          }
          items.add(YamlNode.of(value, dottedKey, 0));
          return new YamlNode.Sequence(0, items);
        });
  }

  public boolean has(String dottedKey) {
    DocumentKey entry = root();
    for (String key : path(dottedKey)) {
      entry = entry.get(key);
    }
    return entry.isPresent();
  }

  private static List<String> path(String dottedKey) {
    return List.of(dottedKey.split("\\.", YamlNode.MAX_DEPTH));
  }

  private Document edited(String dottedKey, UnaryOperator<@Nullable YamlNode> edit) {
    return new Document(name, besideFile, edited(root, path(dottedKey), edit));
  }

  private static @Nullable YamlNode edited(
      @Nullable YamlNode old, List<String> path, UnaryOperator<@Nullable YamlNode> edit) {
    if (path.isEmpty()) {
      return edit.apply(old);
    }
    Map<String, YamlNode> entries =
        new LinkedHashMap<>(old instanceof YamlNode.Mapping mapping ? mapping.entries() : Map.of());
    entries.compute(path.get(0), (key, inner) -> edited(inner, path.subList(1, path.size()), edit));
    if (old instanceof YamlNode.Mapping) {
      return new YamlNode.Mapping(old.line(), entries);
    }
    return entries.isEmpty() ? old : new YamlNode.Mapping(0, entries);
  }

  DocumentKey root() {
    return new DocumentKey(root, name, new KeyLocation(name, 0, ""));
  }

  @Nullable String besideFile() {
    return besideFile;
  }

  KeyLocations origins() {
    Map<String, Integer> lines = new HashMap<>();
    collectLines(root(), lines);
    return new KeyLocations(name, lines);
  }

  private static void collectLines(DocumentKey entry, Map<String, Integer> lines) {
    lines.put(entry.origin().key(), entry.origin().line());
    if (entry.isMapping()) {
      entry.keys().forEach(key -> collectLines(entry.get(key), lines));
    } else if (entry.isList()) {
      entry.items().stream().limit(LISTED_LINES).forEach(item -> collectLines(item, lines));
    }
  }

  /** Whether a word stands in any value but a file's name. */
  public boolean mentions(String word) {
    return mentions(root, wholeWord(word));
  }

  /** The same under one key. */
  boolean mentions(String dottedKey, String word) {
    DocumentKey entry = root();
    for (String name : dottedKey.split("\\.", -1)) {
      entry = entry.get(name);
    }
    return entry.value() != null && mentions(entry.value(), wholeWord(word));
  }

  private static Pattern wholeWord(String word) {
    return Pattern.compile("(?U)(?<!\\w)" + Pattern.quote(word) + "(?!\\w)");
  }

  private static boolean mentions(YamlNode node, Pattern word) {
    if (node instanceof YamlNode.Mapping mapping) {
      return mapping.entries().entrySet().stream()
          .anyMatch(entry -> !entry.getKey().equals("file") && mentions(entry.getValue(), word));
    } else if (node instanceof YamlNode.Sequence list) {
      return list.items().stream().anyMatch(item -> mentions(item, word));
    }
    return node instanceof YamlNode.Text text && word.matcher(text.text()).find();
  }
}
