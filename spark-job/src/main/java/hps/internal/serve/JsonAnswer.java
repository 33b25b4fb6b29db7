package hps.internal.serve;

import com.fasterxml.jackson.core.JsonGenerator;
import hps.internal.field.Lattice;
import java.io.IOException;
import java.io.OutputStream;
import java.util.stream.IntStream;

/** Writes an answer as JSON, with null for what is not a finite number. */
final class JsonAnswer {
  private final JsonGenerator json;

  private JsonAnswer(JsonGenerator json) {
    this.json = json;
  }

  static void write(Answer answer, OutputStream out) throws IOException {
    try (JsonGenerator json = Json.MAPPER.createGenerator(out)) {
      new JsonAnswer(json).answer(answer);
      json.writeRaw('\n');
    }
  }

  private void answer(Answer answer) throws IOException {
    Query query = answer.query();
    json.writeStartObject();
    json.writeNumberField("cases", query.cases());
    json.writeBooleanField("complex", query.complex());
    json.writeNumberField("batch", answer.batch());
    json.writeFieldName("error_estimate");
    number(answer.estimate().orElse(Double.NaN));
    json.writeObjectField("warnings", answer.warnings());
    if (answer.points() != null) {
      section("points", query.points().x(), query.points().y(), answer.points(), 0);
    }
    Lattice lattice = query.lattice();
    if (lattice != null) {
      section(
          "grid",
          IntStream.range(0, lattice.nx()).mapToDouble(lattice::x).toArray(),
          IntStream.range(0, lattice.ny()).mapToDouble(lattice::y).toArray(),
          answer.grid(),
          lattice.ny());
    }
    json.writeEndObject();
  }

  /** A case's values are cut into rows of the given length, unless that is 0. */
  private void section(String name, double[] x, double[] y, Samples samples, int row)
      throws IOException {
    json.writeObjectFieldStart(name);
    json.writeFieldName("x");
    numbers(x, 0, x.length);
    json.writeFieldName("y");
    numbers(y, 0, y.length);
    String[] prefixes = {"", "dx_", "dy_"};
    for (int component = 0; component < samples.re().length; component++) {
      part(prefixes[component] + "re", samples.re()[component], row);
      part(prefixes[component] + "im", samples.im()[component], row);
    }
    json.writeEndObject();
  }

  private void part(String name, double[][] cases, int row) throws IOException {
    if (cases.length == 0) {
      return;
    }
    json.writeArrayFieldStart(name);
    for (double[] values : cases) {
      if (row == 0) {
        numbers(values, 0, values.length);
      } else {
        json.writeStartArray();
        for (int first = 0; first < values.length; first += row) {
          numbers(values, first, first + row);
        }
        json.writeEndArray();
      }
    }
    json.writeEndArray();
  }

  private void numbers(double[] values, int from, int to) throws IOException {
    json.writeStartArray();
    for (int k = from; k < to; k++) {
      number(values[k]);
    }
    json.writeEndArray();
  }

  private void number(double value) throws IOException {
    if (Double.isFinite(value)) {
      json.writeNumber(value);
    } else {
      json.writeNull();
    }
  }
}
