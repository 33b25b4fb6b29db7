package hps.internal.discretization.field;

import hps.internal.discretization.leaf.DiscreteOperator;
import hps.internal.input.model.Domain;
import hps.internal.input.model.Rectangle;
import hps.internal.input.shape.PointList;
import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Evenly spaced points over a rectangle, edges included. Point (i, j) has index i * ny + j. In
 * space they fill a box, with z fastest.
 *
 * @param nz 0 in the plane
 */
public record OutputGrid(
    Rectangle bounds, int nx, int ny, Domain.@Nullable AxisRange alongZ, int nz)
    implements Serializable {
  public OutputGrid(Rectangle bounds, int nx, int ny) {
    this(bounds, nx, ny, null, 0);
  }

  public long size() {
    return (long) nx * ny * Math.max(1, nz);
  }

  /** The count along each axis. */
  public List<Integer> shape() {
    return nz == 0 ? List.of(nx, ny) : List.of(nx, ny, nz);
  }

  /** The coordinate of a line along an axis. */
  public double along(int axis, int line) {
    return axis == 0 ? x(line) : axis == 1 ? y(line) : z(line);
  }

  /** A coordinate of the point with some index. */
  public double coordinate(long point, int axis) {
    long column = point / Math.max(1, nz);
    return along(axis, (int) (axis == 0 ? column / ny : axis == 1 ? column % ny : point % nz));
  }

  /** So many of its points, by their indices. */
  public PointList points(int count, IntToLongFunction index) {
    return PointList.of(
        shape().size(),
        axis ->
            IntStream.range(0, count)
                .mapToDouble(k -> coordinate(index.applyAsLong(k), axis))
                .toArray());
  }

  /** Over the box around a domain, with a count for each axis; null for no points. */
  public static @Nullable OutputGrid over(DiscreteOperator d, List<Integer> shape) {
    return shape.get(0) == 0
        ? null
        : new OutputGrid(
            d.extent(),
            shape.get(0),
            shape.get(1),
            d.operator().domain().alongZ(),
            shape.size() == 2 ? 0 : shape.get(2));
  }

  public double x(int i) {
    return i == nx - 1 ? bounds.xMax() : bounds.xMin() + bounds.length(0) * i / (nx - 1);
  }

  public double y(int j) {
    return j == ny - 1 ? bounds.yMax() : bounds.yMin() + bounds.length(1) * j / (ny - 1);
  }

  public double z(int k) {
    Domain.AxisRange range = Objects.requireNonNull(alongZ);
    return k == nz - 1 ? range.max() : range.min() + range.length() * k / (nz - 1);
  }
}
