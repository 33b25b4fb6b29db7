package hps.internal.runtime.serve;

import hps.internal.numerics.encoding.NpyWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/**
 * Writes an answer as a NumPy array of shape (cases, points), or of the cases and the grid's
 * counts. With a gradient, a first axis holds the field and its derivative along each axis.
 */
final class NpyAnswer {
  static final String TYPE = "application/x-npy";

  private NpyAnswer() {}

  static void write(SolveResponse answer, OutputStream out) throws IOException {
    ResponseValues samples = Objects.requireNonNullElse(answer.points(), answer.grid());
    SolveRequest query = answer.query();
    List<Integer> shape =
        new ArrayList<>(query.gradient() ? List.of(samples.re().length) : List.of());
    shape.add(query.cases());
    shape.addAll(query.grid().isEmpty() ? List.of(query.points().size()) : query.grid());
    NpyWriter array = new NpyWriter(out, query.complex(), shape);
    for (int component = 0; component < samples.re().length; component++) {
      for (int k = 0; k < query.cases(); k++) {
        double[] re = samples.re()[component][k];
        for (int point = 0; point < re.length; point++) {
          array.put(re[point], query.complex() ? samples.im()[component][k][point] : 0);
        }
      }
    }
    array.flush();
  }
}
