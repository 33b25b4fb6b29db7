package hps.internal.input.reader;

import hps.internal.input.formula.Formula;
import hps.internal.input.formula.FormulaSyntax;
import hps.internal.input.formula.KeyLocation;
import hps.internal.input.formula.Spelling;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The {@code define} and {@code shapes} sections, with {@code --set} applied, ordered so that uses
 * follow names.
 */
final class Definitions {
  private static final int MAX_NAMES = 10_000;

  private final Map<String, DocumentKey> entries = new LinkedHashMap<>();
  private final Map<String, Set<String>> mentions = new HashMap<>();
  private final Set<String> ordered = new LinkedHashSet<>();
  private final DocumentKey shapes;
  private final int dimension;

  Definitions(DocumentKey root, Map<String, String> sets) {
    DocumentKey define = root.get("define");
    if (define.keys().size() > MAX_NAMES) {
      throw define.refuse(
          "more than the limit of " + MAX_NAMES + " names; give a field this detailed as a grid");
    }
    checkNames(root);
    shapes = root.get("shapes");
    dimension = root.get("domain").has("z") ? 3 : 2;
    define.keys().forEach(name -> entries.put(name, define.get(name)));
    sets.forEach(
        (name, text) -> {
          KeyLocation origin = new KeyLocation("", 0, "--set " + name);
          if (!define.has(name) && !root.get("sweep").has(name)) {
            throw origin.refuse(
                "no such name under define"
                    + Spelling.suggestion(name, define.keys())
                    + (root.file().isEmpty() ? "" : " in " + root.file())
                    + "; add it there, and use it where the value belongs");
          }
          entries.put(name, new DocumentKey(new YamlNode.Text(0, text), "", origin));
        });
    entries.forEach((name, entry) -> mentions.put(name, mentioned(entry)));
    for (String name : shapes.keys()) {
      entries.put(name, shapes.get(name));
      mentions.put(name, mentionedInShape(shapes.get(name)));
    }
    entries.keySet().forEach(this::place);
  }

  private static Set<String> mentionedInShape(DocumentKey entry) {
    Set<String> names = entry.isText() ? mentioned(entry) : new HashSet<>();
    if (entry.isList()) {
      entry.items().forEach(item -> names.addAll(mentionedInShape(item)));
    } else if (entry.isMapping()) {
      entry.keys().stream()
          .filter(key -> !key.equals("file"))
          .forEach(key -> names.addAll(mentionedInShape(entry.get(key))));
    }
    return names;
  }

  int dimension() {
    return dimension;
  }

  boolean isShape(String name) {
    return shapes.has(name);
  }

  /** Whether t is the parameter of some curve. */
  boolean hasCurves() {
    return shapes.keys().stream().anyMatch(name -> shapes.get(name).has("curve"));
  }

  /** The names in a formula, or in the two parts of a complex one. */
  static Set<String> mentioned(DocumentKey entry) {
    if (entry.isMapping()) {
      Set<String> names = mentioned(entry.get("re"));
      names.addAll(mentioned(entry.get("im")));
      return names;
    }
    return entry.isText()
        ? FormulaSyntax.names(entry.text("a number or a formula"), entry.origin())
        : new HashSet<>();
  }

  private static void checkNames(DocumentKey root) {
    boolean mapped = root.get("domain").has("map");
    for (String section : List.of("define", "grids", "sweep", "shapes")) {
      for (String name : root.get(section).keys()) {
        DocumentKey entry = root.get(section).get(name);
        if (!FormulaSyntax.isName(name)) {
          throw entry.refuse(
              "not a valid name; use letters, digits and _, and start with a letter");
        }
        if (FormulaSyntax.isBuiltIn(name)
            || (mapped && (name.equals("s") || name.equals("t")))
            || (root.get("domain").has("z") && (name.equals("z") || name.equals("nz")))) {
          throw entry.refuse("'" + name + "' is a built-in name; choose another");
        }
        if (!section.equals("grids") && root.get("grids").has(name)) {
          throw entry.refuse("'" + name + "' is also the name of a grid; rename one of them");
        }
        if (!section.equals("shapes") && root.get("shapes").has(name)) {
          throw entry.refuse("'" + name + "' is also the name of a shape; rename one of them");
        }
      }
    }
  }

  /** Depth first, on a stack of its own, since a chain of names may be long. */
  private void place(String start) {
    List<String> path = new ArrayList<>(List.of(start));
    Deque<Iterator<String>> pending = new ArrayDeque<>(List.of(mentions.get(start).iterator()));
    while (!pending.isEmpty()) {
      if (!pending.peek().hasNext()) {
        pending.pop();
        ordered.add(path.remove(path.size() - 1));
        continue;
      }
      String name = pending.peek().next();
      if (entries.containsKey(name) && !ordered.contains(name)) {
        if (path.contains(name)) {
          String cycle = String.join(" -> ", path.subList(path.indexOf(name), path.size()));
          throw entries
              .get(name)
              .refuse(
                  "defined in terms of itself (%s -> %s); break the cycle"
                      .formatted(Formula.shorten(cycle), name));
        }
        path.add(name);
        pending.push(mentions.get(name).iterator());
      }
    }
  }

  Set<String> names() {
    return ordered;
  }

  DocumentKey entry(String name) {
    return entries.get(name);
  }

  /** For each of these names, and each name that depends on one, the one it depends on. */
  Map<String, String> dependents(Collection<String> roots) {
    Map<String, String> causes = new HashMap<>();
    roots.forEach(root -> causes.put(root, root));
    for (String name : ordered) {
      mentions.get(name).stream()
          .filter(causes::containsKey)
          .findFirst()
          .ifPresent(used -> causes.putIfAbsent(name, causes.get(used)));
    }
    return causes;
  }
}
