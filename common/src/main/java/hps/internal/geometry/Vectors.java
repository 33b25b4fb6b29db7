package hps.internal.geometry;

import static hps.internal.dense.Pointwise.minus;
import static hps.internal.dense.Pointwise.product;
import static hps.internal.dense.Pointwise.sum;

import hps.internal.dense.Matrix;
import hps.internal.dense.Pointwise;

/** A plane vector at each of some points. Either component may be a constant. */
public record Vectors(Matrix x, Matrix y) {
  public static final Vectors ZERO = new Vectors(Pointwise.ZERO, Pointwise.ZERO);

  public Vectors plus(Vectors other) {
    return new Vectors(sum(x, other.x), sum(y, other.y));
  }

  public Vectors times(Matrix factor) {
    return new Vectors(product(x, factor), product(y, factor));
  }

  public Vectors times(double factor) {
    return times(Matrix.column(factor));
  }

  /** Without conjugation, so that it continues analytically into a layer. */
  public Matrix dot(Vectors other) {
    return sum(product(x, other.x), product(y, other.y));
  }

  public Matrix cross(Vectors other) {
    return minus(product(x, other.y), product(y, other.x));
  }

  /** Turned a quarter counterclockwise. */
  public Vectors turned() {
    return new Vectors(y.scaled(-1), x);
  }
}
