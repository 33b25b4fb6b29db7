package hps.internal.input.gmsh;

/** The weights of an element's nodes at a point (u, v) of the unit triangle or the unit square. */
final class ShapeFunctions {
  private final GmshElementType type;
  private final int order;
  private final int[][] lattice;

  ShapeFunctions(GmshElementType type) {
    this.type = type;
    this.order = type.order();
    this.lattice = type.lattice();
  }

  double[] at(double u, double v) {
    if (!type.complete()) {
      return type.corners() == 3 ? blendedTriangle(u, v) : coonsPatch(u, v);
    }
    double[] weights = new double[lattice.length];
    for (int node = 0; node < weights.length; node++) {
      int i = lattice[node][0];
      int j = lattice[node][1];
      weights[node] =
          type.corners() == 3
              ? silvester(i, u) * silvester(j, v) * silvester(order - i - j, 1 - u - v)
              : lagrange(i, u) * lagrange(j, v);
    }
    return weights;
  }

  private double[] coonsPatch(double u, double v) {
    double[] weights = new double[type.nodeCount()];
    weights[0] = (1 - u) * (1 - v);
    weights[1] = u * (1 - v);
    weights[2] = u * v;
    weights[3] = (1 - u) * v;
    addBulge(weights, 0, u, 1 - v);
    addBulge(weights, 1, v, u);
    addBulge(weights, 2, 1 - u, v);
    addBulge(weights, 3, 1 - v, 1 - u);
    return weights;
  }

  /** The blending of Szabó and Babuška, which favours no corner and keeps the degree. */
  private double[] blendedTriangle(double u, double v) {
    double[] barycentric = {1 - u - v, u, v};
    double[] weights = new double[type.nodeCount()];
    System.arraycopy(barycentric, 0, weights, 0, 3);
    for (int edge = 0; edge < 3; edge++) {
      double from = barycentric[edge];
      double to = barycentric[(edge + 1) % 3];
      double t = (1 + to - from) / 2;
      if (t > 0 && t < 1) {
        addBulge(weights, edge, t, from * to / (t * (1 - t)));
      }
    }
    return weights;
  }

  /** Adds a share of how far an edge is from its chord at t. */
  private void addBulge(double[] weights, int edge, double t, double share) {
    for (int k = 0; k <= order; k++) {
      double chord = k == 0 ? 1 - t : k == order ? t : 0;
      int node = type.outlineNode((edge * order + k) % weights.length);
      weights[node] += share * (lagrange(k, t) - chord);
    }
  }

  private double lagrange(int node, double t) {
    return silvester(node, t) * silvester(order - node, 1 - t);
  }

  /** Silvester's polynomial: 1 at t = node / order, and 0 at the nodes before it. */
  private double silvester(int node, double t) {
    double product = 1;
    for (int k = 0; k < node; k++) {
      product *= (order * t - k) / (node - k);
    }
    return product;
  }
}
