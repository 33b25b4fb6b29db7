package hps.internal.runtime.serve;

import com.fasterxml.jackson.core.JsonGenerator;
import hps.api.DiscreteField;
import hps.api.Eigenmodes;
import hps.api.Hps;
import hps.api.Values;
import hps.problem.Points;
import hps.problem.Problem;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One client's eigenproblem, checked against the limits, and its answer. */
final class EigenJob {
  /** Of one swept value. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Spectrum(
      double[] re,
      double[] im,
      double[] errors,
      List<String> warnings,
      @Nullable ResponseValues points,
      @Nullable ResponseValues grid) {}

  private final Problem problem;
  private final long bytes;
  private final List<Spectrum> spectra = new ArrayList<>();

  EigenJob(Problem problem, Limits limits) {
    this.problem = problem;
    bytes = SolveRequest.requireWithin(limits, problem.eigenvalueCount(), problem);
  }

  /** Of the result. */
  long bytes() {
    return bytes;
  }

  void run(Hps hps) {
    hps.eigenEach(problem, found -> spectra.add(read(found)));
  }

  private Spectrum read(Eigenmodes found) {
    DiscreteField modes = found.modes();
    boolean gradient = problem.outputGradient();
    Function<Values, ResponseValues> whole =
        values -> ResponseValues.whole(values, problem, modes.cases(), modes.isComplex());
    Points points = problem.outputPoints();
    List<Integer> grid = problem.outputGrid();
    return new Spectrum(
        Arrays.stream(found.values()).mapToDouble(value -> value.re()).toArray(),
        Arrays.stream(found.values()).mapToDouble(value -> value.im()).toArray(),
        found.errorEstimates(),
        found.warnings(),
        points.size() == 0 ? null : whole.apply(modes.valuesAt(points, gradient)),
        grid.isEmpty() ? null : whole.apply(ResponseValues.onGrid(modes, grid, gradient)));
  }

  void write(OutputStream out) throws IOException {
    try (JsonGenerator json = Json.MAPPER.createGenerator(out)) {
      JsonAnswer answer = new JsonAnswer(json);
      json.writeStartObject();
      json.writeArrayFieldStart("cases");
      for (Spectrum own : spectra) {
        json.writeStartObject();
        answer.numbers("re", own.re);
        answer.numbers("im", own.im);
        answer.numbers("error_estimate", own.errors);
        json.writeObjectField("warnings", own.warnings);
        answer.sections(own.points, own.grid, problem.outputGrid());
        json.writeEndObject();
      }
      json.writeEndArray();
      json.writeEndObject();
      json.writeRaw('\n');
    }
  }
}
