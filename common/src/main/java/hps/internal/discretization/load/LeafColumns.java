package hps.internal.discretization.load;

import hps.internal.input.model.Forcing;
import hps.internal.numerics.dense.Matrix;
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

  public @Nullable Matrix orNull() {
    return values;
  }

  public Matrix orZeros() {
    return values == null ? Matrix.zeros(rows, cols, false) : values;
  }
}
