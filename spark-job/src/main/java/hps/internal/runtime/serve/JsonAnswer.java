package hps.internal.runtime.serve;

import breeze.math.Complex;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Writes an answer as JSON, with null for what is not a finite number. */
record JsonAnswer(JsonGenerator json) {

  static void write(SolveResponse answer, OutputStream out) throws IOException {
    try (JsonGenerator json = Json.MAPPER.createGenerator(out)) {
      new JsonAnswer(json).answer(answer);
      json.writeRaw('\n');
    }
  }

  private void answer(SolveResponse answer) throws IOException {
    SolveRequest query = answer.query();
    json.writeStartObject();
    json.writeNumberField("cases", query.cases());
    json.writeBooleanField("complex", query.complex());
    json.writeNumberField("batch", answer.batch());
    json.writeFieldName("error_estimate");
    number(answer.estimate().orElse(Double.NaN));
    if (answer.pointsEstimate().isPresent()) {
      json.writeFieldName("points_error_estimate");
      number(answer.pointsEstimate().getAsDouble());
    }
    json.writeObjectField("warnings", answer.warnings());
    derived(answer.derived());
    sections(answer.points(), answer.grid(), query.grid());
    json.writeEndObject();
  }

  /** The values at the points, and on a grid with these counts, if there are any. */
  void sections(
      @Nullable ResponseValues points, @Nullable ResponseValues grid, List<Integer> counts)
      throws IOException {
    if (points != null) {
      section("points", points.x(), points.y(), points, 0);
    }
    if (grid != null) {
      int ny = counts.get(1);
      double[] x = IntStream.range(0, counts.get(0)).mapToDouble(i -> grid.x()[i * ny]).toArray();
      section("grid", x, Arrays.copyOf(grid.y(), ny), grid, ny);
    }
  }

  private void derived(DerivedValues values) throws IOException {
    if (!values.integrals().isEmpty()) {
      json.writeObjectFieldStart("integrals");
      for (Map.Entry<String, Complex[]> integral : values.integrals().entrySet()) {
        json.writeObjectFieldStart(integral.getKey());
        numbers("re", each(integral.getValue(), Complex::re));
        numbers("im", each(integral.getValue(), Complex::im));
        json.writeEndObject();
      }
      json.writeEndObject();
    }
    if (values.angles().length > 0) {
      json.writeObjectFieldStart("far_field");
      numbers("angle", values.angles());
      part(
          "re",
          Arrays.stream(values.farField())
              .map(row -> each(row, Complex::re))
              .toArray(double[][]::new),
          0);
      part(
          "im",
          Arrays.stream(values.farField())
              .map(row -> each(row, Complex::im))
              .toArray(double[][]::new),
          0);
      json.writeEndObject();
    }
  }

  private static double[] each(Complex[] values, ToDoubleFunction<Complex> part) {
    return Arrays.stream(values).mapToDouble(part).toArray();
  }

  void numbers(String name, double[] values) throws IOException {
    json.writeFieldName(name);
    numbers(values, 0, values.length);
  }

  /** A case's values are cut into rows of the given length, unless that is 0. */
  private void section(String name, double[] x, double[] y, ResponseValues samples, int row)
      throws IOException {
    json.writeObjectFieldStart(name);
    numbers("x", x);
    numbers("y", y);
    String[] prefixes = {"", "dx_", "dy_"};
    for (int component = 0; component < samples.re().length; component++) {
      part(prefixes[component] + "re", samples.re()[component], row);
      part(prefixes[component] + "im", samples.im()[component], row);
    }
    json.writeEndObject();
  }

  void part(String name, double[][] cases, int row) throws IOException {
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
