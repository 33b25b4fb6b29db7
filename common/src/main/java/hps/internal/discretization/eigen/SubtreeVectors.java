package hps.internal.discretization.eigen;

import hps.internal.discretization.estimate.SubtreeSolution;
import hps.internal.discretization.geometry.ElementMap;
import hps.internal.discretization.geometry.Projection;
import hps.internal.discretization.leaf.Discretization;
import hps.internal.discretization.mesh.Cell;
import hps.internal.discretization.mesh.Mesh;
import hps.internal.discretization.spectral.Gauss;
import hps.internal.discretization.spectral.Quadrature;
import hps.internal.input.formula.Formula;
import hps.internal.input.formula.SamplePoints;
import hps.internal.input.model.Rectangle;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.Pointwise;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntFunction;

/**
 * Functions on a subtree as columns, leaf after leaf. A <em>vector</em> holds the values at the
 * Gauss nodes times the roots of the quadrature's weights and of |w|, so that its length is the
 * norm with the weight |w|, and a self-adjoint problem gives a Hermitian matrix. <em>Nodal</em>
 * columns hold the leaves' polynomials.
 *
 * @param scale takes values at the Gauss nodes to a vector
 * @param toLoad takes a vector to w times its values
 */
public record SubtreeVectors(List<Cell> cells, int order, Matrix scale, Matrix toLoad)
    implements Serializable {

  public static SubtreeVectors of(Discretization d, List<Cell> cells, Formula weight) {
    int q = d.order();
    Quadrature rule = Gauss.rule(q);
    Matrix scale = Matrix.zeros(cells.size() * q * q, 1, false);
    Matrix toLoad = Matrix.zeros(scale.rows(), 1, weight.isComplex());
    for (int leaf = 0; leaf < cells.size(); leaf++) {
      ElementMap shape = d.mesh().shape(cells.get(leaf));
      Matrix area =
          Pointwise.expanded(shape.metric(rule.nodes(), rule.nodes()).determinant(), q * q);
      Matrix w = Pointwise.expanded(Projection.onLeaf(weight, shape, q), q * q);
      SamplePoints sites =
          d.operator().domain().axisymmetric() ? shape.positions(rule.nodes(), rule.nodes()) : null;
      for (int k = 0; k < q * q; k++) {
        double measure = rule.weights()[k % q] * rule.weights()[k / q] * area.abs(k);
        double root =
            Math.sqrt(measure * w.abs(k) * (sites == null ? 1 : 2 * Math.PI * sites.x(k)));
        if (root > 0) {
          scale.set(leaf * q * q + k, root, 0);
          toLoad.set(leaf * q * q + k, w.re(k) / root, w.im(k) / root);
        }
      }
    }
    return new SubtreeVectors(new ArrayList<>(cells), q, scale, toLoad);
  }

  /** The nodes at which the weight is not zero. */
  public long dimension() {
    return Arrays.stream(scale.data()).filter(root -> root > 0).count();
  }

  public Matrix random(int columns, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    return Matrix.of(
        scale.rows(), columns, (k, j) -> scale.re(k) > 0 ? random.nextDouble(-1, 1) : 0);
  }

  /** For each leaf, w times the values of some vectors. */
  public Map<Cell, Matrix> loads(Matrix vectors) {
    Map<Cell, Matrix> loads = new HashMap<>();
    for (int leaf = 0; leaf < cells.size(); leaf++) {
      loads.put(cells.get(leaf), Pointwise.times(onLeaf(vectors, leaf), onLeaf(toLoad, leaf)));
    }
    return loads;
  }

  /** One leaf's rows of vectors or of nodal columns. */
  public Matrix onLeaf(Matrix columns, int leaf) {
    int rows = columns.rows() / cells.size();
    return columns.rowRange(leaf * rows, (leaf + 1) * rows);
  }

  /** The nodal columns of a solution. */
  public Matrix nodal(SubtreeSolution solution, int columns) {
    // The passes visit the leaves in another order.
    Map<Cell, Integer> places = new HashMap<>();
    solution.cells().forEach(cell -> places.put(cell, places.size()));
    return stacked(
        leaf -> solution.nodal(places.get(cells.get(leaf))), (order + 2) * (order + 2), columns);
  }

  /** The vectors with these values at each leaf's Gauss nodes. */
  public Matrix fromValues(IntFunction<Matrix> values, int columns) {
    return stacked(
        leaf -> Pointwise.times(values.apply(leaf), onLeaf(scale, leaf)), order * order, columns);
  }

  public Matrix fromNodal(Matrix nodal) {
    int q = order;
    int width = nodal.width();
    Matrix vectors = Matrix.zeros(scale.rows(), nodal.cols(), nodal.complex());
    for (int line = 0; line < vectors.size() / q; line++) {
      int from = ((line / q * (q + 2) + line % q + 1) * (q + 2) + 1) * width;
      int row = line * q % scale.rows();
      for (int k = 0; k < q * width; k++) {
        vectors.data()[line * q * width + k] =
            nodal.data()[from + k] * scale.data()[row + (k >> (width - 1))];
      }
    }
    return vectors;
  }

  private Matrix stacked(IntFunction<Matrix> parts, int rows, int columns) {
    Matrix all = Matrix.zeros(cells.size() * rows, columns, false);
    for (int leaf = 0; leaf < cells.size(); leaf++) {
      Matrix part = parts.apply(leaf);
      all = all.widened(part.complex());
      all.add(leaf * rows, 0, part);
    }
    return all;
  }

  /** The vector of a positive function with no symmetry, against which modes get their phase. */
  public Matrix phaseReference(Mesh mesh) {
    Rectangle box = mesh.chart().extent();
    double[] nodes = Gauss.rule(order).nodes();
    return fromValues(
        leaf -> {
          SamplePoints sites = mesh.shape(cells.get(leaf)).positions(nodes, nodes);
          return Matrix.of(
              order * order,
              1,
              (k, j) -> {
                double x = (sites.x(k) - box.xMin()) / box.length(0);
                double y = (sites.y(k) - box.yMin()) / box.length(1);
                return Math.exp(-1.7 * x - 0.9 * y - 0.6 * x * y);
              });
        },
        1);
  }
}
