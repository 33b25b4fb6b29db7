package hps.internal.discretization.leaf;

import hps.internal.discretization.geometry.ElementMap;
import hps.internal.discretization.geometry.Metric;
import hps.internal.discretization.geometry.Projection;
import hps.internal.discretization.geometry.VectorField;
import hps.internal.discretization.spectral.Gauss;
import hps.internal.discretization.spectral.Kronecker;
import hps.internal.discretization.spectral.Quadrature;
import hps.internal.discretization.spectral.ReferenceLeaf;
import hps.internal.discretization.tangent.Tangent;
import hps.internal.input.model.Equation;
import hps.internal.input.model.Operator;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.MatrixBlocks;
import hps.internal.numerics.dense.Pointwise;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The operator -div(a grad u) on a leaf, as minus the reference divergence of the flux G grad u,
 * with G = a J (grad xi, grad eta)' (grad xi, grad eta). It is the equation times the Jacobian J.
 *
 * <p>Along each line the flux is the polynomial of degree q that has the right values at the Gauss
 * nodes, and the highest term that u's own derivative has, times the mean of G. Summation by parts
 * then holds exactly. So the leaf's map is symmetric and its energy positive however skewed or thin
 * it is, and a side that is a point needs only the condition of no flux.
 */
public final class ConservativeForm {
  private static final double THIN = 100;

  private final int q;
  private final ReferenceLeaf reference;

  /** Of each axis with itself, and of one with the other. */
  private final Matrix[] own = new Matrix[2];

  private final Matrix mixed;

  /** For each axis, the mean of its own factor over each line along it. */
  private final Matrix[] means = new Matrix[2];

  private final Matrix weight;
  private final Metric metric;
  private final VectorField fromTheAxis;
  private final boolean thin;
  private final Equation equation;
  private final ElementMap shape;

  /**
   * For the diffusion at the Gauss nodes; without one, the second-order terms are a multiple of the
   * Laplacian.
   */
  ConservativeForm(Operator operator, ElementMap shape, int order, Matrix diffusion) {
    equation = operator.equation();
    this.shape = shape;
    Matrix multiple =
        equation.diffusion() == null
            ? Pointwise.constant(equation.c11().constantValue())
            : Pointwise.ONE;
    q = order;
    reference = ReferenceLeaf.of(q);
    Quadrature gauss = Gauss.rule(q);
    metric = shape.metric(gauss.nodes(), gauss.nodes());
    Matrix jacobian =
        Pointwise.expanded(metric.determinant().scaled(shape.chart().orientation()), q * q);
    Matrix factor = Pointwise.times(Pointwise.reciprocal(jacobian), diffusion);
    own[0] = Pointwise.times(factor, metric.byEta().dot(metric.byEta()));
    own[1] = Pointwise.times(factor, metric.byXi().dot(metric.byXi()));
    mixed = Pointwise.times(factor, metric.byXi().dot(metric.byEta())).scaled(-1);
    weight = Pointwise.times(jacobian, Pointwise.reciprocal(multiple));
    fromTheAxis =
        operator.domain().axisymmetric()
            ? PdeCoefficients.driftFromTheAxis(
                Pointwise.times(diffusion, multiple), shape, metric, q)
            : VectorField.ZERO;
    Matrix average = Matrix.column(gauss.weights()).scaled(0.5);
    means[0] = own[0].reshaped(q, q).transposeTimes(average);
    means[1] = own[1].reshaped(q, q).times(average);
    thin =
        Math.max(means[0].abs(q / 2), means[1].abs(q / 2))
            > THIN * diffusion.maxAbs() * (shape.isStretched() ? THIN : 1);
  }

  /** What the equation has been multiplied by, at the Gauss nodes. */
  public Matrix weight() {
    return weight;
  }

  /** The factor of an axis's second derivative, at the Gauss nodes. */
  public Matrix stiffness(int axis) {
    return own[axis];
  }

  /**
   * The factors of u's two reference derivatives and of u itself, from the equation's terms of
   * lower order.
   */
  private List<Matrix> lowerOrder() {
    VectorField drift =
        new VectorField(
                Projection.onLeaf(equation.c1(), shape, q),
                Projection.onLeaf(equation.c2(), shape, q))
            .plus(fromTheAxis)
            .times(weight);
    return List.of(
        drift.dot(metric.gradient(0)),
        drift.dot(metric.gradient(1)),
        Pointwise.product(weight, Projection.onLeaf(equation.c(), shape, q)));
  }

  /** Applies one matrix along an axis and another across it. */
  private static Matrix along(int axis, Matrix along, Matrix across, Matrix columns) {
    return axis == 0
        ? Kronecker.apply(along, across, columns)
        : Kronecker.apply(across, along, columns);
  }

  /**
   * Differentiates each inner line along an axis. Across a thin leaf, differences from the line's
   * first value round far less than the values.
   */
  private Matrix ofDifferences(int axis, Matrix derivative, Matrix nodal) {
    int p = q + 2;
    Matrix differences = nodal.copy();
    int width = nodal.width();
    for (int k = 0; k < nodal.size() && isThin(); k++) {
      int first = axis == 0 ? k - k % p : k - k % (p * p) + k % p;
      for (int part = 0; part < width; part++) {
        differences.data()[k * width + part] -= nodal.data()[first * width + part];
      }
    }
    return along(axis, derivative, reference.inside(), differences);
  }

  /** Whether it is so much longer than wide that rounding in its equations acts as a load. */
  public boolean isThin() {
    return thin;
  }

  private Matrix[] slopes(Matrix nodal) {
    return new Matrix[] {
      ofDifferences(0, reference.first(), nodal), ofDifferences(1, reference.first(), nodal)
    };
  }

  /**
   * Applies a matrix to each line of the flux along an axis, given for its values at the Gauss
   * nodes and for its highest term.
   */
  private Matrix ofFlux(
      int axis, Matrix[] slopes, Matrix nodal, Matrix ofValues, Matrix ofHighest) {

    int rows = ofValues.rows();
    int[] lines = IntStream.range(0, rows * q).map(k -> axis == 0 ? k / rows : k % q).toArray();
    return along(axis, ofValues, Matrix.identity(q), flux(axis, slopes))
        .plus(
            Pointwise.times(
                ofDifferences(axis, ofHighest, nodal),
                MatrixBlocks.gatherRows(means[axis], 1, lines)));
  }

  private Matrix flux(int axis, Matrix[] slopes) {
    return Pointwise.times(slopes[axis], own[axis]).plus(Pointwise.times(slopes[1 - axis], mixed));
  }

  /**
   * The tangent of {@link #ofFlux} for a relative change of the diffusion, in which it is linear.
   */
  Tangent ofFluxTangent(
      int axis, Tangent relative, Matrix nodal, Matrix ofValues, Matrix ofHighest) {
    Matrix same = Matrix.identity(q);
    Matrix meanOnEachRow = Matrix.of(ofValues.rows(), q, (i, k) -> Gauss.rule(q).weights()[k] / 2);
    return relative
        .times(flux(axis, slopes(nodal)))
        .along(axis, ofValues, same)
        .plus(
            relative
                .times(own[axis])
                .along(axis, meanOnEachRow, same)
                .times(ofDifferences(axis, ofHighest, nodal)));
  }

  /** The outward fluxes of nodal columns, as side columns. */
  Matrix fluxes(Matrix nodal) {
    Matrix[] slopes = slopes(nodal);
    Matrix[] ends = new Matrix[2];
    Arrays.setAll(
        ends,
        axis ->
            ofFlux(axis, slopes, nodal, reference.outwardEnds(), reference.highestSlopeOutward()));
    // Along the first axis, the two sides' values alternate.
    return Matrix.stack(
        MatrixBlocks.gatherRows(
            ends[0], 1, IntStream.range(0, 2 * q).map(k -> k / q + 2 * (k % q)).toArray()),
        ends[1]);
  }

  /** What nodal columns leave of the weighted equation, at the Gauss nodes. */
  public Matrix residual(Matrix nodal, @Nullable Matrix load) {
    Matrix[] slopes = slopes(nodal);
    List<Matrix> lower = lowerOrder();
    Matrix result =
        Pointwise.times(
            Kronecker.apply(reference.inside(), reference.inside(), nodal), lower.get(2));
    for (int axis = 0; axis < 2; axis++) {
      result =
          result
              .plus(Pointwise.times(slopes[axis], lower.get(axis)))
              .minus(
                  ofFlux(
                      axis,
                      slopes,
                      nodal,
                      reference.inner().derivative(),
                      reference.highestBend()));
    }
    return result.minus(load == null ? null : Pointwise.times(load, weight));
  }

  /**
   * Assembles and factors the matrix of {@link #residual}.
   *
   * @param line takes a line's side data and inner values to its p nodal values
   */
  DenseInterior factor(Matrix line, @Nullable MeanPin pin) {
    List<Matrix> lower = lowerOrder();
    boolean complex =
        Stream.concat(lower.stream(), Stream.of(own[0], own[1], mixed)).anyMatch(Matrix::complex);
    return DenseInterior.factor(
        q,
        complex,
        rows -> {
          int part = rows.part();
          Optional.ofNullable(pin).ifPresent(own -> own.addTo(rows, weight));
          double[] slope = reference.first().times(line).data();
          double[] highest = reference.highestBend().times(line).data();
          for (int axis = 0; axis < 2; axis++) {
            addAlong(
                axis,
                rows,
                slope,
                highest,
                Pointwise.expanded(lower.get(axis), q * q).part(part),
                part);
          }
          addMixed(rows, slope, mixed.part(part));
          rows.addDiagonal(Pointwise.expanded(lower.get(2), q * q).part(part));
        });
  }

  private void addAlong(
      int axis, CollocationRows rows, double[] slope, double[] highest, double[] drift, int part) {
    double[] d = reference.inner().derivative().data();
    double[] g = own[axis].part(part);
    double[] mean = means[axis].part(part);
    int step = axis == 0 ? 1 : q;
    double[] column = new double[q];
    for (int j = 0; j < q; j++) {
      int start = axis == 0 ? j * q : j;
      for (int m = 0; m < q + 2; m++) {
        for (int i = 0; i < q; i++) {
          column[i] = drift[start + i * step] * slope[i + m * q] - mean[j] * highest[i + m * q];
        }
        for (int a = 0; a < q; a++) {
          double flux = g[start + a * step] * slope[a + m * q];
          for (int i = 0; i < q; i++) {
            column[i] -= d[i + a * q] * flux;
          }
        }
        for (int i = 0; i < q; i++) {
          rows.add(start + i * step, axis == 0 ? m : j + 1, axis == 0 ? j + 1 : m, column[i]);
        }
      }
    }
  }

  private void addMixed(CollocationRows rows, double[] slope, double[] g) {
    double[] d = new double[q * (q + 2)];
    System.arraycopy(reference.inner().derivative().data(), 0, d, q, q * q);
    double[] column = new double[q * q];
    double[] acrossEta = new double[q];
    for (int n = 0; n < q + 2; n++) {
      for (int m = 0; m < q + 2; m++) {
        if (m % (q + 1) == 0 && n % (q + 1) == 0) {
          continue;
        }
        // A side's node has no Gauss line of its own, and its column of d is zero.
        int line = Math.max(0, Math.min(q - 1, n - 1)) * q;
        int across = Math.max(0, Math.min(q - 1, m - 1));
        for (int i = 0; i < q; i++) {
          acrossEta[i] = g[i + line] * slope[i + m * q];
        }
        for (int j = 0; j < q; j++) {
          double first = g[across + j * q] * slope[j + n * q];
          double second = d[j + n * q];
          for (int i = 0; i < q; i++) {
            column[i + j * q] = -d[i + m * q] * first - second * acrossEta[i];
          }
        }
        rows.addColumn(m, n, column);
      }
    }
  }
}
