package hps.internal.input.reader;

import hps.error.BadInputException;
import hps.internal.input.formula.Formula;
import hps.internal.input.formula.KeyLocation;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Parse;
import org.snakeyaml.engine.v2.common.Anchor;
import org.snakeyaml.engine.v2.events.AliasEvent;
import org.snakeyaml.engine.v2.events.CollectionEndEvent;
import org.snakeyaml.engine.v2.events.CollectionStartEvent;
import org.snakeyaml.engine.v2.events.DocumentStartEvent;
import org.snakeyaml.engine.v2.events.Event;
import org.snakeyaml.engine.v2.events.MappingStartEvent;
import org.snakeyaml.engine.v2.events.NodeEvent;
import org.snakeyaml.engine.v2.events.ScalarEvent;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.ReaderException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;

/**
 * Builds a document from the parser's events, which lets it stop at once when a limit is passed.
 */
final class YamlReader {
  static final int MAX_SIZE = 16 << 20;
  private static final int MAX_VALUES = 3_000_000;
  private static final int MAX_ALIASED_VALUES = 100_000;
  private static final Set<String> NULLS = Set.of("null", "Null", "NULL", "~");

  private record Anchored(YamlNode value, int size) {}

  private final String file;
  private final Iterator<Event> events;
  private final Map<Anchor, Anchored> anchors = new HashMap<>();
  private int values;
  private int aliasedValues;

  private YamlReader(String file, Iterator<Event> events) {
    this.file = file;
    this.events = events;
  }

  static YamlNode read(String text, String file) {
    KeyLocation whole = new KeyLocation(file, 0, "");
    if (text.length() > MAX_SIZE) {
      throw whole.refuse(
          "the problem passes the limit of 16 MB; put long point lists in a file of their own");
    }
    String plain = withPlainSpaces(text, file);
    // One buffer for all, since the parser copies what it holds each time that it refills.
    LoadSettings settings =
        LoadSettings.builder()
            .setCodePointLimit(2 * MAX_SIZE)
            .setBufferSize(plain.length() + 2)
            .build();
    try {
      return new YamlReader(file, new Parse(settings).parseString(plain).iterator()).document();
    } catch (MarkedYamlEngineException fault) {
      int start = line(fault.getContextMark());
      int line = line(fault.getProblemMark());
      throw new KeyLocation(file, line, "")
          .refuse(
              "not valid YAML: "
                  + fault.getProblem()
                  + (start > 0 && start != line ? " (in what starts on line " + start + ")" : "")
                  + "; check the indentation, the brackets and the space after each colon, and put"
                  + " a formula with commas in plain quotes");
    } catch (ReaderException fault) {
      long line = 1 + plain.codePoints().limit(fault.getPosition()).filter(c -> c == '\n').count();
      throw new KeyLocation(file, (int) line, "")
          .refuse(
              String.format(
                  Locale.ROOT,
                  "the character U+%04X is not allowed; remove it, and save the file as UTF-8 text",
                  fault.getCodePoint()));
    } catch (YamlEngineException | NumberFormatException fault) {
      throw whole.refuse("not valid YAML: " + fault.getMessage());
    }
  }

  /**
   * Tabs and no-break spaces become spaces, except tabs that indent YAML: their width is unknown.
   */
  private static String withPlainSpaces(String text, String file) {
    String plain = text.replaceAll("[\uFEFF\u200B]", "").replaceAll("\\p{Zs}", " ");
    if (!plain.stripLeading().startsWith("{")) {
      int number = 1;
      for (Iterator<String> lines = plain.lines().iterator(); lines.hasNext(); number++) {
        String line = lines.next();
        String content = line.stripLeading();
        if (!content.isEmpty()
            && !content.startsWith("#")
            && line.lastIndexOf('\t', line.length() - content.length()) >= 0) {
          throw new KeyLocation(file, number, "")
              .refuse("this line is indented with a tab, which YAML forbids; use spaces");
        }
      }
    }
    return plain.replace('\t', ' ');
  }

  private YamlNode document() {
    YamlNode root = null;
    while (events.hasNext()) {
      if (events.next() instanceof DocumentStartEvent start) {
        YamlNode value = value(events.next(), "", 0);
        if (value instanceof YamlNode.Text text && text.text().isEmpty()) {
          continue;
        }
        if (root != null) {
          throw refuse(start, "", "a second document starts here; keep one problem to a file");
        }
        root = value;
      }
    }
    if (!(root instanceof YamlNode.Mapping)) {
      throw new KeyLocation(file, 0, "")
          .refuse(
              (root == null ? "the problem is empty" : "this is not a problem file")
                  + "; it needs the keys domain, mesh, equation and boundary, each followed by a colon");
    }
    return root;
  }

  private YamlNode value(Event event, String key, int depth) {
    if (depth > YamlNode.MAX_DEPTH) {
      throw refuse(
          event,
          "",
          "the nesting passes the limit of " + YamlNode.MAX_DEPTH + " levels; check the brackets");
    }
    if (event instanceof AliasEvent alias) {
      return aliased(alias, key);
    }
    int before = values;
    if (++values > MAX_VALUES) {
      throw refuse(
          event,
          key,
          "the problem passes the limit of "
              + MAX_VALUES
              + " values; put long point lists in a file of their own");
    }
    YamlNode value;
    if (event instanceof ScalarEvent scalar) {
      if (scalar.getTag().filter(tag -> tag.startsWith("!")).isPresent()) {
        throw refuse(
            event, key, "YAML takes a leading ! for a tag, and problems have none; remove it");
      }
      value = new YamlNode.Text(line(event.getStartMark()), scalar.getValue());
    } else if (event instanceof MappingStartEvent start) {
      value = mapping(start, key, depth);
    } else {
      value = sequence((CollectionStartEvent) event, key, depth);
    }
    ((NodeEvent) event)
        .getAnchor()
        .ifPresent(name -> anchors.put(name, new Anchored(value, values - before)));
    return value;
  }

  private YamlNode aliased(AliasEvent alias, String key) {
    Anchored anchored = anchors.get(alias.getAlias());
    if (anchored == null) {
      throw refuse(
          alias,
          key,
          "the alias *"
              + alias.getAlias()
              + " has no finished anchor before it; add one, or remove the *");
    }
    values += anchored.size();
    aliasedValues += anchored.size();
    if (aliasedValues > MAX_ALIASED_VALUES) {
      throw refuse(
          alias,
          key,
          "aliases pass the limit of "
              + MAX_ALIASED_VALUES
              + " repeated values; write them out, or use define");
    }
    return anchored.value();
  }

  private YamlNode mapping(CollectionStartEvent start, String key, int depth) {
    Map<String, YamlNode> entries = new LinkedHashMap<>();
    Map<String, Integer> lines = new HashMap<>();
    String previous = key;
    for (Event event = events.next();
        !(event instanceof CollectionEndEvent);
        event = events.next()) {
      if (!(event instanceof ScalarEvent scalar)) {
        throw refuse(event, key, "a key must be a plain word; check the brackets and colons");
      }
      String name = scalar.getValue();
      String inner = DocumentKey.join(key, name);
      Event content = events.next();
      if (start.isFlow() && isPlain(content, Set.of(""))) {
        throw refuse(
            event,
            previous,
            "'"
                + Formula.shorten(name)
                + "' has no value. Inside {...} a comma ends an entry, so put a formula with"
                + " commas in quotes and write decimals with a point; a colon needs a space after it");
      }
      Integer first = lines.put(name, line(event.getStartMark()));
      if (first != null) {
        throw refuse(
            event, inner, "duplicate key, first given on line " + first + "; keep one of them");
      }
      YamlNode value = value(content, inner, depth + 1);
      if (!isPlain(content, NULLS)) {
        entries.put(name, value.onLine(lines.get(name)));
      }
      previous = inner;
    }
    return new YamlNode.Mapping(line(start.getStartMark()), entries);
  }

  private YamlNode sequence(CollectionStartEvent start, String key, int depth) {
    List<YamlNode> items = new ArrayList<>();
    List<ScalarEvent> unquoted = new ArrayList<>();
    for (Event event = events.next();
        !(event instanceof CollectionEndEvent);
        event = events.next()) {
      items.add(value(event, key + "[" + items.size() + "]", depth + 1));
      if (start.isFlow() && event instanceof ScalarEvent scalar && scalar.isPlain()) {
        unquoted.add(scalar);
      }
    }
    checkCommas(unquoted, key);
    return new YamlNode.Sequence(line(start.getStartMark()), items);
  }

  /** Catches commas that were not meant to separate entries: [min(a, b)] and [1,5, 2,5]. */
  private void checkCommas(List<ScalarEvent> items, String key) {
    String decimal = "";
    boolean spaced = false;
    for (int k = 1; k < items.size(); k++) {
      String left = items.get(k - 1).getValue();
      String right = items.get(k).getValue();
      if (left.chars().map(c -> c == '(' ? 1 : c == ')' ? -1 : 0).sum() > 0) {
        throw refuse(
            items.get(k),
            key,
            "inside [...] the comma after '"
                + Formula.shorten(left)
                + "' ends the entry; put the formula in quotes");
      }
      Mark end = items.get(k - 1).getEndMark().orElseThrow();
      Mark next = items.get(k).getStartMark().orElseThrow();
      boolean tight = next.getIndex() == end.getIndex() + 1;
      spaced |= !tight && next.getLine() == end.getLine();
      if (tight && left.matches("[-+−]?\\d+") && right.matches("\\d+([eE][-+]?\\d+)?")) {
        decimal = left + "," + right;
      }
    }
    if (spaced
        && !decimal.isEmpty()
        && items.stream().noneMatch(item -> item.getValue().contains("."))) {
      throw refuse(
          items.get(0),
          key,
          "'"
              + Formula.shorten(decimal)
              + "' looks like a decimal comma; write decimals with a point, or put a space after every comma");
    }
  }

  private static boolean isPlain(Event event, Set<String> texts) {
    return event instanceof ScalarEvent scalar
        && scalar.isPlain()
        && texts.contains(scalar.getValue());
  }

  private static int line(Optional<Mark> mark) {
    return mark.map(at -> at.getLine() + 1).orElse(0);
  }

  private BadInputException refuse(Event at, String key, String fault) {
    return new KeyLocation(file, line(at.getStartMark()), key).refuse(fault);
  }
}
