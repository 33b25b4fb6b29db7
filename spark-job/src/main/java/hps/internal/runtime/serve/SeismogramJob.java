package hps.internal.runtime.serve;

import com.fasterxml.jackson.core.JsonGenerator;
import hps.api.Hps;
import hps.api.Seismograms;
import hps.problem.Problem;
import hps.problem.SeismogramSweep;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Objects;
import java.util.OptionalDouble;
import org.eclipse.jetty.http.HttpStatus;
import org.jspecify.annotations.Nullable;

/** One client's seismograms, checked against the limits, and its answer. */
final class SeismogramJob {
  static final String SEGY = "application/x-segy";

  private final Problem problem;
  private final SeismogramSweep sweep;
  private final long bytes;
  private @Nullable Seismograms made;

  SeismogramJob(Problem problem, Limits limits) {
    this.problem = problem;
    sweep = problem.seismogramSweep();
    double traces = 8.0 * sweep.gathers() * problem.outputPoints().size() * sweep.times().length;
    long responses = SolveRequest.requireWithin(limits, sweep.problem().cases(), sweep.problem());
    if (traces > (double) limits.result()) {
      throw new HttpFailure(
          HttpStatus.PAYLOAD_TOO_LARGE_413,
          "the traces take %s, and the limit is %s; ask for fewer of them or a larger dt, or raise --max-result"
              .formatted(Limits.size(traces), Limits.size((double) limits.result())));
    }
    bytes = Math.max(responses, (long) traces);
  }

  /** What is built, over all frequencies. */
  Problem swept() {
    return sweep.problem();
  }

  /** Of the result. */
  long bytes() {
    return bytes;
  }

  void run(Hps hps) {
    made = hps.seismograms(problem);
  }

  Seismograms result() {
    return Objects.requireNonNull(made);
  }

  void write(String type, OutputStream out) throws IOException {
    switch (type) {
      case SEGY -> result().writeSegy(out);
      case NpyAnswer.TYPE -> result().writeNpy(out);
      default -> writeJson(result(), out);
    }
  }

  private static void writeJson(Seismograms seismograms, OutputStream out) throws IOException {
    try (JsonGenerator json = Json.MAPPER.createGenerator(out)) {
      json.writeStartObject();
      new JsonAnswer(json).numbers("times", seismograms.times());
      json.writeArrayFieldStart("traces");
      for (int gather = 0; gather < seismograms.gathers(); gather++) {
        json.writeObject(seismograms.traces(gather));
      }
      json.writeEndArray();
      OptionalDouble estimate = seismograms.errorEstimate();
      json.writeObjectField("error_estimate", estimate.isPresent() ? estimate.getAsDouble() : null);
      json.writeObjectField("warnings", seismograms.warnings());
      json.writeEndObject();
      json.writeRaw('\n');
    }
  }
}
