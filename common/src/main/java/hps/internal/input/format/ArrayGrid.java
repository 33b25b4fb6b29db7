package hps.internal.input.format;

import hps.error.BadInputException;
import hps.internal.input.formula.SampledGrid.Axis;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A grid held in memory, which takes its samples along when it is serialized. */
public final class ArrayGrid extends BilinearGrid {
  private static final long serialVersionUID = 1L;

  private final double[] values;

  /** Sample (i, j) is {@code yFastest[i * y.count() + j]}. The array is copied. */
  public ArrayGrid(String name, Axis x, Axis y, double[] yFastest) {
    super(name, x, y);
    for (Axis axis : List.of(x, y)) {
      if (axis.count() < 1
          || !(axis.spacing() > 0)
          || !Double.isFinite(axis.origin() + axis.spacing())) {
        throw new BadInputException(
            "The grid %s has %s. Give a finite origin, a positive spacing and at least one sample."
                .formatted(name, axis));
      }
    }
    long needed = (long) x.count() * y.count();
    if (yFastest.length != needed) {
      throw new BadInputException(
          "The grid %s has %s values, but the shape [%s, %s] needs %s. Correct the shape."
              .formatted(name, yFastest.length, x.count(), y.count(), needed));
    }
    this.values = yFastest.clone();
  }

  @Override
  SampleLookup samples() {
    int ny = y().count();
    return (i, j) -> values[i * ny + j];
  }

  @Override
  void scan(SampleVisitor visitor) {
    int ny = y().count();
    for (int k = 0; k < values.length; k++) {
      visitor.visit(k / ny, k % ny, values[k]);
    }
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof ArrayGrid grid
        && name().equals(grid.name())
        && x().equals(grid.x())
        && y().equals(grid.y())
        && Arrays.equals(values, grid.values);
  }

  @Override
  public int hashCode() {
    return Objects.hash(name(), x(), y());
  }
}
