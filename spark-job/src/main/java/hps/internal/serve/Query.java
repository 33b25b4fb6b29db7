package hps.internal.serve;

import hps.error.BadInputException;
import hps.internal.engine.Cases;
import hps.internal.engine.SourceWarnings;
import hps.internal.field.Lattice;
import hps.internal.load.Excitation;
import hps.internal.model.OutputRequest;
import hps.internal.model.PointList;
import hps.problem.Internals;
import hps.problem.Problem;
import java.util.List;
import java.util.stream.Stream;
import org.eclipse.jetty.http.HttpStatus;
import org.jspecify.annotations.Nullable;

/**
 * One client's solve, checked against the limits.
 *
 * @param warnings about its own input
 * @param alone whether it must have a pass to itself
 */
record Query(
    Problem problem,
    PointList points,
    @Nullable Lattice lattice,
    boolean gradient,
    boolean complex,
    List<String> warnings,
    boolean alone) {

  static Query of(Problem problem, Forecast operator, Limits limits, boolean alone) {
    OutputRequest output = Internals.study(problem).output();
    PointList points = output.points();
    Lattice lattice =
        output.gridX() == 0 ? null : new Lattice(operator.extent(), output.gridX(), output.gridY());
    if (points.size() == 0 && lattice == null) {
      throw new BadInputException(
          "output: missing; say where the field is wanted, as in {\"output\": {\"points\": [[0.5,"
              + " 0.5]]}} or {\"output\": {\"grid\": [200, 200]}}");
    }
    if (problem.cases() > limits.cases()) {
      throw new Refusal(
          HttpStatus.PAYLOAD_TOO_LARGE_413,
          "this solve has %d cases, and the limit is %d; split it, or raise --max-cases"
              .formatted(problem.cases(), limits.cases()));
    }
    double bytes = bytes(problem.cases(), points.size(), lattice, output.gradient());
    if (bytes > (double) limits.result()) {
      throw new Refusal(
          HttpStatus.PAYLOAD_TOO_LARGE_413,
          "the result takes %s, and the limit is %s; ask for fewer cases or points, or raise --max-result"
              .formatted(Limits.size(bytes), Limits.size((double) limits.result())));
    }
    List<Excitation> cases =
        Internals.study(problem).variants().stream().flatMap(v -> Cases.of(v).stream()).toList();
    return new Query(
        problem,
        points,
        lattice,
        output.gradient(),
        operator.complex() || cases.stream().anyMatch(Excitation::isComplex),
        Stream.concat(
                problem.warnings().stream(), SourceWarnings.of(cases, points, lattice).stream())
            .toList(),
        alone);
  }

  /** What the driver needs to hold such a result. */
  static double bytes(long cases, long points, @Nullable Lattice lattice, boolean gradient) {
    long all = points + (lattice == null ? 0 : lattice.size());
    return 16.0 * (double) cases * (double) all * (gradient ? 3 : 1);
  }

  long bytes() {
    return (long) bytes(cases(), points.size(), lattice, gradient);
  }

  int cases() {
    return problem.cases();
  }
}
