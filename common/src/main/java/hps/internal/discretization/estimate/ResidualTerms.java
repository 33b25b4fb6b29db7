package hps.internal.discretization.estimate;

import hps.internal.discretization.estimate.SubtreeSolution.LeafSolution;
import hps.internal.discretization.leaf.FactoredLeaf;
import hps.internal.discretization.leaf.LeafRightHandSide;
import hps.internal.discretization.spectral.Kronecker;
import hps.internal.discretization.spectral.ReferenceLeaf;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.MatrixBlocks;
import hps.internal.numerics.dense.Pointwise;
import java.util.Collections;
import java.util.List;
import java.util.function.IntPredicate;

/**
 * What the Legendre terms of a leaf's residual say about its error, in the plane or in space. They
 * come from a finer grid, with the first axis fastest and a column for each case.
 */
public record ResidualTerms(int order, int dimension) {
  /** The finer grid has this many more nodes each way; even, so that it adds none at the centre. */
  public static final int EXTRA_ORDER = 4;

  /** An estimate needs few digits: the leaf solve's tolerance, times what the leaf magnifies. */
  private static final double ROUGHLY = 10;

  public int fine() {
    return order + EXTRA_ORDER;
  }

  /** From values on the finer grid. */
  public Matrix of(Matrix values) {
    return onEachAxis(ReferenceLeaf.of(fine()).inner().toLegendre(), dimension, values);
  }

  private static Matrix onEachAxis(Matrix line, int axes, Matrix columns) {
    return Kronecker.apply(Collections.nCopies(axes, line), columns);
  }

  /**
   * The operator's stiffness against each degree along an axis, from its coefficients along that.
   */
  public double[] stiffness(Matrix second, Matrix first) {
    double diffusion = least(second, true);
    double convection = least(first, true);
    return Matrix.of(fine(), 1, (m, j) -> diffusion * (m * m + 2) + 0.3 * convection * m).data();
  }

  /** What c adds to it, which is nothing for waves. */
  public static double reaction(Matrix c, Matrix second) {
    return Math.max(0, least(Pointwise.times(c, Pointwise.reciprocal(second)), false))
        * least(second, true);
  }

  private static double least(Matrix values, boolean magnitude) {
    double least = Double.POSITIVE_INFINITY;
    for (int k = 0; k < values.size(); k++) {
      least = Math.min(least, magnitude ? values.abs(k) : values.re(k));
    }
    return least;
  }

  /**
   * Sums the terms that have at least the lowest degree along some axis, each over the stiffness
   * against it.
   *
   * @param degrees how many count along each axis
   */
  public double[] localErrors(
      Matrix terms, List<double[]> stiffness, double reaction, int lowest, int[] degrees) {
    int fine = fine();
    double[] local = new double[terms.cols()];
    for (int line = 0; line < terms.rows() / fine; line++) {
      double across = reaction;
      double spread = 1;
      int first = lowest;
      for (int axis = 1, rest = line; axis < dimension; axis++, rest /= fine) {
        int n = rest % fine;
        across += stiffness.get(axis)[n];
        spread *= 1 + n;
        first = n >= degrees[axis] || first == fine ? fine : n >= lowest ? 0 : first;
      }
      for (int m = first; m < degrees[0]; m++) {
        // Away from its ends, a Legendre polynomial is smaller by the root of its degree.
        double weight = 1 / ((stiffness.get(0)[m] + across) * Math.sqrt((1 + m) * spread));
        for (int k = 0; k < local.length; k++) {
          local[k] += weight * terms.abs(m + line * fine + k * terms.rows());
        }
      }
    }
    return local;
  }

  /**
   * The terms of degree below q, as a load at the Gauss nodes. Those of degree q act on the
   * solution's own terms of that degree, so they are moved to degree q - 2 in the ratio that the
   * solution has between the two.
   */
  public Matrix carried(Matrix terms, Matrix nodal) {
    int q = order;
    Matrix solution = onEachAxis(ReferenceLeaf.of(q).full().toLegendre(), dimension, nodal);
    int[] inTerms = lowDegrees(fine());
    int[] inSolution = lowDegrees(q + 2);
    Matrix result = MatrixBlocks.gatherRows(terms, 1, inTerms);
    for (int axis = 0, faster = 1; axis < dimension; axis++, faster *= q) {
      int[] moved = new int[inTerms.length / q];
      for (int line = 0; line < moved.length; line++) {
        moved[line] = line % faster + (q - 2 + line / faster * q) * faster;
      }
      int aboveInTerms = 2 * inTerms[faster];
      int aboveInSolution = 2 * inSolution[faster];
      for (int k = 0; k < terms.cols(); k++) {
        double high = 0;
        double low = Double.MIN_NORMAL;
        for (int at : moved) {
          high += solution.abs(k * solution.rows() + inSolution[at] + aboveInSolution);
          low += solution.abs(k * solution.rows() + inSolution[at]);
        }
        double decay = Math.min(1, high / low);
        for (int at : moved) {
          int from = k * terms.rows() + inTerms[at] + aboveInTerms;
          int to = k * result.rows() + at;
          result.set(
              to, result.re(to) + decay * terms.re(from), result.im(to) + decay * terms.im(from));
        }
      }
    }
    return onEachAxis(ReferenceLeaf.of(q).inner().fromLegendre(), dimension, result);
  }

  /** Where the terms of degree below q lie among so many along each axis. */
  private int[] lowDegrees(int count) {
    int[] places = {0};
    for (int axis = 0, stride = 1; axis < dimension; axis++, stride *= count) {
      int[] more = new int[places.length * order];
      for (int k = 0; k < more.length; k++) {
        more[k] = places[k % places.length] + k / places.length * stride;
      }
      places = more;
    }
    return places;
  }

  /**
   * What the walls' conditions miss on the finer grid, as data on the leaf's sides.
   *
   * @param counted the sides whose terms are also added to the local errors
   */
  public Matrix wallData(Matrix missed, IntPredicate counted, double[] local) {
    int sides = 2 * dimension;
    Matrix toLegendre = ReferenceLeaf.of(fine()).inner().toLegendre();
    Matrix terms =
        onEachAxis(
            toLegendre,
            dimension - 1,
            missed.reshaped(missed.rows() / sides, sides * local.length));
    double[] weights =
        Kronecker.product(
                Collections.nCopies(
                    dimension - 1, Matrix.of(fine(), 1, (m, j) -> 1 / Math.sqrt(1.0 + m)).data()))
            .data();
    for (int face = 0; face < terms.cols(); face++) {
      for (int m = 0; m < weights.length && counted.test(face % sides); m++) {
        local[face / sides] += weights[m] * terms.abs(m + face * weights.length);
      }
    }
    Matrix low =
        ReferenceLeaf.of(order)
            .inner()
            .fromLegendre()
            .times(Matrix.identity(fine()).rowRange(0, order));
    Matrix data = onEachAxis(low, dimension - 1, terms);
    return data.reshaped(sides * data.rows(), local.length);
  }

  /** A leaf's solution, with its local errors and the outgoing data of its defect. */
  public static LeafSolution measured(
      FactoredLeaf leaf, LeafSolution piece, LeafRightHandSide defect, double[] local) {
    Matrix none = Matrix.zeros(leaf.boundary().openRows(), local.length, false);
    Matrix alone = leaf.solve(defect, none, ROUGHLY / piece.growth());
    // With no faces to show it, the correction is all here.
    double[] carried = none.rows() == 0 ? alone.columnMaxima() : new double[local.length];
    return new LeafSolution(
        piece.nodal(),
        piece.growth(),
        piece.outgoing(),
        leaf.outgoing(alone, defect),
        local,
        carried,
        piece.rounding());
  }
}
