package hps.internal.runtime.inversion;

import hps.internal.discretization.field.OutputGrid;
import hps.internal.input.format.ArrayGrid;
import hps.internal.input.formula.SampledGrid;
import hps.internal.input.model.Rectangle;
import hps.internal.input.survey.Unknown;
import hps.internal.numerics.encoding.NpyWriter;
import hps.internal.runtime.output.ResultFiles;
import hps.internal.runtime.picture.Figure;
import hps.internal.runtime.picture.Panel;
import java.io.IOException;
import java.io.OutputStream;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Vectors of the model as result files: one for each unknown, in its grid's shape. */
public record ModelFiles(InverseProblem problem) {
  /** Along each axis; a picture shows no more. */
  private static final int MOST_SAMPLES = 1200;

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
      Figure figure =
          figure(
              own,
              List.of(panel("", own, gradient)),
              "gradient by " + own.name(),
              Figure.FieldKind.WAVE);
      results.write(name("gradient", own, ".png"), figure::writePng);
    }
  }

  public void writeModel(double[] model, ResultFiles results) throws IOException {
    writeArrays("model", model, results);
    double[] start = problem.request().start();
    for (Unknown own : drawn()) {
      Figure figure =
          figure(
              own,
              List.of(panel("before", own, start), panel("after", own, model)),
              own.name(),
              Figure.FieldKind.LEVEL);
      results.write(name("model", own, ".png"), figure::writePng);
    }
  }

  private Figure figure(Unknown own, List<Panel> panels, String quantity, Figure.FieldKind kind) {
    return new Figure(
        lattice(own.grid()), panels, quantity, kind, problem.study().output().depthDown(), "");
  }

  private static OutputGrid lattice(SampledGrid grid) {
    SampledGrid.Axis x = grid.x();
    SampledGrid.Axis y = grid.y();
    return new OutputGrid(
        new Rectangle(
            x.origin(),
            x.origin() + (x.count() - 1) * x.spacing(),
            y.origin(),
            y.origin() + (y.count() - 1) * y.spacing()),
        Math.min(MOST_SAMPLES, x.count()),
        Math.min(MOST_SAMPLES, y.count()));
  }

  private static Panel panel(String title, Unknown own, double[] vector) {
    SampledGrid values = new ArrayGrid(own.name(), own.grid().x(), own.grid().y(), own.in(vector));
    OutputGrid lattice = lattice(values);
    double[] ys = Vectors.of(lattice.ny(), lattice::y);
    return new Panel(title, i -> values.onTensor(new double[] {lattice.x(i)}, ys), List.of());
  }
}
