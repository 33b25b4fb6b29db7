package hps.internal.discretization.space;

import hps.internal.discretization.geometry.AxisInterval;
import hps.internal.discretization.geometry.Projection;
import hps.internal.input.formula.SamplePoints;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.Pointwise;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A leaf's place in space. Methods take a tensor grid of reference coordinates, as the lines along
 * each axis.
 */
record BrickMap(List<AxisInterval> spans) implements Projection.LeafRegion {
  /** The same nodes along each axis. */
  static List<double[]> grid(double[] nodes) {
    return List.of(nodes, nodes, nodes);
  }

  /** A grid with other nodes along one axis. */
  static List<double[]> grid(double[] nodes, int axis, double... others) {
    return IntStream.range(0, 3).mapToObj(own -> own == axis ? others : nodes).toList();
  }

  /** For a Kronecker product: one matrix along an axis, and another along the other two. */
  static List<Matrix> along(int axis, Matrix own, Matrix others) {
    return IntStream.range(0, 3).mapToObj(each -> each == axis ? own : others).toList();
  }

  boolean isInDomain() {
    return spans.stream().allMatch(own -> own.beyond() == 0);
  }

  /** Half its length along an axis, as a constant; complex in a layer. */
  Matrix half(int axis) {
    return spans.get(axis).slope();
  }

  /** The area of a face across an axis, for a unit of its reference coordinates. */
  Matrix area(int axis) {
    return Pointwise.times(half((axis + 1) % 3), half((axis + 2) % 3));
  }

  /** Its greatest length in the domain. */
  double size() {
    return 2 * spans.stream().mapToDouble(AxisInterval::half).max().orElseThrow();
  }

  /** Where the medium is read: in a layer, at the nearest place on the domain's side. */
  @Override
  public SamplePoints medium(List<double[]> grid) {
    return SamplePoints.tensor(
        spans.get(0).parameters(grid.get(0)),
        spans.get(1).parameters(grid.get(1)),
        spans.get(2).parameters(grid.get(2)));
  }

  /** The reference coordinate of a place along an axis on which the leaf lies in the domain. */
  double reference(int axis, double coordinate) {
    return (coordinate - spans.get(axis).centre()) / spans.get(axis).half();
  }
}
