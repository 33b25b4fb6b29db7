package hps.internal.discretization.field;

import hps.internal.discretization.geometry.ElementMap;
import hps.internal.discretization.geometry.Projection;
import hps.internal.discretization.leaf.Discretization;
import hps.internal.discretization.leaf.SideMetric;
import hps.internal.discretization.mesh.Cell;
import hps.internal.discretization.mesh.Mesh;
import hps.internal.discretization.mesh.PointInLeaf;
import hps.internal.discretization.spectral.Gauss;
import hps.internal.elimination.contract.LeafId;
import hps.internal.input.formula.Formula;
import hps.internal.input.formula.SamplePoints;
import hps.internal.input.model.IntegralRequest;
import hps.internal.input.model.RectangleSide;
import hps.internal.input.shape.PointList;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.Pointwise;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;

/** Where the leaves of a mesh in the plane lie. */
public record MeshGeometry(Discretization discretization) implements LeafGeometry {
  private static final int POINTS_IN_A_PART = 50_000;

  private ElementMap shape(LeafId leaf) {
    return discretization.mesh().shape((Cell) leaf);
  }

  @Override
  public List<LeafProbe> locate(PointList points, IntToLongFunction index) {
    Mesh mesh = discretization.mesh();
    PointList parameters = mesh.chart().parameters(points);
    return LeafProbe.byLeaf(
        points,
        index,
        k -> {
          PointInLeaf place = mesh.locate(parameters.x()[k], parameters.y()[k]);
          return place == null
              ? null
              : new LeafProbe.LocatedPoint(place.cell(), place.xi(), place.eta());
        });
  }

  @Override
  public long parts(OutputGrid lattice) {
    return (lattice.size() + POINTS_IN_A_PART - 1) / POINTS_IN_A_PART;
  }

  @Override
  public List<LeafProbe> locate(OutputGrid lattice, long part) {
    long first = part * POINTS_IN_A_PART;
    int count = (int) Math.min(POINTS_IN_A_PART, lattice.size() - first);
    return locate(lattice.points(count, k -> first + k), k -> first + k);
  }

  @Override
  public LeafProbe grid(LeafId leaf, List<double[]> lines) {
    return grid((Cell) leaf, shape(leaf), lines.get(0), lines.get(1));
  }

  static LeafProbe grid(Cell leaf, ElementMap shape, double[] xi, double[] eta) {
    SamplePoints points = shape.positions(xi, eta);
    int count = xi.length * eta.length;
    Function<IntToDoubleFunction, double[]> each =
        value -> IntStream.range(0, count).mapToDouble(value).toArray();
    return new LeafProbe(
        leaf,
        new long[count],
        List.of(each.apply(points::x), each.apply(points::y)),
        List.of(each.apply(k -> xi[k % xi.length]), each.apply(k -> eta[k / xi.length])),
        false);
  }

  @Override
  public SamplePoints sites(LeafProbe probe) {
    return sites(discretization.mesh(), probe);
  }

  static SamplePoints sites(Mesh mesh, LeafProbe probe) {
    return SamplePoints.scattered(probe.positions().get(0), probe.positions().get(1))
        .on(mesh.shape(probe.cell()).branch());
  }

  @Override
  public Matrix onGaussNodes(Formula formula, LeafId leaf, int order) {
    return Projection.onLeaf(formula, shape(leaf), order);
  }

  /** On a body of revolution the weights have the circumference in them. */
  @Override
  public LeafRule rule(LeafId leaf, int side, List<double[]> lines) {
    LeafRule flat =
        side == WHOLE_LEAF
            ? over(shape(leaf), lines.get(0), lines.get(1))
            : along(shape(leaf), RectangleSide.ALL.get(side), lines.get(1 - side / 2));
    return discretization.operator().domain().axisymmetric()
        ? new LeafRule(
            flat.sites(),
            Matrix.of(
                flat.weights().rows(),
                1,
                (k, j) -> 2 * Math.PI * flat.sites().x(k) * flat.weights().re(k)))
        : flat;
  }

  private static LeafRule over(ElementMap shape, double[] xi, double[] eta) {
    int order = xi.length;
    double[] weights = Gauss.rule(order).weights();
    Matrix jacobian = Pointwise.expanded(shape.metric(xi, eta).determinant(), order * order);
    return new LeafRule(
        shape.positions(xi, eta),
        Matrix.of(
            order * order, 1, (k, j) -> weights[k % order] * weights[k / order] * jacobian.abs(k)));
  }

  private static LeafRule along(ElementMap shape, RectangleSide side, double[] nodes) {
    SideMetric metric = SideMetric.of(shape, side, nodes);
    return new LeafRule(
        metric.sites(shape, side, nodes),
        Pointwise.times(Gauss.weights(nodes.length, 1), metric.length()));
  }

  @Override
  public Integrand integrand(IntegralRequest request, boolean complex) {
    return new MeshIntegrand(discretization, request, complex);
  }
}
