package hps.internal.leaf;

import hps.internal.dense.Matrix;
import hps.internal.dense.Pointwise;
import hps.internal.formula.Sites;
import hps.internal.leaf.Rim.Port;
import hps.internal.leaf.Rim.Traces;
import hps.internal.mesh.Cell;
import hps.internal.mesh.Edge;
import hps.internal.mesh.Mesh;
import hps.internal.spectral.Gauss;
import hps.internal.spectral.Rule;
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

  public static BoundaryNodes of(Discretization open, List<Edge> edges) {
    Map<Edge, Integer> positions = new HashMap<>();
    edges.forEach(edge -> positions.put(edge, positions.size() * open.order()));
    BoundaryNodes nodes = new BoundaryNodes(open, edges.size() * open.order());
    Mesh mesh = open.mesh();
    for (Cell leaf : mesh.leavesIn(mesh.everywhere())) {
      for (int side = 0; side < 4; side++) {
        if (mesh.border(leaf, side).isClosed()) {
          nodes.add(new Rim(open, leaf), side, positions.get(leaf.edge(side)));
        }
      }
    }
    return nodes;
  }

  private void add(Rim rim, int side, int first) {
    int q = rim.order();
    Rule gauss = Gauss.rule(q);
    Port port = rim.ports().stream().filter(p -> p.side() == side).findFirst().orElseThrow();
    SideMetric metric = SideMetric.of(rim.shape(), side, gauss.nodes());
    Matrix length = Pointwise.expanded(metric.length(), q);
    Sites sites = metric.sites(rim.shape(), side, gauss.nodes());
    Matrix overLength = Pointwise.reciprocal(length);
    geometry.add(first, 0, Matrix.of(q, 2, (k, axis) -> axis == 0 ? sites.x(k) : sites.y(k)));
    geometry.add(first, 2, Pointwise.times(overLength, metric.normal().x()));
    geometry.add(first, 3, Pointwise.times(overLength, metric.normal().y()));
    geometry.add(first, 4, Pointwise.times(length, Matrix.column(gauss.weights())));
    gaussWeights.add(first, 0, Matrix.column(gauss.weights()));
    impedance.add(first, 0, Pointwise.expanded(Matrix.scalar(0, port.impedance()), q));
    fluxFactor.add(first, 0, Pointwise.times(length, rim.diffusion(side)));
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
