package hps.internal.runtime.inversion;

import hps.internal.input.survey.Gather;
import hps.internal.input.survey.InversionRequest;
import hps.internal.input.survey.Unknown;
import hps.internal.runtime.inversion.Iterate.HistoryRow;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaSparkContext;

/** Fits the operators of a sweep in turn, each from the model that the one before has left. */
public final class Continuation {
  /** A residual above this share of the data is warned of. */
  private static final double POOR_FIT = 0.5;

  private final InverseProblem problem;
  private final List<List<Integer>> stages;
  private final List<String> warnings = new ArrayList<>();
  private final double[] start;

  /** Refuses a problem without data, or with nothing that may change. */
  public Continuation(InverseProblem problem) {
    this.problem = problem;
    InversionRequest request = problem.request();
    List<Gather> gathers = problem.observed().gathers();
    List<Integer> live =
        IntStream.range(0, problem.groups().size())
            .filter(
                k ->
                    problem.groups().get(k).numbers().stream()
                        .anyMatch(own -> gathers.get(own).receivers().length > 0))
            .boxed()
            .toList();
    stages = request.together() ? List.of(live) : live.stream().map(List::of).toList();
    BitSet fixed = request.fixed();
    if (fixed.cardinality() == request.size()) {
      throw request.refuse("inversion.fixed", "every sample is fixed; leave some free");
    }
    start = request.start();
    for (Unknown own : request.unknowns()) {
      int moved = 0;
      for (int k = own.offset(); k < own.offset() + own.size(); k++) {
        double inside =
            fixed.get(k) ? start[k] : Math.max(own.lower(), Math.min(own.upper(), start[k]));
        moved += inside == start[k] ? 0 : 1;
        start[k] = inside;
      }
      if (moved > 0) {
        warnings.add(
            request
                .origins()
                .of("inversion.bounds")
                .describe(
                    "%s starting values of %s were outside the bounds, and were moved to them"
                        .formatted(moved, own.name())));
      }
    }
  }

  public Iterate first() {
    return new Iterate(
        0, start, List.of(), List.of(), Vectors.of(2 * problem.study().cases(), k -> 1 - k % 2));
  }

  /**
   * Goes on from an iterate to the last.
   *
   * @param save takes each iterate, and each stage's end
   * @param progress takes a line for each iterate
   */
  public Iterate run(
      JavaSparkContext spark, Iterate from, Consumer<Iterate> save, Consumer<String> progress) {
    Iterate state = from;
    while (state.stage() < stages.size()) {
      Consumer<Iterate> listener = save.andThen(own -> progress.accept(line(own.reached())));
      state = new StageSearch(spark, problem, stages.get(state.stage()), state, listener).run();
      save.accept(state);
    }
    return state;
  }

  private String line(HistoryRow row) {
    String stage =
        stages.size() == 1
            ? "Iteration"
            : "Stage %s of %s (%s), iteration"
                .formatted(row.stage() + 1, stages.size(), row.label());
    return String.format(
        Locale.ROOT,
        "%s %d: misfit %.4e, residual %.3g%% of the data",
        stage,
        row.iteration(),
        row.misfit(),
        100 * row.relativeMisfit());
  }

  /** Every reason to doubt the model of a finished search. */
  public List<String> warnings(Iterate last) {
    List<String> all = new ArrayList<>(problem.warnings());
    all.addAll(warnings);
    last.checks().forEach(check -> all.addAll(check.warnings()));
    HistoryRow end = last.history().get(last.history().size() - 1);
    if (end.relativeMisfit() > POOR_FIT && end.relativeMisfit() != 1) {
      all.add(
          String.format(
              Locale.ROOT,
              "the last residual is %.0f%% of the data, so the model does not explain them. Check the data's units and sign convention, set inversion.estimate_sources, or start from lower frequencies or a nearer model",
              100 * end.relativeMisfit()));
    }
    return all.stream().distinct().toList();
  }
}
