package hps.internal.discretization.geometry;

import static hps.internal.numerics.dense.Pointwise.minus;
import static hps.internal.numerics.dense.Pointwise.product;
import static hps.internal.numerics.dense.Pointwise.sum;

import hps.internal.input.formula.SamplePoints;
import hps.internal.input.shape.Vec;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.Pointwise;
import java.util.function.IntFunction;

/** A plane vector at each of some points. Either component may be a constant. */
public record VectorField(Matrix x, Matrix y) {
  public static final VectorField ZERO = new VectorField(Pointwise.ZERO, Pointwise.ZERO);

  public VectorField plus(VectorField other) {
    return new VectorField(sum(x, other.x), sum(y, other.y));
  }

  public VectorField times(Matrix factor) {
    return new VectorField(product(x, factor), product(y, factor));
  }

  public VectorField times(double factor) {
    return times(Matrix.column(factor));
  }

  /** Without conjugation, so that it continues analytically into a layer. */
  public Matrix dot(VectorField other) {
    return sum(product(x, other.x), product(y, other.y));
  }

  public Matrix cross(VectorField other) {
    return minus(product(x, other.y), product(y, other.x));
  }

  /** Turned a quarter counterclockwise. */
  public VectorField turned() {
    return new VectorField(y.scaled(-1), x);
  }

  static VectorField of(int count, IntFunction<Vec> vectors) {
    VectorField field =
        new VectorField(Matrix.zeros(count, 1, false), Matrix.zeros(count, 1, false));
    for (int k = 0; k < count; k++) {
      Vec vector = vectors.apply(k);
      field.x.set(k, vector.x(), 0);
      field.y.set(k, vector.y(), 0);
    }
    return field;
  }

  /** Its real parts as points, of which it must have one for each. */
  SamplePoints asPoints() {
    return SamplePoints.scattered(x.part(0), y.part(0));
  }
}
