package hps.internal.reader;

import hps.internal.format.FileAccess;
import hps.internal.format.TextFiles;
import hps.internal.formula.Origin;
import hps.internal.model.Origins;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** A problem as it was written, with its lines, not yet checked. Immutable. */
public final class Document {
  public static final Document EMPTY = new Document("", null, new Value.Mapping(0, Map.of()));

  /** Lines travel with every operator, so a long list has them only for its first entries. */
  private static final int LISTED_LINES = 100;

  private final String name;
  private final @Nullable String besideFile;
  private final Value root;

  private Document(String name, @Nullable String besideFile, Value root) {
    this.name = name;
    this.besideFile = besideFile;
    this.root = root;
  }

  public static Document read(FileAccess files, String location) {
    String resolved = files.resolve(null, location);
    return parse(
        TextFiles.read(files, resolved, YamlReader.MAX_SIZE, Origin.NONE), location, resolved);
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
   * serializable {@code DoubleBinaryOperator}, {@code SampledGrid} or {@code PointList}, or a list,
   * array or map of them.
   */
  public Document with(String dottedKey, @Nullable Object value) {
    Value replacement = value == null ? null : Value.of(value, dottedKey, 0);
    return edited(dottedKey, old -> replacement);
  }

  /** A copy with one more entry in the list at this key. */
  public Document adding(String dottedKey, Object value) {
    return edited(
        dottedKey,
        old -> {
          List<Value> items = new ArrayList<>();
          if (old instanceof Value.Sequence list) {
            items.addAll(list.items());
          } else if (old instanceof Value.Mapping) {
            items.add(old);
          }
          items.add(Value.of(value, dottedKey, 0));
          return new Value.Sequence(0, items);
        });
  }

  public boolean has(String dottedKey) {
    Entry entry = root();
    for (String key : path(dottedKey)) {
      entry = entry.get(key);
    }
    return entry.isPresent();
  }

  private static List<String> path(String dottedKey) {
    return List.of(dottedKey.split("\\.", Value.MAX_DEPTH));
  }

  private Document edited(String dottedKey, UnaryOperator<@Nullable Value> edit) {
    return new Document(name, besideFile, edited(root, path(dottedKey), edit));
  }

  private static @Nullable Value edited(
      @Nullable Value old, List<String> path, UnaryOperator<@Nullable Value> edit) {
    if (path.isEmpty()) {
      return edit.apply(old);
    }
    Map<String, Value> entries =
        new LinkedHashMap<>(old instanceof Value.Mapping mapping ? mapping.entries() : Map.of());
    entries.compute(path.get(0), (key, inner) -> edited(inner, path.subList(1, path.size()), edit));
    if (old instanceof Value.Mapping) {
      return new Value.Mapping(old.line(), entries);
    }
    return entries.isEmpty() ? old : new Value.Mapping(0, entries);
  }

  Entry root() {
    return new Entry(root, name, new Origin(name, 0, ""));
  }

  @Nullable String besideFile() {
    return besideFile;
  }

  Origins origins() {
    Map<String, Integer> lines = new HashMap<>();
    collectLines(root(), lines);
    return new Origins(name, lines);
  }

  private static void collectLines(Entry entry, Map<String, Integer> lines) {
    lines.put(entry.origin().key(), entry.origin().line());
    if (entry.isMapping()) {
      entry.keys().forEach(key -> collectLines(entry.get(key), lines));
    } else if (entry.isList()) {
      entry.items().stream().limit(LISTED_LINES).forEach(item -> collectLines(item, lines));
    }
  }
}
