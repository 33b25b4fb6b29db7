package hps.internal.discretization.leaf;

import hps.internal.discretization.leaf.LeafBoundary.OpenEdge;
import hps.internal.discretization.leaf.LeafBoundary.Traces;
import hps.internal.discretization.mesh.Cell;
import hps.internal.discretization.mesh.Mesh;
import hps.internal.discretization.spectral.Gauss;
import hps.internal.discretization.spectral.Quadrature;
import hps.internal.elimination.contract.FaceId;
import hps.internal.elimination.contract.MapKind;
import hps.internal.input.formula.SamplePoints;
import hps.internal.input.model.RectangleSide;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.Pointwise;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The Gauss nodes on the edges of a domain whose boundary is open, in the order of those edges. */
public final class BoundaryNodes {
  private final MapKind kind;

  /** Columns of x, y, the outward normal's two components, and the quadrature weight. */
  private final Matrix geometry;

  private final Matrix gaussWeights;
  private final Matrix impedance;

  /** The flux F per unit of the normal derivative. */
  private final Matrix fluxFactor;

  private BoundaryNodes(Discretization open, int count) {
    kind = open.kind();
    geometry = Matrix.zeros(count, 5, false);
    gaussWeights = Matrix.zeros(count, 1, false);
    impedance = Matrix.zeros(count, 1, true);
    fluxFactor = Matrix.zeros(count, 1, open.hasComplexCoefficients());
  }

  /** How many there are, if that is below a limit; otherwise some number above it. */
  public static long count(Discretization open, long limit) {
    Mesh mesh = open.mesh();
    long around = 2L * open.order() * (mesh.axisGrid(0).inside() + mesh.axisGrid(1).inside());
    if (around > limit && mesh.leafCount() > limit * limit / open.order()) {
      return around;
    }
    return open.order()
        * mesh.leavesIn(mesh.everywhere()).stream()
            .flatMap(
                leaf ->
                    RectangleSide.ALL.stream()
                        .filter(
                            side ->
                                mesh.border(leaf, side).isClosed()
                                    && !open.across(leaf, side).isClosed()))
            .count();
  }

  public static BoundaryNodes of(Discretization open, List<FaceId> edges) {
    Map<FaceId, Integer> positions = new HashMap<>();
    edges.forEach(edge -> positions.put(edge, positions.size() * open.order()));
    BoundaryNodes nodes = new BoundaryNodes(open, edges.size() * open.order());
    Mesh mesh = open.mesh();
    for (Cell leaf : mesh.leavesIn(mesh.everywhere())) {
      for (RectangleSide side : RectangleSide.ALL) {
        if (positions.containsKey(leaf.edge(side))) {
          nodes.add(new LeafBoundary(open, leaf), side, positions.get(leaf.edge(side)));
        }
      }
    }
    return nodes;
  }

  private void add(LeafBoundary boundary, RectangleSide side, int first) {
    int q = boundary.order();
    Quadrature gauss = Gauss.rule(q);
    OpenEdge openEdge =
        boundary.openEdges().stream().filter(p -> p.side() == side).findFirst().orElseThrow();
    SideMetric metric = SideMetric.of(boundary.shape(), side, gauss.nodes());
    Matrix length = Pointwise.expanded(metric.length(), q);
    SamplePoints sites = metric.sites(boundary.shape(), side, gauss.nodes());
    Matrix overLength = Pointwise.reciprocal(length);
    geometry.add(first, 0, Matrix.of(q, 2, (k, axis) -> axis == 0 ? sites.x(k) : sites.y(k)));
    geometry.add(first, 2, Pointwise.times(overLength, metric.normal().x()));
    geometry.add(first, 3, Pointwise.times(overLength, metric.normal().y()));
    geometry.add(first, 4, Pointwise.times(length, Matrix.column(gauss.weights())));
    gaussWeights.add(first, 0, Matrix.column(gauss.weights()));
    impedance.add(first, 0, Pointwise.expanded(Matrix.scalar(0, openEdge.impedance()), q));
    fluxFactor.add(first, 0, Pointwise.times(length, boundary.diffusion(side)));
  }

  /** One of x, y, the normal's x and y, and the quadrature weight, by its number from 0. */
  public double[] column(int which) {
    return geometry.block(0, geometry.rows(), which, which + 1).data();
  }

  /** The values and normal derivatives of the solution for each unit of incoming data. */
  public Traces solutions(Matrix map) {
    Matrix same = Matrix.identity(map.rows());
    Matrix toDerivative = Pointwise.reciprocal(fluxFactor);
    if (kind == MapKind.DTN) {
      return new Traces(
          same,
          Pointwise.times(map, Pointwise.times(toDerivative, Pointwise.reciprocal(gaussWeights))));
    }
    return new Traces(
        Pointwise.times(map.minus(same), Pointwise.reciprocal(impedance.scaled(2))),
        Pointwise.times(map.plus(same), toDerivative.scaled(0.5)));
  }
}
