package hps.internal.input.reader;

import hps.internal.input.format.FileAccess;
import hps.internal.input.formula.Formula;
import hps.internal.input.survey.DataSource;
import hps.internal.input.survey.SegyOptions;
import hps.internal.input.survey.StationFormulas;
import hps.internal.input.survey.SurveyFile;
import hps.internal.input.survey.SurveyVariant;
import hps.internal.input.survey.WeightFormula;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.apache.commons.numbers.complex.Complex;
import org.jspecify.annotations.Nullable;

/** The keys {@code inversion.data} and {@code inversion.weights}. It opens no file. */
final class SurveyReader {
  private static final Pattern FILE_NAME =
      Pattern.compile("(?is).*\\.(npy|csv|tsv|txt|parquet|se?gy)");

  private SurveyReader() {}

  /**
   * Must be called before the scope is swept, as it notes each variant's values on the way.
   *
   * @param root of the whole document, which has {@code inversion.data}
   */
  static DataSource read(
      DocumentKey root, NameScope scope, FileAccess files, @Nullable String besideFile) {
    DocumentKey data =
        root.get("inversion")
            .get("data")
            .require("name the file of observed data, such as observed/points.csv");
    List<SurveyVariant> variants = new ArrayList<>();
    scope.atEachVariant(() -> variants.add(variant(root, scope)));
    Function<DocumentKey, SurveyFile> file =
        entry ->
            new SurveyFile(files, StudyReader.locate(entry, files, besideFile), entry.origin());
    DocumentKey names =
        data.isMapping() ? data.allow("file", "wavelet", "sources", "receivers").get("file") : data;
    if (names.items().isEmpty()) {
      throw names.refuse("missing; name a file, or a list of SEG-Y files");
    }
    SegyOptions segy =
        new SegyOptions(
            data.has("wavelet")
                ? WaveletReader.read(data.get("wavelet"), scope, files, besideFile)
                : null,
            stations(data.get("sources"), scope, axes(root)),
            stations(data.get("receivers"), scope, axes(root)));
    DocumentKey weights = root.get("inversion").get("weights");
    return DataSource.ofFiles(
        names.items().stream().map(file).toList(),
        segy,
        data.origin(),
        !weights.isPresent() || isFormula(weights)
            ? null
            : file.apply(weights.isMapping() ? weights.allow("file").get("file") : weights),
        variants);
  }

  /** No formula ends as these names do. */
  static boolean isFileName(String text) {
    return FILE_NAME.matcher(text).matches();
  }

  private static boolean isFormula(DocumentKey weights) {
    return weights.isPresent()
        && !weights.isMapping()
        && !isFileName(weights.text("a formula, or {file: NAME}"));
  }

  private static List<String> axes(DocumentKey root) {
    return root.get("domain").has("z") ? List.of("x", "y", "z") : List.of("x", "y");
  }

  private static @Nullable StationFormulas stations(
      DocumentKey entry, NameScope scope, List<String> axes) {
    if (!entry.isPresent()) {
      return null;
    }
    Map<String, Formula> names = new HashMap<>();
    entry
        .allow(axes)
        .keys()
        .forEach(
            axis ->
                names.putAll(scope.namesIn(entry.get(axis), List.of(StationFormulas.NORTHING))));
    UnaryOperator<String> text =
        axis -> entry.has(axis) ? entry.get(axis).text("a formula of x, y and northing") : axis;
    return new StationFormulas(axes.stream().map(text).toList(), names, entry.origin()).checked();
  }

  private static SurveyVariant variant(DocumentKey root, NameScope scope) {
    Map<String, Complex> swept = new HashMap<>();
    root.get("sweep")
        .keys()
        .forEach(name -> swept.compute(name, (same, none) -> scope.sweptValue(name)));
    DocumentKey frequency = root.get("equation").get("helmholtz").get("frequency");
    DocumentKey weights = root.get("inversion").get("weights");
    return new SurveyVariant(
        swept,
        frequency.isPresent() ? scope.complex(frequency) : null,
        isFormula(weights)
            ? new WeightFormula(
                    weights.text("a formula or a file"),
                    scope.namesIn(weights, WeightFormula.ofSource(axes(root).size())),
                    axes(root).size(),
                    weights.origin())
                .checked()
            : null);
  }
}
