package hps.internal.elimination.merge;

import hps.internal.elimination.contract.MapKind;
import hps.internal.numerics.dense.Lu;
import hps.internal.numerics.dense.Matrix;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The conditions that join two boxes on their shared faces: K x = -h, where x is the incoming data
 * there, and a and b are the boxes' maps from those faces to themselves. DtN maps take the same
 * values and their fluxes cancel, so K = a + b. With impedance maps each box takes minus what the
 * other sends out (Gillman, Barnett and Martinsson 2015), so K = [a I; I b]. A tiled merge
 * assembles K; an instance is K factored by one task.
 */
public sealed interface Coupling extends Serializable {

  /** How many blocks of x there are for each shared face. */
  static int unknownsPerFace(MapKind kind) {
    return kind == MapKind.ITI ? 2 : 1;
  }

  /** The column in which a row of K has a 1 beside the entries of a and b, or -1 if it has none. */
  static int unitColumn(MapKind kind, int row, int size) {
    return kind == MapKind.ITI ? (row + size / 2) % size : -1;
  }

  /** Factors K, from a and b, which are T33 in the tutorial. Both may be overwritten. */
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
   * The incoming data on the shared faces, given what each box would send out on them if that data
   * were zero. Null stands for zeros, but not for both.
   */
  Matrix solve(@Nullable Matrix outOfA, @Nullable Matrix outOfB);

  /** Minus the inverse of K's transpose, times columns with the rows of K. */
  Matrix solveTransposed(Matrix columns);

  /** How much {@link #solve} magnifies rounding errors. */
  double condition();

  long bytes();

  /** For DtN maps. The LU is of -K. */
  record FluxBalance(Lu lu, double condition) implements Coupling {
    @Override
    public Matrix solve(@Nullable Matrix outOfA, @Nullable Matrix outOfB) {
      return lu.solve(Objects.requireNonNull(Matrix.sum(outOfA, outOfB)));
    }

    @Override
    public Matrix solveTransposed(Matrix columns) {
      return lu.solveTransposed(columns);
    }

    @Override
    public long bytes() {
      return lu.bytes();
    }
  }

  /** For impedance maps. The LU is of I - b a, which is left when K's identities are the pivots. */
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
    public Matrix solveTransposed(Matrix columns) {
      Matrix outOfB = columns.rowRange(a.rows(), columns.rows());
      Matrix intoB =
          lu.solveTransposed(a.transposeTimes(outOfB).minus(columns.rowRange(0, a.rows())));
      return Matrix.stack(b.transposeTimes(intoB).plus(outOfB).scaled(-1), intoB);
    }

    @Override
    public long bytes() {
      return lu.bytes() + a.bytes() + b.bytes();
    }
  }
}
