package hps.internal.merge;

import hps.internal.dense.Lu;
import hps.internal.dense.Matrix;
import hps.internal.leaf.MapKind;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The conditions that join two boxes on their shared edges, factored. */
public sealed interface Coupling extends Serializable {

  /**
   * From each box's map from the shared edges to themselves, T33 in the tutorial. Both may be
   * overwritten.
   */
  static Coupling of(MapKind kind, Matrix a, Matrix b) {
    double[] rowSizes = new double[a.rows()];
    if (kind == MapKind.DTN) {
      Lu.measureRows(a, rowSizes);
      Lu.measureRows(b, rowSizes);
      // In place, since at the root these are the largest matrices of the whole build.
      Matrix sum = a.widened(b.complex());
      sum.add(0, 0, b);
      sum.negate();
      Lu lu = Lu.factor(sum);
      return new FluxBalance(lu, lu.condition(rowSizes));
    }
    Arrays.fill(rowSizes, 1);
    Lu lu = Lu.factor(Matrix.identity(a.rows()).minus(b.times(a)));
    return new ImpedanceExchange(lu, a, b, lu.condition(rowSizes));
  }

  /**
   * The incoming data on the shared edges, given what each box would send out on them if that data
   * were zero. Null stands for zeros, but not for both.
   */
  Matrix solve(@Nullable Matrix outOfA, @Nullable Matrix outOfB);

  /** How much {@link #solve} magnifies rounding errors. */
  double condition();

  long bytes();

  /** Both boxes take the same values, and their fluxes cancel. The LU is of -(T33a + T33b). */
  record FluxBalance(Lu lu, double condition) implements Coupling {
    @Override
    public Matrix solve(@Nullable Matrix outOfA, @Nullable Matrix outOfB) {
      return lu.solve(Objects.requireNonNull(Matrix.sum(outOfA, outOfB)));
    }

    @Override
    public long bytes() {
      return lu.bytes();
    }
  }

  /**
   * Each box takes minus what the other sends out (Gillman, Barnett and Martinsson 2015). The LU is
   * of I - b a, and a solution has the first box's data above the second's.
   */
  record ImpedanceExchange(Lu lu, Matrix a, Matrix b, double condition) implements Coupling {
    @Override
    public Matrix solve(@Nullable Matrix outOfA, @Nullable Matrix outOfB) {
      Matrix right =
          outOfA == null
              ? Objects.requireNonNull(outOfB).scaled(-1)
              : b.times(outOfA).minus(outOfB);
      Matrix intoA = lu.solve(right);
      return Matrix.stack(intoA, a.times(intoA).plus(outOfA).scaled(-1));
    }

    @Override
    public long bytes() {
      return lu.bytes() + a.bytes() + b.bytes();
    }
  }
}
