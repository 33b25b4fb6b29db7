package hps.internal.runtime.serve;

import com.fasterxml.jackson.core.JsonGenerator;
import hps.api.Hps;
import hps.api.Inversion;
import hps.api.Linearization;
import hps.api.SurveyData;
import hps.internal.numerics.encoding.NpyWriter;
import hps.problem.Problem;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import org.eclipse.jetty.http.HttpStatus;
import org.jspecify.annotations.Nullable;

/** One client's question about an inversion, checked against the limits, and its answer. */
final class InversionJob {
  private final Route route;
  private final InversionBody body;
  private final Inversion inversion;
  private final int cases;
  private final long bytes;
  private final List<String> warnings;
  private OptionalDouble estimate = OptionalDouble.empty();
  private OptionalDouble misfit = OptionalDouble.empty();
  private double[] gradient = {};
  private @Nullable SurveyData data;

  InversionJob(Route route, InversionBody body, Problem problem, Hps hps, Limits limits) {
    this.route = route;
    this.body = body;
    cases = problem.cases();
    // Before any data are read.
    SolveRequest.requireCases(limits, cases);
    double[][] weights = body.weights();
    Inversion read = hps.inversion(problem);
    inversion =
        route == Route.MISFIT && body.has("data") ? read.withData(body.data(), weights) : read;
    warnings = new ArrayList<>(inversion.warnings());
    bytes = 16L * cases * inversion.receivers().size() + 8L * inversion.start().length;
    if (bytes > limits.result()) {
      throw new HttpFailure(
          HttpStatus.PAYLOAD_TOO_LARGE_413,
          "the data and the model take %s, and the limit is %s; use fewer cases, receivers or unknowns, or raise --max-result"
              .formatted(Limits.size((double) bytes), Limits.size((double) limits.result())));
    }
  }

  /** Of the data and the model, which the driver holds whichever of them is the result. */
  long bytes() {
    return bytes;
  }

  /** Reads the arrays now, so that a malformed one does not wait for its turn to be refused. */
  Runnable work() {
    double[] model = body.has("model") ? body.vector("model") : inversion.start();
    Consumer<Linearization> question = question();
    return () -> {
      try (Linearization at = inversion.at(model)) {
        question.accept(at);
        estimate = at.errorEstimate();
        warnings.addAll(at.warnings());
      }
    };
  }

  private Consumer<Linearization> question() {
    return switch (route) {
      case MISFIT ->
          at -> {
            misfit = OptionalDouble.of(at.misfit());
            gradient = at.gradient();
          };
      case JACOBIAN -> {
        double[] direction = body.vector("direction");
        yield at -> data = at.jacobianTimes(direction);
      }
      case ADJOINT -> {
        SurveyData given = body.data();
        yield at -> gradient = at.adjointTimes(given);
      }
      default -> at -> data = at.data();
    };
  }

  OptionalDouble misfit() {
    return misfit;
  }

  OptionalDouble estimate() {
    return estimate;
  }

  List<String> warnings() {
    return warnings.stream().distinct().toList();
  }

  /** What a client needs to start a search. It takes no build. */
  void writeUnknowns(OutputStream out) throws IOException {
    try (JsonGenerator json = Json.MAPPER.createGenerator(out)) {
      JsonAnswer answer = new JsonAnswer(json);
      json.writeStartObject();
      json.writeArrayFieldStart("unknowns");
      for (Map.Entry<String, List<Integer>> unknown : inversion.unknowns().entrySet()) {
        json.writeObject(
            Json.object().put("name", unknown.getKey()).putPOJO("shape", unknown.getValue()));
      }
      json.writeEndArray();
      answer.numbers("start", inversion.start());
      answer.numbers("lower", inversion.lowerBounds());
      answer.numbers("upper", inversion.upperBounds());
      json.writeNumberField("cases", cases);
      json.writeObjectFieldStart("receivers");
      answer.coordinates(ResponseValues.coordinates(inversion.receivers()));
      json.writeEndObject();
      json.writeObjectField("warnings", warnings());
      json.writeEndObject();
      json.writeRaw('\n');
    }
  }

  void writeJson(OutputStream out) throws IOException {
    try (JsonGenerator json = Json.MAPPER.createGenerator(out)) {
      JsonAnswer answer = new JsonAnswer(json);
      json.writeStartObject();
      if (misfit.isPresent()) {
        json.writeNumberField("misfit", misfit.getAsDouble());
      }
      if (data == null) {
        answer.numbers("gradient", gradient);
      } else {
        json.writeObjectFieldStart("data");
        answer.part("re", data.real());
        answer.part("im", data.imaginary());
        json.writeEndObject();
      }
      json.writeObjectField("error_estimate", estimate.isPresent() ? estimate.getAsDouble() : null);
      json.writeObjectField("warnings", warnings());
      json.writeEndObject();
      json.writeRaw('\n');
    }
  }

  void writeNpy(OutputStream out) throws IOException {
    NpyWriter array;
    if (data == null) {
      array = new NpyWriter(out, false, List.of(gradient.length));
      for (double value : gradient) {
        array.put(value, 0);
      }
    } else {
      int receivers = inversion.receivers().size();
      array = new NpyWriter(out, true, List.of(cases, receivers));
      for (int number = 0; number < cases; number++) {
        for (int k = 0; k < receivers; k++) {
          array.put(data.real()[number][k], data.imaginary()[number][k]);
        }
      }
    }
    array.flush();
  }
}
