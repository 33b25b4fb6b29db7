package hps.internal.input.reader;

import hps.internal.input.format.FileAccess;
import hps.internal.input.formula.Formula;
import hps.internal.input.formula.Variable;
import hps.internal.input.signal.Wavelet;
import hps.internal.input.signal.WaveletFile;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A wavelet in any of its forms: Ricker's, a formula of t, or a file. */
final class WaveletReader {
  private static final String FORMS = "{ricker: 10}, a formula of t, or {file: NAME}";

  private WaveletReader() {}

  static Wavelet read(
      DocumentKey entry, NameScope scope, FileAccess files, @Nullable String besideFile) {
    if (!entry.isMapping()) {
      return ofFormula(entry, scope);
    }
    entry.allow("ricker", "file", "dt", "delay").exclude("ricker", "file", "dt");
    DocumentKey delay = entry.get("delay");
    if (entry.has("ricker")) {
      double peak = positive(entry.get("ricker"), scope);
      return new Wavelet.Ricker(
          peak, delay.isPresent() ? scope.real(delay) : Wavelet.Ricker.USUAL_DELAY / peak);
    }
    DocumentKey file = entry.get("file").require("give " + FORMS);
    return new WaveletFile(
        files,
        StudyReader.locate(file, files, besideFile),
        file.origin(),
        entry.has("dt") ? positive(entry.get("dt"), scope) : 0,
        delay.isPresent() ? scope.real(delay) : 0);
  }

  private static Wavelet ofFormula(DocumentKey entry, NameScope scope) {
    String text = entry.text(FORMS);
    if (text.equalsIgnoreCase("ricker") || SurveyReader.isFileName(text)) {
      throw entry.expected(FORMS);
    }
    Map<String, Formula> names = new HashMap<>(scope.namesIn(entry, List.of("t")));
    names.put("t", Formula.of(Variable.T));
    Formula formula = NameScope.real(Formula.parse(text, names, entry.origin()));
    if (Stream.of(Variable.values()).anyMatch(own -> formula.uses(own) != (own == Variable.T))) {
      throw entry.refuse(
          "'" + formula + "' must vary with the time t, and with nothing else; give " + FORMS);
    }
    return new Wavelet.OfFormula(formula.ofCurveParameter());
  }

  static double positive(DocumentKey entry, NameScope scope) {
    double value = scope.real(entry);
    if (value <= 0) {
      throw entry.expected("a positive number");
    }
    return value;
  }
}
