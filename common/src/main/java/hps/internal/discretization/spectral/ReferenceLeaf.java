package hps.internal.discretization.spectral;

import hps.internal.input.model.RectangleSide;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.MatrixBlocks;
import hps.internal.numerics.dense.Pointwise;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.apache.commons.numbers.core.DD;

/**
 * The grid on the square [-1, 1]^2: along each axis the q Gauss nodes and both ends, p = q + 2 in
 * all. The equation is collocated at the q x q inner nodes, and the sides' nodes are the edges'
 * Gauss nodes themselves. Collocation at Gauss nodes has twice the order of the polynomials in its
 * phase error, and keeps a self-adjoint operator's DtN matrix exactly symmetric.
 *
 * <p>A <i>nodal</i> column holds the p x p values, x fastest. A <i>side</i> column holds 4q values:
 * those of the sides x = -1, x = 1, y = -1 and y = 1, each in ascending order.
 */
public final class ReferenceLeaf {
  private static final Map<Integer, ReferenceLeaf> BY_ORDER = new ConcurrentHashMap<>();

  private final int order;
  private final LagrangeBasis inner;
  private final LagrangeBasis full;
  private final Matrix inside;

  /** For each row of a side column, its position in a nodal column. */
  private final int[] sideNodes;

  private final Matrix first;
  private final Matrix second;
  private final Matrix toEnds;
  private final double[] fromEnd;
  private final Matrix outwardEnds;
  private final Matrix highestBend;
  private final Matrix highestSlopeOutward;
  private final Matrix[] toHalf = new Matrix[2];
  private final Matrix[] fromHalf = new Matrix[2];

  private ReferenceLeaf(int q) {
    order = q;
    Quadrature gauss = Gauss.rule(q);
    DD[] exact = Gauss.nodes(q);
    DD[] nodes = new DD[q + 2];
    System.arraycopy(exact, 0, nodes, 1, q);
    nodes[0] = DD.of(-1);
    nodes[q + 1] = DD.ONE;
    inner = new LagrangeBasis(exact);
    full = new LagrangeBasis(nodes);
    inside = Matrix.identity(q + 2).rowRange(1, q + 1);
    sideNodes =
        IntStream.range(0, 4 * q).map(k -> sideNode(RectangleSide.ALL.get(k / q), k % q)).toArray();
    first = full.derivative().rowRange(1, q + 1);
    second = full.secondDerivative().rowRange(1, q + 1);
    toEnds = inner.at(-1, 1);
    fromEnd = full.derivative().rowRange(0, 1).data();
    Matrix outward = Matrix.column(-1, 1);
    outwardEnds = Pointwise.times(toEnds, outward);
    highestBend = second.minus(inner.derivative().times(first));
    highestSlopeOutward =
        Pointwise.times(
            full.at(-1, 1).times(full.derivative()).minus(toEnds.times(first)), outward);
    double[] w = gauss.weights();
    for (int half = 0; half < 2; half++) {
      double centre = half - 0.5;
      Matrix spread = inner.at(Arrays.stream(gauss.nodes()).map(x -> centre + x / 2).toArray());
      toHalf[half] = spread;
      fromHalf[half] = Matrix.of(q, q, (i, k) -> spread.re(k + i * q) * w[k] / w[i] / 2);
    }
  }

  public static ReferenceLeaf of(int order) {
    return BY_ORDER.computeIfAbsent(order, ReferenceLeaf::new);
  }

  public int order() {
    return order;
  }

  /** The polynomials of degree q - 1 on the Gauss nodes. */
  public LagrangeBasis inner() {
    return inner;
  }

  /** The polynomials of degree q + 1 on the Gauss nodes and the ends. */
  public LagrangeBasis full() {
    return full;
  }

  /** Takes the p values on a line to those at its q Gauss nodes. */
  public Matrix inside() {
    return inside;
  }

  /** Takes the p values on a line to the first derivative at its q Gauss nodes. */
  public Matrix first() {
    return first;
  }

  public Matrix second() {
    return second;
  }

  /** Takes the q values on a line to minus the first end's, and the last end's. */
  public Matrix outwardEnds() {
    return outwardEnds;
  }

  /**
   * Takes the p values on a line to the part of the outward derivatives at its ends that its Gauss
   * nodes do not see.
   */
  public Matrix highestSlopeOutward() {
    return highestSlopeOutward;
  }

  /** Takes them to the derivative of that part, at the Gauss nodes. */
  public Matrix highestBend() {
    return highestBend;
  }

  /** Interpolates from an edge to its lower (0) or upper (1) half. */
  public Matrix toHalf(int half) {
    return toHalf[half];
  }

  /** One half's share in the L2 projection from two halves onto the whole edge. */
  public Matrix fromHalf(int half) {
    return fromHalf[half];
  }

  /** The position in a nodal column of the k-th node of a side. */
  private int sideNode(RectangleSide side, int k) {
    int p = order + 2;
    int across = side.end() * (p - 1);
    return side.axis() == 0 ? across + (k + 1) * p : k + 1 + across * p;
  }

  /** Nodal columns from their inner values (q^2 rows) and their side values. */
  public Matrix nodal(Matrix inside, Matrix sides) {
    int q = order;
    int p = q + 2;
    Matrix result = Matrix.zeros(p * p, sides.cols(), inside.complex() || sides.complex());
    double[] from = inside.widened(result.complex()).data();
    int width = result.width();
    for (int c = 0; c < result.cols(); c++) {
      for (int j = 0; j < q; j++) {
        int to = c * p * p + (j + 1) * p + 1;
        System.arraycopy(from, (c * q + j) * q * width, result.data(), to * width, q * width);
      }
      for (int k = 0; k < 4 * q; k++) {
        int at = k + c * 4 * q;
        result.set(c * p * p + sideNodes[k], sides.re(at), sides.im(at));
      }
      for (int part = 0; part < width; part++) {
        fillCorners(result.data(), c * p * p * width + part, width);
      }
    }
    return result;
  }

  /**
   * No equation holds at a corner. Its value is the one that leaves the polynomial without the
   * terms of degree q or more in both variables, the smallest that a resolved solution has.
   */
  private void fillCorners(double[] u, int start, int step) {
    int q = order;
    int p = q + 2;
    double[] e = toEnds.data();
    for (int j = 0; j < q; j++) {
      int line = start + (j + 1) * p * step;
      double missLow = u[line];
      double missHigh = u[line + (p - 1) * step];
      for (int i = 0; i < q; i++) {
        missLow -= e[2 * i] * u[line + (i + 1) * step];
        missHigh -= e[2 * i + 1] * u[line + (i + 1) * step];
      }
      for (int end = 0; end < 2; end++) {
        int row = start + end * (p - 1) * p * step;
        double along = u[row + (j + 1) * step];
        u[row] += e[2 * j + end] * missLow + e[2 * j] * along;
        u[row + (p - 1) * step] += e[2 * j + end] * missHigh + e[2 * j + 1] * along;
      }
    }
  }

  /** The values of nodal columns at the q^2 Gauss nodes. */
  public Matrix insideValues(Matrix nodal) {
    int p = order + 2;
    int run = order * nodal.width();
    Matrix result = Matrix.zeros(order * order, nodal.cols(), nodal.complex());
    for (int line = 0; line < order * nodal.cols(); line++) {
      int from = (line / order * p + line % order + 1) * p + 1;
      System.arraycopy(nodal.data(), from * nodal.width(), result.data(), line * run, run);
    }
    return result;
  }

  public Matrix sideValues(Matrix nodal) {
    Matrix result = Matrix.zeros(4 * order, nodal.cols(), nodal.complex());
    for (int c = 0; c < nodal.cols(); c++) {
      for (int k = 0; k < 4 * order; k++) {
        int from = c * nodal.rows() + sideNodes[k];
        result.set(k + c * 4 * order, nodal.re(from), nodal.im(from));
      }
    }
    return result;
  }

  /** The outward derivatives on the sides. */
  public Matrix outwardDerivatives(Matrix nodal) {
    int q = order;
    int p = q + 2;
    int width = nodal.width();
    Matrix result = Matrix.zeros(4 * q, nodal.cols(), nodal.complex());
    for (RectangleSide side : RectangleSide.ALL) {
      int inward = (side.axis() == 0 ? 1 : p) * -side.sign() * width;
      int along = (side.axis() == 0 ? p : 1) * width;
      for (int c = 0; c < nodal.cols(); c++) {
        for (int part = 0; part < width; part++) {
          int node = (c * p * p + sideNode(side, 0)) * width + part;
          int to = (c * 4 + side.index()) * q * width + part;
          for (int k = 0; k < q; k++) {
            result.data()[to + k * width] =
                outwardDerivative(nodal.data(), node + k * along, inward);
          }
        }
      }
    }
    return result;
  }

  /** The nodes are symmetric, so one row of weights serves both ends of a line. */
  private double outwardDerivative(double[] values, int end, int inward) {
    // Differences from the side's own value round far less than the values would.
    double own = values[end];
    double sum = 0;
    for (int m = 1, at = end + inward; m < fromEnd.length; m++, at += inward) {
      sum += fromEnd[m] * (own - values[at]);
    }
    return sum;
  }

  /** The derivatives along the sides, taken on the inner lines and extrapolated to the sides. */
  public Matrix slopesFromInside(Matrix nodal) {
    Matrix ends = toEnds.times(inside);
    Matrix alongY = Kronecker.apply(ends, first, nodal);
    // There the two sides' values alternate; side columns have one side after the other.
    int[] bySide = new int[2 * order];
    Arrays.setAll(bySide, k -> k / order + 2 * (k % order));
    return Matrix.stack(
        MatrixBlocks.gatherRows(alongY, 1, bySide), Kronecker.apply(first, ends, nodal));
  }

  /** The derivatives along the sides, from side columns alone. */
  public Matrix slopesOfSides(Matrix sides) {
    return inner
        .derivative()
        .times(sides.reshaped(order, 4 * sides.cols()))
        .reshaped(4 * order, sides.cols());
  }

  /**
   * On each of the q inner lines along an axis, the coefficient of the highest Legendre polynomial.
   */
  public Matrix highestTerms(int axis, Matrix nodal) {
    Matrix highest = full().toLegendre().rowRange(order + 1, order + 2);
    return axis == 0
        ? Kronecker.apply(highest, inside, nodal)
        : Kronecker.apply(inside, highest, nodal);
  }
}
