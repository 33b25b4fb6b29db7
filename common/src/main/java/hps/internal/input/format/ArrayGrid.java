package hps.internal.input.format;

import hps.error.BadInputException;
import hps.internal.input.formula.Formula;
import hps.internal.input.formula.SampledGrid.Axis;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A grid held in memory, which takes its samples along when it is serialized. */
public final class ArrayGrid extends MultilinearGrid {
  private static final long serialVersionUID = 1L;

  private final double[] values;

  /** Sample (i, j) is {@code yFastest[i * y.count() + j]}. The array is copied. */
  public ArrayGrid(String name, Axis x, Axis y, double[] yFastest) {
    this(name, List.of(x, y), yFastest);
  }

  /** On two or three axes, of which the last is the fastest. The array is copied. */
  public ArrayGrid(String name, List<Axis> axes, double[] samples) {
    super(name, axes);
    for (Axis axis : axes) {
      if (axis.count() < 1
          || !(axis.spacing() > 0)
          || !Double.isFinite(axis.origin() + axis.spacing())) {
        throw new BadInputException(
            "The grid %s has %s. Give a finite origin, a positive spacing and at least one sample."
                .formatted(name, axis));
      }
    }
    double needed = axes.stream().mapToDouble(Axis::count).reduce(1, (a, b) -> a * b);
    if (samples.length != needed) {
      throw new BadInputException(
          "The grid %s has %s values, but the shape %s needs %s. Correct the shape."
              .formatted(name, samples.length, shape(), Formula.show(needed)));
    }
    this.values = samples.clone();
  }

  @Override
  SampleLookup samples() {
    int ny = y().count();
    int nz = dimension() == 2 ? 1 : axes().get(2).count();
    return (i, j, k) -> values[(i * ny + j) * nz + k];
  }

  @Override
  void scan(SampleVisitor visitor) {
    for (int k = 0; k < values.length; k++) {
      visitor.visit(k, values[k]);
    }
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof ArrayGrid grid
        && name().equals(grid.name())
        && axes().equals(grid.axes())
        && Arrays.equals(values, grid.values);
  }

  @Override
  public int hashCode() {
    return Objects.hash(name(), axes());
  }
}
