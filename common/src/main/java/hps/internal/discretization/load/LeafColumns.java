package hps.internal.discretization.load;

import hps.internal.discretization.spectral.Gauss;
import hps.internal.discretization.spectral.Kronecker;
import hps.internal.discretization.spectral.ReferenceLeaf;
import hps.internal.input.model.Forcing;
import hps.internal.numerics.dense.Matrix;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A column for each case, which is not allocated while it is all zeros. */
public final class LeafColumns {
  private final int rows;
  private final int cols;
  private @Nullable Matrix values;

  public LeafColumns(int rows, int cols) {
    this.rows = rows;
    this.cols = cols;
  }

  public void add(int row, int column, @Nullable Matrix block) {
    if (block != null) {
      values = orZeros().widened(block.complex());
      values.add(row, column, block);
    }
  }

  /** Cases with one forcing, as a survey's sources are, evaluate it once. */
  public void addEach(int row, List<LoadCase> cases, Function<Forcing, @Nullable Matrix> evaluate) {
    IdentityHashMap<Forcing, Matrix> known = new IdentityHashMap<>();
    for (int column = 0; column < cases.size(); column++) {
      add(row, column, known.computeIfAbsent(cases.get(column).forcing(), evaluate));
    }
  }

  /**
   * Adds to a leaf's Gauss nodes values at those of any order, with a column for each case or one
   * for all.
   */
  public void addTabulated(Matrix given, int order, int dimension) {
    int from = (int) Math.round(Math.pow(given.rows(), 1.0 / dimension));
    Matrix moved =
        from == order
            ? given
            : Kronecker.apply(
                Collections.nCopies(
                    dimension, ReferenceLeaf.of(from).inner().at(Gauss.rule(order).nodes())),
                given);
    for (int column = 0; column < cols; column += moved.cols()) {
      add(0, column, moved);
    }
  }

  public @Nullable Matrix orNull() {
    return values;
  }

  public Matrix orZeros() {
    return values == null ? Matrix.zeros(rows, cols, false) : values;
  }
}
