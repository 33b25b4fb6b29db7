package hps.internal.input.survey;

import hps.error.BadInputException;
import hps.internal.input.format.TextFiles;
import hps.internal.input.formula.Formula;
import hps.internal.input.model.CaseLabels;
import java.io.File;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.numbers.complex.Complex;
import org.snakeyaml.engine.v2.api.Load;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;

/**
 * The {@code report.json} beside data that hps wrote. Its labels show the swept values and the
 * sources of the cases, which the data themselves do not.
 */
final class SolveReport {
  private static final int MAX_BYTES = 16 << 20;
  private static final Pattern SWEPT = Pattern.compile("([^\\s,]+) = ([^,]+)");
  private static final Pattern SOURCE = Pattern.compile("source \\(([^()]+)\\)");

  private SolveReport() {}

  /** Whether there is a report of this file. One whose cases are not the problem's is refused. */
  static boolean confirms(SurveyFile data, SurveyCases cases) {
    List<?> labels = labelsOf(data);
    if (labels.isEmpty()) {
      return false;
    }
    String remedy =
        ". Make the sweep and the sources those of the data, or remove the report if the file has changed since.";
    if (labels.size() != cases.count()) {
      throw data.refuse(
          "holds %s cases by the report.json beside it, but the problem has %s%s"
              .formatted(labels.size(), cases.describe(), remedy));
    }
    for (int number = 0; number < labels.size(); number++) {
      String label = String.valueOf(labels.get(number));
      if (!fits(label, number, cases)) {
        throw data.refuse(
            "has '%s' as case %s by the report.json beside it, but the problem has '%s'%s"
                .formatted(
                    Formula.shorten(label),
                    number,
                    CaseLabels.of(cases.study()).get(number),
                    remedy));
      }
    }
    return true;
  }

  private static List<?> labelsOf(SurveyFile data) {
    int cut =
        Math.max(data.location().lastIndexOf('/'), data.location().lastIndexOf(File.separatorChar))
            + 1;
    try {
      String text =
          TextFiles.read(
              data.access(),
              data.location().substring(0, cut) + "report.json",
              MAX_BYTES,
              data.origin());
      LoadSettings settings =
          LoadSettings.builder()
              .setCodePointLimit(MAX_BYTES)
              .setBufferSize(text.length() + 2)
              .build();
      return new Load(settings).loadFromString(text) instanceof Map<?, ?> report
              && report.get("files") instanceof List<?> files
              && files.contains(data.location().substring(cut))
              && report.get("case_labels") instanceof List<?> labels
          ? labels
          : List.of();
    } catch (BadInputException | YamlEngineException absentOrNotOurs) {
      return List.of();
    }
  }

  /** Only what both know is compared, since the data's problem may have had other names. */
  private static boolean fits(String label, int number, SurveyCases cases) {
    for (Matcher swept = SWEPT.matcher(label); swept.find(); ) {
      Complex wanted = cases.setting(number).swept().get(swept.group(1));
      if (wanted != null && value(swept.group(2)).subtract(wanted).abs() > 1e-6 * wanted.abs()) {
        return false;
      }
    }
    Matcher source = SOURCE.matcher(label);
    SurveyPoint wanted = source.find() ? cases.source(number) : null;
    if (wanted == null) {
      return true;
    }
    String[] given = source.group(1).split(", ", -1);
    return given.length == wanted.dimension()
        && wanted.isWithin(
            cases.tolerance(), SurveyPoint.of(given.length, axis -> value(given[axis]).real()));
  }

  private static Complex value(String text) {
    return Formula.parse(text).constantValue();
  }
}
