package hps.internal.runtime.inversion;

import hps.error.BadInputException;
import hps.error.NoSolutionException;
import hps.internal.input.survey.InversionRequest;
import hps.internal.runtime.inversion.BoundedLbfgs.Trial;
import hps.internal.runtime.inversion.Iterate.HistoryRow;
import hps.internal.runtime.inversion.LinearizedStudy.Misfit;
import hps.internal.runtime.output.RunSummary;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/** Fits the data of some operators, on meshes that suit the model from which it starts. */
final class StageSearch {

  /** A direction of descent needs few digits, and each costs an iteration on every leaf. */
  private static final double GRADIENT_TOLERANCE = 1e-4;

  /** The search sees a misfit of this size at first, far above Breeze's fixed tolerances. */
  private static final double FIRST_VALUE = 1e8;

  /** The gain is judged over so many iterations. */
  private static final int PATIENCE = 3;

  /** Data are fitted when the residual is this share of them. */
  private static final double ROUNDING = 1e-13;

  private final JavaSparkContext spark;
  private final InverseProblem problem;
  private final InversionRequest request;
  private final List<Integer> groups;
  private final Consumer<Iterate> listener;
  private final long began = System.nanoTime();
  private final @Nullable HistoryRow resumed;
  private final IdentityHashMap<Trial, Misfit> misfits = new IdentityHashMap<>();
  private final List<Double> values = new ArrayList<>();
  private Iterate state;
  private int solves;

  /** The misfit that the search sees as 1. */
  private double unit;

  StageSearch(
      JavaSparkContext spark,
      InverseProblem problem,
      List<Integer> groups,
      Iterate from,
      Consumer<Iterate> listener) {
    this.spark = spark;
    this.problem = problem.meshedFor(from.model());
    this.groups = groups;
    this.listener = listener;
    request = problem.request();
    state = from;
    resumed = from.reached();
    solves = resumed == null ? 0 : resumed.solves();
  }

  private LinearizedStudy at(double[] model) {
    return new LinearizedStudy(spark, problem, groups, model, GRADIENT_TOLERANCE);
  }

  /** Gives the state from which the next stage starts. */
  Iterate run() {
    if (resumed == null || resumed.iteration() < request.iterations()) {
      descend(state.model());
    }
    try (LinearizedStudy last = at(state.model())) {
      // A finer mesh would not help while the residual is far above its error.
      RunSummary check = last.check(state.reached().relativeMisfit() / 10);
      double seconds = state.reached().seconds();
      return state.finished(
          check.timed(solves * groups.size(), check.buildSeconds() * solves, seconds));
    }
  }

  private void descend(double[] start) {
    Misfit first;
    RoughnessPenalty penalty;
    ModelScaling scaling;
    try (LinearizedStudy at = at(start)) {
      first = at.misfit();
      solves++;
      if (resumed == null) {
        report(start, first);
      }
      if (first.value() <= ROUNDING * ROUNDING * first.ofZeros()) {
        return;
      }
      penalty =
          new RoughnessPenalty(
              request.unknowns(),
              request.start(),
              request.penalty() * (first.ofZeros() > 0 ? first.ofZeros() : first.value()));
      unit = first.value() / FIRST_VALUE;
      double[] slope = penalty.slope(start);
      scaling =
          new ModelScaling(
              request,
              at,
              start,
              Vectors.of(start.length, k -> first.gradient()[k] + slope[k]),
              UpdateSmoothing.of(request, start, wavenumber()),
              wavenumber(),
              penalty,
              unit);
    }
    Function<double[], Trial> objective =
        z -> {
          double[] model = scaling.model(z);
          solves++;
          try (LinearizedStudy at = at(model)) {
            return trial(z, model, at.misfit(), scaling, penalty);
          } catch (BadInputException | NoSolutionException tooFar) {
            // The line search comes back from a model that has, say, a negative velocity.
            return new Trial(z, Double.POSITIVE_INFINITY, new double[z.length]);
          }
        };
    Trial origin = trial(new double[start.length], start, first, scaling, penalty);
    values.add(origin.value());
    new BoundedLbfgs(objective, scaling.lowerBounds(), scaling.upperBounds())
        .minimize(origin, trial -> accept(trial, scaling.model(trial.point())));
  }

  /** The typical one of the stage's shortest waves; 0 without waves. */
  private double wavenumber() {
    return groups.stream()
        .mapToDouble(group -> problem.family(spark, group).frozen().wavenumber())
        .max()
        .orElseThrow();
  }

  private Trial trial(
      double[] z, double[] model, Misfit misfit, ModelScaling scaling, RoughnessPenalty penalty) {
    double[] slope = penalty.slope(model);
    Trial trial =
        new Trial(
            z,
            (misfit.value() + penalty.value(model, slope)) / unit,
            scaling.gradient(
                z, Vectors.of(z.length, k -> (misfit.gradient()[k] + slope[k]) / unit)));
    misfits.put(trial, misfit);
    return trial;
  }

  /** Whether to go on. */
  private boolean accept(Trial trial, double[] model) {
    Misfit misfit = misfits.get(trial);
    misfits.keySet().removeIf(other -> other.value() > trial.value());
    report(model, misfit);
    values.add(trial.value());
    return !hasLevelledOff()
        && state.reached().iteration() < request.iterations()
        && misfit.value() > ROUNDING * ROUNDING * misfit.ofZeros();
  }

  /** A search that still halves the misfit in a few steps goes on, however little that gains. */
  private boolean hasLevelledOff() {
    if (values.size() <= PATIENCE) {
      return false;
    }
    double now = values.get(values.size() - 1);
    double before = values.get(values.size() - 1 - PATIENCE);
    double atStart =
        state.history().get(state.history().size() - 1 - state.reached().iteration()).misfit()
            / unit;
    // The first steps may be short, while L-BFGS learns the curvature.
    double least = now < atStart / 2 ? request.leastGain() : request.leastGain() / 30;
    return now > before / 2 && before - now < PATIENCE * least * atStart;
  }

  private void report(double[] model, Misfit misfit) {
    HistoryRow before = state.reached();
    var row =
        new HistoryRow(
            state.stage(),
            groups.size() == 1 ? problem.groups().get(groups.get(0)).label() : "",
            before == null ? 0 : before.iteration() + 1,
            misfit.value(),
            misfit.ofZeros() > 0 ? Math.sqrt(misfit.value() / misfit.ofZeros()) : 1,
            solves,
            (resumed == null ? 0 : resumed.seconds()) + (double) (System.nanoTime() - began) / 1e9);
    state = state.next(model, row, misfit.amplitudes());
    listener.accept(state);
  }
}
