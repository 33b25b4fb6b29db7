package hps.internal.output;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import hps.internal.engine.RunSummary;
import hps.internal.field.Lattice;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What {@code report.json} holds.
 *
 * @param warnings of the input, the solve and the output
 * @param files the results beside the report
 */
public record Report(
    RunSummary run,
    double startupSeconds,
    double outputSeconds,
    List<String> warnings,
    List<String> caseLabels,
    @Nullable Lattice lattice,
    List<String> files) {
  static final String NAME = "report.json";
  private static final String FILES = "files";

  /** A report is only text, so it is not trusted to name anything else for removal. */
  private static final String RESULT_NAME = "(points|grid)[a-z_.]*";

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

  void write(OutputStream file) throws IOException {
    try (JsonGenerator json = new JsonFactory().createGenerator(file)) {
      DefaultPrettyPrinter layout = new DefaultPrettyPrinter();
      layout.indentArraysWith(DefaultIndenter.SYSTEM_LINEFEED_INSTANCE);
      json.setPrettyPrinter(layout);
      json.writeStartObject();
      json.writeNumberField("unknowns", run.unknowns());
      json.writeNumberField("leaves", run.leaves());
      json.writeNumberField("cases", run.cases());
      json.writeNumberField("builds", run.builds());
      json.writeStringField("blas", run.blas());
      json.writeStringField("maps", run.maps());
      writeSeconds(json);
      if (run.error() != null) {
        writeError(json, "error", run.error());
      }
      writeError(json, "error_estimate", run.errorEstimate());
      if (run.verification() != null) {
        writeError(json, "verification", run.verification());
      }
      json.writeNumberField("tiled_merges", run.tiledMerges());
      json.writeNumberField("operator_bytes", run.operatorBytes());
      writeTexts(json, "warnings", warnings);
      if (lattice != null) {
        writeLattice(json, lattice);
      }
      writeTexts(json, FILES, files);
      writeTexts(json, "case_labels", caseLabels);
      json.writeEndObject();
      json.writeRaw('\n');
    }
  }

  /** The report itself and then the files it lists; nothing if the text is not one of ours. */
  static List<String> filesListedIn(InputStream text) throws IOException {
    try (JsonParser json = new JsonFactory().createParser(text)) {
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

  private void writeSeconds(JsonGenerator json) throws IOException {
    json.writeObjectFieldStart("seconds");
    json.writeNumberField("startup", toMilliseconds(startupSeconds));
    json.writeNumberField("build", toMilliseconds(run.buildSeconds()));
    json.writeNumberField("solve", toMilliseconds(run.solveSeconds()));
    json.writeNumberField("output", toMilliseconds(outputSeconds));
    json.writeEndObject();
  }

  private static double toMilliseconds(double seconds) {
    return Math.rint(seconds * 1000) / 1000;
  }

  /** JSON has no NaN or infinity. */
  private static void writeError(JsonGenerator json, String key, @Nullable Double error)
      throws IOException {
    if (error != null && Double.isFinite(error)) {
      json.writeNumberField(key, error);
    } else {
      json.writeNullField(key);
    }
  }

  private static void writeLattice(JsonGenerator json, Lattice lattice) throws IOException {
    json.writeObjectFieldStart("grid");
    json.writeNumberField("xmin", lattice.bounds().xMin());
    json.writeNumberField("xmax", lattice.bounds().xMax());
    json.writeNumberField("nx", lattice.nx());
    json.writeNumberField("ymin", lattice.bounds().yMin());
    json.writeNumberField("ymax", lattice.bounds().yMax());
    json.writeNumberField("ny", lattice.ny());
    json.writeEndObject();
  }

  private static void writeTexts(JsonGenerator json, String key, List<String> texts)
      throws IOException {
    json.writeFieldName(key);
    json.writeArray(texts.toArray(String[]::new), 0, texts.size());
  }
}
