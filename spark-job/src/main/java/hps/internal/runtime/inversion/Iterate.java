package hps.internal.runtime.inversion;

import hps.internal.runtime.output.RunSummary;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.numbers.complex.Complex;
import org.jspecify.annotations.Nullable;

/**
 * Where a search stands.
 *
 * @param stage the one that goes on from here
 * @param history a row for each stage's start and for each iterate
 * @param checks what the finished stages found at their last models
 * @param amplitudes the real and imaginary parts of each case's, as last estimated
 */
@SuppressWarnings("ArrayRecordComponent")
public record Iterate(
    int stage,
    double[] model,
    List<HistoryRow> history,
    List<RunSummary> checks,
    double[] amplitudes) {
  /**
   * The misfit at one model.
   *
   * @param iteration 0 at a stage's start
   * @param solves the misfits and gradients that the stage has computed so far
   */
  public record HistoryRow(
      int stage,
      String label,
      int iteration,
      double misfit,
      double relativeMisfit,
      int solves,
      double seconds) {}

  /** The last row of the present stage, or null if that has not begun. */
  @Nullable HistoryRow reached() {
    HistoryRow last = history.isEmpty() ? null : history.get(history.size() - 1);
    return last != null && last.stage == stage ? last : null;
  }

  Iterate next(double[] nextModel, HistoryRow row, Map<Integer, Complex> estimated) {
    double[] all = amplitudes.clone();
    estimated.forEach(
        (number, value) -> {
          all[2 * number] = value.real();
          all[2 * number + 1] = value.imag();
        });
    return new Iterate(
        stage, nextModel, Stream.concat(history.stream(), Stream.of(row)).toList(), checks, all);
  }

  Iterate finished(RunSummary check) {
    return new Iterate(
        stage + 1,
        model,
        history,
        Stream.concat(checks.stream(), Stream.of(check)).toList(),
        amplitudes);
  }
}
