package hps.internal.runtime.inversion;

import breeze.linalg.DenseVector;
import breeze.linalg.Vector;
import breeze.optimize.DiffFunction;
import breeze.optimize.FirstOrderMinimizer;
import breeze.optimize.LBFGSB;
import breeze.optimize.StrongWolfeLineSearch;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.apache.commons.lang3.exception.ExceptionUtils;
import scala.Tuple2;

/** Breeze's L-BFGS-B on arrays, for a function that is costly and may be infinite far out. */
final class BoundedLbfgs {
  private static final int MEMORY = 10;
  private static final int MOST_TRIALS = 8;

  /**
   * Breeze calls the system's LAPACK if there is one, and a threaded OpenBLAS overflows Java's
   * usual stack.
   */
  private static final long STACK_BYTES = 64L << 20;

  /** A point with the function's value and gradient there. */
  @SuppressWarnings("ArrayRecordComponent")
  record Trial(double[] point, double value, double[] gradient) {}

  private final Function<double[], Trial> function;
  private final double[] lower;
  private final double[] upper;

  /** A line search asks again for its first and last points. */
  private final Deque<Trial> recent = new ArrayDeque<>();

  BoundedLbfgs(Function<double[], Trial> function, double[] lower, double[] upper) {
    this.function = function;
    this.lower = lower;
    this.upper = upper;
  }

  /** Gives each iterate after the start to a listener, until that says no or no step helps. */
  void minimize(Trial start, Predicate<Trial> goesOn) {
    recent.add(start);
    DiffFunction<DenseVector<Object>> objective =
        point -> {
          Trial trial = at(array(point));
          return new Tuple2<>(trial.value, vector(trial.gradient.clone()));
        };
    var states = new Search().iterations(objective, vector(start.point.clone()));
    for (double last = states.next().value(); states.hasNext(); ) {
      var state = states.next();
      if (state.value() < last && !goesOn.test(at(array(state.x())))) {
        return;
      }
      last = state.value();
    }
  }

  private Trial at(double[] point) {
    for (Trial known : recent) {
      if (Arrays.equals(known.point, point)) {
        return known;
      }
    }
    recent.addFirst(function.apply(point));
    if (recent.size() > 3) {
      recent.removeLast();
    }
    return recent.getFirst();
  }

  private static <T> T onLargeStack(Supplier<T> algebra) {
    try {
      return CompletableFuture.supplyAsync(
              algebra, task -> new Thread(null, task, "hps-lbfgs", STACK_BYTES).start())
          .join();
    } catch (CompletionException e) {
      return ExceptionUtils.rethrow(e.getCause());
    }
  }

  private static DenseVector<Object> vector(double[] values) {
    return new breeze.linalg.DenseVector$mcD$sp(values);
  }

  private static double[] array(DenseVector<Object> vector) {
    double[] values = new double[vector.length()];
    Arrays.setAll(values, vector::apply$mcD$sp);
    return values;
  }

  @SuppressWarnings("serial")
  private final class Search extends LBFGSB {
    Search() {
      super(
          vector(lower), vector(upper), Integer.MAX_VALUE, MEMORY, 1e-12, MOST_TRIALS, MOST_TRIALS);
    }

    @Override
    public DenseVector<Object> chooseDescentDirection(
        FirstOrderMinimizer.State<DenseVector<Object>, Object, LBFGSB.History> state,
        DiffFunction<DenseVector<Object>> objective) {
      return onLargeStack(() -> super.chooseDescentDirection(state, objective));
    }

    @Override
    public LBFGSB.History updateHistory(
        DenseVector<Object> point,
        DenseVector<Object> gradient,
        double value,
        DiffFunction<DenseVector<Object>> objective,
        FirstOrderMinimizer.State<DenseVector<Object>, Object, LBFGSB.History> before) {
      return onLargeStack(() -> super.updateHistory(point, gradient, value, objective, before));
    }

    /**
     * The step is projected on the bounds (Morales and Nocedal 2011). Stopping at the first bound
     * would stall among many unknowns.
     */
    @Override
    public double findAlpha(DenseVector<Object> cauchy, Vector<Object> step, int[] free) {
      return 1;
    }

    /** Breeze's own asserts that its limit is at least 1, which rounding can deny. */
    @Override
    public double determineStepSize(
        FirstOrderMinimizer.State<DenseVector<Object>, Object, LBFGSB.History> state,
        DiffFunction<DenseVector<Object>> objective,
        DenseVector<Object> direction) {
      double[] from = array(state.x());
      double[] along = array(direction);
      double limit = Double.POSITIVE_INFINITY;
      for (int k = 0; k < from.length; k++) {
        limit =
            along[k] == 0
                ? limit
                : Math.min(limit, ((along[k] > 0 ? upper[k] : lower[k]) - from[k]) / along[k]);
      }
      DiffFunction<Object> onLine =
          length -> {
            Trial trial =
                (double) length == 0
                    ? new Trial(from, state.value(), array(state.grad()))
                    : at(array(takeStep(state, direction, (double) length)));
            return new Tuple2<>(trial.value, Vectors.dot(trial.gradient, along));
          };
      return new StrongWolfeLineSearch(MOST_TRIALS, MOST_TRIALS)
          .minimizeWithBound(onLine, 1, Math.max(1, limit));
    }
  }
}
