package hps.internal.discretization.tangent;

import hps.internal.discretization.spectral.Kronecker;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.Pointwise;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The first-order change of a matrix under a change of the model, as a graph of linear steps. Each
 * step is written once with its transpose, so the Jacobian's product and its adjoint agree to
 * rounding. A <i>cotangent</i> c stands for the real part of the sum of c times the change, without
 * conjugation. For one thread.
 */
public final class Tangent {
  /** Of a matrix of any size that does not change. */
  public static final Tangent ZERO = source(0, 0, () -> Pointwise.ZERO, cotangent -> {});

  private final int rows;
  private final int cols;
  private final List<Tangent> inputs;
  private final int depth;
  private final Supplier<Matrix> forward;

  /** Gives a cotangent for each input. */
  private final Function<Matrix, List<Matrix>> transposed;

  private @Nullable Matrix value;
  private @Nullable Matrix cotangent;

  Tangent(
      int rows,
      int cols,
      List<Tangent> inputs,
      Supplier<Matrix> forward,
      Function<Matrix, List<Matrix>> transposed) {
    this.rows = rows;
    this.cols = cols;
    this.inputs = inputs;
    this.forward = forward;
    this.transposed = transposed;
    depth = inputs.stream().mapToInt(input -> input.depth + 1).max().orElse(0);
  }

  /** One that reads the model's change itself, and adds a cotangent's effect to the gradient. */
  public static Tangent source(
      int rows, int cols, Supplier<Matrix> change, Consumer<Matrix> toGradient) {
    return new Tangent(
        rows,
        cols,
        List.of(),
        change,
        cotangent -> {
          toGradient.accept(cotangent);
          return List.of();
        });
  }

  public boolean isZero() {
    return rows == 0;
  }

  int rows() {
    return rows;
  }

  int cols() {
    return cols;
  }

  /** The change, or null for zeros. */
  public @Nullable Matrix value() {
    if (value == null && !isZero()) {
      value = forward.get();
    }
    return value;
  }

  /** A linear step that holds nothing but its result. */
  public Tangent mapped(
      int newRows, int newCols, UnaryOperator<Matrix> map, UnaryOperator<Matrix> transpose) {
    return isZero()
        ? ZERO
        : new Tangent(
            newRows,
            newCols,
            List.of(this),
            () -> map.apply(value()),
            c -> List.of(transpose.apply(c)));
  }

  /**
   * Entry by entry, as {@link Pointwise#times}: either may be a constant, or one column for many.
   */
  public Tangent times(Matrix factor) {
    if (Pointwise.isZero(factor)) {
      return ZERO;
    }
    boolean spreads = factor.size() > rows * cols;
    return mapped(
        spreads ? factor.rows() : rows,
        spreads ? factor.cols() : cols,
        change -> Pointwise.times(change, factor),
        c -> spreads ? foldedProduct(c, factor) : Pointwise.times(c, factor));
  }

  /** The same, for a factor that is computed only if this is not zero. */
  public Tangent times(Supplier<Matrix> factor) {
    return isZero() ? ZERO : times(factor.get());
  }

  /** The products of two matrices' entries, summed over the repeats of this one's shape. */
  private Matrix foldedProduct(Matrix a, Matrix b) {
    if (!a.complex() && !b.complex()) {
      double[] folded = new double[rows * cols];
      for (int start = 0; start < a.size(); start += folded.length) {
        for (int k = 0; k < folded.length; k++) {
          folded[k] += a.data()[start + k] * b.data()[start + k];
        }
      }
      return new Matrix(rows, cols, false, folded);
    }
    Matrix sum = Matrix.zeros(rows, cols, true);
    double[] out = sum.data();
    for (int start = 0; start < a.size(); start += sum.size()) {
      for (int k = 0, at = start; k < sum.size(); k++, at++) {
        out[2 * k] += a.re(at) * b.re(at) - a.im(at) * b.im(at);
        out[2 * k + 1] += a.re(at) * b.im(at) + a.im(at) * b.re(at);
      }
    }
    return sum;
  }

  public Tangent scaled(double factor) {
    return times(Matrix.column(factor));
  }

  /** The matrix times this. */
  public Tangent under(Matrix left) {
    return mapped(left.rows(), cols, left::times, left::transposeTimes);
  }

  /** As {@link Kronecker#apply}. */
  public Tangent under(Matrix alongX, Matrix alongY) {
    return under(List.of(alongX, alongY));
  }

  /** The same for any number of axes. */
  public Tangent under(List<Matrix> along) {
    return mapped(
        along.stream().mapToInt(Matrix::rows).reduce(1, Math::multiplyExact),
        cols,
        change -> Kronecker.apply(along, change),
        c -> Kronecker.applyTransposed(along, c));
  }

  /** With one matrix along an axis, and another across it. */
  public Tangent along(int axis, Matrix along, Matrix across) {
    return axis == 0 ? under(along, across) : under(across, along);
  }

  public Tangent plus(Tangent other) {
    if (isZero() || other.isZero()) {
      return isZero() ? other : this;
    }
    return new Tangent(
        rows, cols, List.of(this, other), () -> value().plus(other.value()), c -> List.of(c, c));
  }

  public Tangent minus(Tangent other) {
    return plus(other.scaled(-1));
  }

  /**
   * Adds to the gradient the effect of a cotangent for each tangent. Those of zeros are not asked
   * for.
   */
  public static void pullBack(List<Tangent> tangents, IntFunction<Matrix> cotangents) {
    // Deepest first, so that a step that many use is transposed once, for their sum.
    PriorityQueue<Tangent> pending =
        new PriorityQueue<>(Comparator.comparingInt(own -> -own.depth));
    for (int k = 0; k < tangents.size(); k++) {
      if (!tangents.get(k).isZero()) {
        tangents.get(k).receive(cotangents.apply(k), pending);
      }
    }
    while (!pending.isEmpty()) {
      Tangent step = pending.poll();
      List<Matrix> ofInputs = step.transposed.apply(step.cotangent);
      step.cotangent = null;
      for (int k = 0; k < ofInputs.size(); k++) {
        step.inputs.get(k).receive(ofInputs.get(k), pending);
      }
    }
  }

  private void receive(Matrix more, PriorityQueue<Tangent> pending) {
    if (cotangent == null) {
      pending.add(this);
    }
    cotangent = Matrix.sum(cotangent, more);
  }
}
