package hps.internal.runtime.output;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import hps.internal.discretization.field.OutputGrid;
import hps.internal.input.model.Rectangle;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What {@code report.json} holds.
 *
 * @param warnings of the input, the solve and the output
 * @param files the results beside the report
 */
public record ReportFile(
    RunSummary run,
    double startupSeconds,
    double outputSeconds,
    List<String> warnings,
    List<String> caseLabels,
    @Nullable OutputGrid lattice,
    List<String> files) {
  static final String NAME = "report.json";
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final String FILES = "files";

  /** A report is only text, so it is not trusted to name anything else for removal. */
  private static final String RESULT_NAME =
      "(points|grid|medium|integrals|far_field|eigenvalues|seismograms)[a-z_.]*"
          + "|(gradient|model)(-[\\p{L}\\p{N}_]+)?\\.(npy|png)|(history|amplitudes)\\.csv|iterates";

  /** Every file that the run wrote. */
  public List<String> filesAndItself() {
    return after(files);
  }

  /** The names, followed by the report's. */
  static List<String> after(List<String> names) {
    List<String> all = new ArrayList<>(names);
    all.add(NAME);
    return all;
  }

  /** The few lines that end a solve. */
  public List<String> summary(String folder) {
    return summary("Solved", "case", folder);
  }

  /** The same in other words for what was done and for a case. */
  public List<String> summary(String verb, String noun, String folder) {
    List<String> lines = new ArrayList<>();
    String size =
        count(run.unknowns(), "unknown", "unknowns")
            + " on "
            + count(run.leaves(), "leaf", "leaves");
    lines.add(
        "%s %s with %s (%s maps)."
            .formatted(verb, count(run.cases(), noun, noun + "s"), size, run.maps()));
    List<String> errors = new ArrayList<>();
    addIfKnown(errors, run.error(), "against the exact solution");
    addIfKnown(errors, run.errorEstimate(), "estimated");
    addIfKnown(errors, run.pointsErrorEstimate(), "estimated at the points");
    addIfKnown(errors, run.verification(), "against a higher order");
    if (!errors.isEmpty()) {
      lines.add("Relative error: " + String.join(", ", errors) + ".");
    }
    lines.add(
        String.format(
            Locale.ROOT,
            "Seconds: %.1f start-up, %.1f build, %.1f solve, %.1f output.",
            startupSeconds,
            run.buildSeconds(),
            run.solveSeconds(),
            outputSeconds));
    lines.add("Wrote " + String.join(", ", filesAndItself()) + " to " + folder);
    return lines;
  }

  private static String count(long number, String one, String many) {
    return String.format(Locale.ROOT, "%,d %s", number, number == 1 ? one : many);
  }

  private static void addIfKnown(List<String> errors, @Nullable Double error, String kind) {
    if (error != null) {
      errors.add(String.format(Locale.ROOT, "%.1e %s", error, kind));
    }
  }

  void write(OutputStream file) throws IOException {
    write(file, Map.of());
  }

  /** With some more entries. */
  void write(OutputStream file, Map<String, ?> more) throws IOException {
    ObjectNode json = JSON.createObjectNode();
    json.put("unknowns", run.unknowns()).put("leaves", run.leaves()).put("cases", run.cases());
    json.put("builds", run.builds()).put("blas", run.blas()).put("maps", run.maps());
    json.putObject("seconds")
        .put("startup", toMilliseconds(startupSeconds))
        .put("build", toMilliseconds(run.buildSeconds()))
        .put("solve", toMilliseconds(run.solveSeconds()))
        .put("output", toMilliseconds(outputSeconds));
    Stream.ofNullable(run.error()).forEach(error -> json.put("error", finite(error)));
    json.put("error_estimate", finite(run.errorEstimate()));
    Stream.ofNullable(run.pointsErrorEstimate())
        .forEach(error -> json.put("points_error_estimate", finite(error)));
    Stream.ofNullable(run.verification()).forEach(error -> json.put("verification", finite(error)));
    json.put("tiled_merges", run.tiledMerges()).put("operator_bytes", run.operatorBytes());
    more.forEach((key, value) -> json.set(key, JSON.valueToTree(value)));
    warnings.forEach(json.putArray("warnings")::add);
    if (lattice != null) {
      ObjectNode grid = json.putObject("grid");
      Rectangle box = lattice.bounds();
      grid.put("xmin", box.xMin()).put("xmax", box.xMax()).put("nx", lattice.nx());
      grid.put("ymin", box.yMin()).put("ymax", box.yMax()).put("ny", lattice.ny());
      if (lattice.nz() > 0) {
        grid.put("zmin", lattice.z(0))
            .put("zmax", lattice.z(lattice.nz() - 1))
            .put("nz", lattice.nz());
      }
    }
    files.forEach(json.putArray(FILES)::add);
    caseLabels.forEach(json.putArray("case_labels")::add);
    var layout =
        new DefaultPrettyPrinter().withArrayIndenter(DefaultIndenter.SYSTEM_LINEFEED_INSTANCE);
    JSON.writer(layout).without(JsonGenerator.Feature.AUTO_CLOSE_TARGET).writeValue(file, json);
    file.write('\n');
  }

  /** JSON has no NaN or infinity. */
  private static @Nullable Double finite(@Nullable Double error) {
    return error != null && Double.isFinite(error) ? error : null;
  }

  /** The report itself and then the files it lists; nothing if the text is not one of ours. */
  static List<String> filesListedIn(InputStream text) throws IOException {
    try (JsonParser json = JSON.createParser(text)) {
      boolean ours = false;
      json.nextToken();
      for (String key = json.nextFieldName(); key != null; key = json.nextFieldName()) {
        ours |= key.equals("unknowns");
        if (json.nextToken() == JsonToken.START_ARRAY && key.equals(FILES) && ours) {
          List<String> names = new ArrayList<>(List.of(NAME));
          for (String name = json.nextTextValue(); name != null; name = json.nextTextValue()) {
            if (name.matches(RESULT_NAME)) {
              names.add(name);
            }
          }
          return names;
        }
        json.skipChildren();
      }
      return List.of();
    } catch (JsonProcessingException notJson) {
      return List.of();
    }
  }

  private static double toMilliseconds(double seconds) {
    return Math.rint(seconds * 1000) / 1000;
  }
}
