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
  private static final List<String> AXES = List.of("x", "y", "z");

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
      section("points", points.coordinates(), points, List.of(points.coordinates()[0].length));
    }
    if (grid != null) {
      double[][] lines = new double[counts.size()][];
      for (int axis = 0; axis < lines.length; axis++) {
        double[] along = grid.coordinates()[axis];
        int stride = stride(counts.subList(axis, lines.length));
        lines[axis] =
            IntStream.range(0, counts.get(axis)).mapToDouble(k -> along[k * stride]).toArray();
      }
      section("grid", lines, grid, counts);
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
              .toArray(double[][]::new));
      part(
          "im",
          Arrays.stream(values.farField())
              .map(row -> each(row, Complex::im))
              .toArray(double[][]::new));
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

  /** Under the names of the axes. */
  void coordinates(double[][] byAxis) throws IOException {
    for (int axis = 0; axis < byAxis.length; axis++) {
      numbers(AXES.get(axis), byAxis[axis]);
    }
  }

  private void section(
      String name, double[][] coordinates, ResponseValues samples, List<Integer> shape)
      throws IOException {
    json.writeObjectFieldStart(name);
    coordinates(coordinates);
    for (int component = 0; component < samples.re().length; component++) {
      String prefix = component == 0 ? "" : "d" + AXES.get(component - 1) + "_";
      part(prefix + "re", samples.re()[component], shape);
      part(prefix + "im", samples.im()[component], shape);
    }
    json.writeEndObject();
  }

  /** A flat list for each case. */
  void part(String name, double[][] cases) throws IOException {
    part(name, cases, List.of(cases.length == 0 ? 0 : cases[0].length));
  }

  private void part(String name, double[][] cases, List<Integer> shape) throws IOException {
    if (cases.length == 0) {
      return;
    }
    json.writeArrayFieldStart(name);
    for (double[] values : cases) {
      nested(values, 0, shape);
    }
    json.writeEndArray();
  }

  private void nested(double[] values, int first, List<Integer> shape) throws IOException {
    if (shape.size() == 1) {
      numbers(values, first, first + shape.get(0));
      return;
    }
    int stride = stride(shape);
    json.writeStartArray();
    for (int k = 0; k < shape.get(0); k++) {
      nested(values, first + k * stride, shape.subList(1, shape.size()));
    }
    json.writeEndArray();
  }

  /** From one entry to the next along the first axis. */
  private static int stride(List<Integer> shape) {
    return shape.stream().skip(1).reduce(1, (a, b) -> a * b);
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
