package hps.internal.discretization.eigen;

import hps.internal.discretization.estimate.SubtreeSolution;
import hps.internal.discretization.field.LeafGeometry;
import hps.internal.discretization.leaf.DiscreteOperator;
import hps.internal.elimination.contract.LeafId;
import hps.internal.input.formula.Formula;
import hps.internal.input.formula.SamplePoints;
import hps.internal.input.model.Domain;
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
import java.util.stream.IntStream;

/**
 * Functions on a subtree as columns, leaf after leaf. A <em>vector</em> holds the values at the
 * Gauss nodes times the roots of the quadrature's weights and of |w|, so that its length is the
 * norm with the weight |w|, and a self-adjoint problem gives a Hermitian matrix. <em>Nodal</em>
 * columns hold the leaves' polynomials.
 *
 * @param scale takes values at the Gauss nodes to a vector
 * @param toLoad takes a vector to w times its values
 */
public record SubtreeVectors(List<LeafId> leaves, int order, int axes, Matrix scale, Matrix toLoad)
    implements Serializable {

  public static SubtreeVectors of(
      LeafGeometry geometry, List<? extends LeafId> leaves, Formula weight) {
    DiscreteOperator d = geometry.discretization();
    int nodes = d.leafUnknowns();
    List<double[]> lines = geometry.gaussLines(d.order());
    Matrix scale = Matrix.zeros(leaves.size() * nodes, 1, false);
    Matrix toLoad = Matrix.zeros(scale.rows(), 1, weight.isComplex());
    for (int leaf = 0; leaf < leaves.size(); leaf++) {
      Matrix measure = geometry.rule(leaves.get(leaf), LeafGeometry.WHOLE_LEAF, lines).weights();
      Matrix w =
          Pointwise.expanded(geometry.onGaussNodes(weight, leaves.get(leaf), d.order()), nodes);
      for (int k = 0; k < nodes; k++) {
        double root = Math.sqrt(measure.re(k) * w.abs(k));
        if (root > 0) {
          scale.set(leaf * nodes + k, root, 0);
          toLoad.set(leaf * nodes + k, w.re(k) / root, w.im(k) / root);
        }
      }
    }
    return new SubtreeVectors(new ArrayList<>(leaves), d.order(), d.dimension(), scale, toLoad);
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
  public Map<LeafId, Matrix> loads(Matrix vectors) {
    Map<LeafId, Matrix> loads = new HashMap<>();
    for (int leaf = 0; leaf < leaves.size(); leaf++) {
      loads.put(leaves.get(leaf), Pointwise.times(onLeaf(vectors, leaf), onLeaf(toLoad, leaf)));
    }
    return loads;
  }

  /** One leaf's rows of vectors or of nodal columns. */
  public Matrix onLeaf(Matrix columns, int leaf) {
    int rows = columns.rows() / leaves.size();
    return columns.rowRange(leaf * rows, (leaf + 1) * rows);
  }

  /** The nodal columns of a solution. */
  public Matrix nodal(SubtreeSolution solution, int columns) {
    // The passes visit the leaves in another order.
    Map<LeafId, Integer> places = new HashMap<>();
    solution.leaves().forEach(leaf -> places.put(leaf, places.size()));
    return stacked(
        leaf -> solution.nodal(places.get(leaves.get(leaf))), gridSize(order + 2), columns);
  }

  /** The vectors with these values at each leaf's Gauss nodes. */
  public Matrix fromValues(IntFunction<Matrix> values, int columns) {
    return stacked(
        leaf -> Pointwise.times(values.apply(leaf), onLeaf(scale, leaf)), gridSize(order), columns);
  }

  public Matrix fromNodal(Matrix nodal) {
    int q = order;
    int width = nodal.width();
    Matrix vectors = Matrix.zeros(scale.rows(), nodal.cols(), nodal.complex());
    for (int line = 0; line < vectors.size() / q; line++) {
      int from = nodalStart(line) * width;
      int row = line * q % scale.rows();
      for (int k = 0; k < q * width; k++) {
        vectors.data()[line * q * width + k] =
            nodal.data()[from + k] * scale.data()[row + (k >> (width - 1))];
      }
    }
    return vectors;
  }

  /** Where a line of Gauss nodes along x starts in nodal columns. */
  private int nodalStart(int line) {
    int start = 1;
    int stride = order + 2;
    int rest = line;
    for (int axis = 1; axis < axes; axis++) {
      start += (rest % order + 1) * stride;
      rest /= order;
      stride *= order + 2;
    }
    return start + rest * stride;
  }

  private int gridSize(int alongEachAxis) {
    return (int) Math.pow(alongEachAxis, axes);
  }

  private Matrix stacked(IntFunction<Matrix> parts, int rows, int columns) {
    Matrix all = Matrix.zeros(leaves.size() * rows, columns, false);
    for (int leaf = 0; leaf < leaves.size(); leaf++) {
      Matrix part = parts.apply(leaf);
      all = all.widened(part.complex());
      all.add(leaf * rows, 0, part);
    }
    return all;
  }

  /** The vector of a positive function with no symmetry, against which modes get their phase. */
  public Matrix phaseReference(LeafGeometry geometry) {
    Rectangle extent = geometry.discretization().extent();
    Domain domain = geometry.discretization().operator().domain();
    List<Domain.AxisRange> box =
        IntStream.range(0, axes)
            .mapToObj(
                axis ->
                    axis < 2
                        ? new Domain.AxisRange(extent.min(axis), extent.max(axis))
                        : domain.range(axis))
            .toList();
    List<double[]> lines = geometry.gaussLines(order);
    return fromValues(
        leaf -> {
          SamplePoints sites =
              geometry.rule(leaves.get(leaf), LeafGeometry.WHOLE_LEAF, lines).sites();
          return Matrix.of(sites.size(), 1, (k, j) -> lopsided(sites.position(k), box));
        },
        1);
  }

  private static double lopsided(double[] point, List<Domain.AxisRange> box) {
    double[] unit = new double[3];
    for (int axis = 0; axis < point.length; axis++) {
      unit[axis] = (point[axis] - box.get(axis).min()) / box.get(axis).length();
    }
    double x = unit[0];
    double y = unit[1];
    return Math.exp(-1.7 * x - 0.9 * y - 0.6 * x * y - (1.3 + 0.4 * x + 0.7 * y) * unit[2]);
  }
}
