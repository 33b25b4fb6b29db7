package hps.internal.runtime.inversion;

import hps.internal.input.survey.Unknown;
import hps.internal.numerics.encoding.NpyWriter;
import hps.internal.runtime.output.ResultFiles;
import hps.internal.runtime.picture.Figure;
import java.io.IOException;
import java.io.OutputStream;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Vectors of the model as result files: one for each unknown, in its grid's shape. */
public record ModelFiles(InverseProblem problem) {

  private List<Unknown> unknowns() {
    return problem.request().unknowns();
  }

  private List<Unknown> drawn() {
    return unknowns().stream()
        .filter(own -> own.grid() != null && own.shape().stream().allMatch(count -> count > 1))
        .toList();
  }

  String name(String kind, Unknown own, String extension) {
    return kind + (unknowns().size() == 1 ? "" : "-" + own.name()) + extension;
  }

  /** Of the arrays and the pictures of one kind, such as {@code model}. */
  public List<String> names(String kind) {
    return Stream.concat(
            unknowns().stream().map(own -> name(kind, own, ".npy")),
            drawn().stream().map(own -> name(kind, own, ".png")))
        .toList();
  }

  /** The entries that are numbers, by name. */
  public Map<String, Double> numbers(double[] vector) {
    Map<String, Double> numbers = new LinkedHashMap<>();
    unknowns().stream()
        .filter(own -> own.grid() == null)
        .forEach(own -> numbers.put(own.name(), vector[own.offset()]));
    return numbers;
  }

  static void writeNpy(Unknown own, double[] vector, OutputStream file) throws IOException {
    NpyWriter writer = new NpyWriter(file, false, own.shape());
    for (double value : own.in(vector)) {
      writer.put(value, 0);
    }
    writer.flush();
  }

  private void writeArrays(String kind, double[] vector, ResultFiles results) throws IOException {
    for (Unknown own : unknowns()) {
      results.write(name(kind, own, ".npy"), file -> writeNpy(own, vector, file));
    }
  }

  public void writeGradient(double[] gradient, ResultFiles results) throws IOException {
    writeArrays("gradient", gradient, results);
    for (Unknown own : drawn()) {
      var picture =
          new ModelPicture(own, "gradient by " + own.name(), Figure.FieldKind.WAVE, depthDown());
      results.write(
          name("gradient", own, ".png"),
          file -> picture.write(List.of(""), List.of(gradient), file));
    }
  }

  public void writeModel(double[] model, ResultFiles results) throws IOException {
    writeArrays("model", model, results);
    double[] start = problem.request().start();
    for (Unknown own : drawn()) {
      var picture = new ModelPicture(own, own.name(), Figure.FieldKind.LEVEL, depthDown());
      results.write(
          name("model", own, ".png"),
          file -> picture.write(List.of("before", "after"), List.of(start, model), file));
    }
  }

  private boolean depthDown() {
    return problem.study().output().depthDown();
  }
}
