package hps.internal.input.reader;

import hps.internal.input.formula.FormulaSyntax;
import hps.internal.input.signal.FourierSynthesis;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.numbers.complex.Complex;

/**
 * The name that stands for the frequency in a problem.
 *
 * @param document the problem with that name defined and not swept
 */
record FrequencyVariable(String name, Document document) {
  private static final Pattern NOT_ANALYTIC = Pattern.compile("\\b(abs|re|im|conj)\\s*\\(");

  /** A frequency that is a plain number gets a name. */
  static FrequencyVariable of(Document document) {
    DocumentKey root = document.root();
    DocumentKey named = root.get("seismograms").get("frequency");
    DocumentKey used = root.get("equation").get("helmholtz").get("frequency");
    if (named.isPresent()) {
      String name = named.text("the name that formulas use for the frequency");
      if (!isGiven(root, name)) {
        throw named.expected("the name under define or sweep that stands for the frequency");
      } else if (!document.with("seismograms", null).mentions(name)) {
        throw named.refuse("no formula uses '" + name + "'; use it in the equation");
      }
      return named(name, document);
    } else if (!used.isPresent()) {
      throw root.get("equation")
          .refuse(
              "seismograms need to know the frequency; write helmholtz: {frequency: f, velocity: v},"
                  + " or give its name in these formulas as seismograms.frequency");
    } else if (used.isText() && isGiven(root, used.text("a frequency"))) {
      return named(used.text("a frequency"), document);
    } else if (!Definitions.mentioned(used).stream().allMatch(FormulaSyntax::isBuiltIn)) {
      throw used.refuse(
          "seismograms cannot tell which name in this formula is the frequency; write that name alone, or give it as seismograms.frequency");
    }
    String name = "frequency";
    while (document.mentions(name)
        || isGiven(root, name)
        || root.get("grids").has(name)
        || root.get("shapes").has(name)) {
      name += "_";
    }
    return named(name, document.with("equation.helmholtz.frequency", name));
  }

  private static boolean isGiven(DocumentKey root, String name) {
    return root.get("define").has(name) || root.get("sweep").has(name);
  }

  private static FrequencyVariable named(String name, Document document) {
    return new FrequencyVariable(
        name, document.with("sweep." + name, null).with("define." + name, 1));
  }

  Document at(Complex frequency) {
    return document.with("define." + name, text(frequency));
  }

  /** Swept last, so that it varies faster than the problem's own names. */
  Document sweptOver(FourierSynthesis synthesis) {
    return document.with(
        "sweep." + name,
        IntStream.range(0, synthesis.count()).mapToObj(k -> text(synthesis.frequency(k))).toList());
  }

  private static String text(Complex frequency) {
    return frequency.real() + (frequency.imag() == 0 ? "" : " + " + frequency.imag() + "*i");
  }

  /** This name, and those that depend on it. */
  Set<String> dependents(Map<String, String> sets) {
    return new Definitions(document.root(), sets).dependents(List.of(name)).keySet();
  }

  /** A formula that takes a complex frequency but is not analytic in it, if there is one. */
  Optional<DocumentKey> notAnalytic(Map<String, String> sets) {
    Set<String> dependents = dependents(sets);
    Definitions definitions = new Definitions(document.root(), sets);
    return Stream.concat(
            definitions.names().stream().map(definitions::entry),
            Stream.of("equation", "load", "sources", "boundary", "domain")
                .map(document.root()::get))
        .flatMap(FrequencyVariable::formulas)
        .filter(entry -> takesAPart(entry, dependents))
        .findFirst();
  }

  private static Stream<DocumentKey> formulas(DocumentKey entry) {
    if (entry.isMapping()) {
      return entry.keys().stream()
          .filter(key -> !key.equals("file"))
          .flatMap(key -> formulas(entry.get(key)));
    }
    return entry.isList()
        ? entry.items().stream().flatMap(FrequencyVariable::formulas)
        : entry.items().stream().filter(DocumentKey::isText);
  }

  private static boolean takesAPart(DocumentKey entry, Set<String> names) {
    String text = entry.text("a formula");
    for (Matcher call = NOT_ANALYTIC.matcher(text); call.find(); ) {
      int end = call.end();
      for (int depth = 1; depth > 0 && end < text.length(); end++) {
        depth += text.charAt(end) == '(' ? 1 : text.charAt(end) == ')' ? -1 : 0;
      }
      if (!Collections.disjoint(
          names, FormulaSyntax.names(text.substring(call.start(), end), entry.origin()))) {
        return true;
      }
    }
    return false;
  }
}
