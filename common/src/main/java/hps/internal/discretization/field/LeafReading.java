package hps.internal.discretization.field;

import hps.internal.discretization.geometry.ElementMap;
import hps.internal.discretization.geometry.Metric;
import hps.internal.discretization.geometry.VectorField;
import hps.internal.discretization.spectral.Kronecker;
import hps.internal.discretization.spectral.LagrangeBasis;
import hps.internal.discretization.spectral.ReferenceLeaf;
import hps.internal.discretization.tangent.Tangent;
import hps.internal.elimination.contract.LeafId;
import hps.internal.input.formula.SamplePoints;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.Pointwise;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A linear reading of the field on one leaf: its values at some points, or a weighted sum of them.
 *
 * @param rows the place of each result among all readings; those that share a place are summed
 * @param weights a row, or null for the values themselves
 */
@SuppressWarnings("ArrayRecordComponent")
public record LeafReading(int[] rows, LeafProbe probe, @Nullable Matrix weights) {
  private static final int NEWTON_STEPS = 4;

  public static LeafReading of(LeafProbe probe) {
    return new LeafReading(
        Arrays.stream(probe.indices()).mapToInt(Math::toIntExact).toArray(), probe, null);
  }

  /** A leaf's share of the mean over a domain of the given volume. */
  public static LeafReading ofMean(LeafGeometry geometry, LeafId leaf, double volume, int row) {
    List<double[]> lines = geometry.gaussLines(geometry.discretization().order() + 2);
    Matrix weights = geometry.rule(leaf, LeafGeometry.WHOLE_LEAF, lines).weights();
    return new LeafReading(
        new int[] {row}, geometry.grid(leaf, lines), weights.scaled(1 / volume).transposed());
  }

  /** The volume by which the shares of the mean sum to 1 for a constant. */
  public static double volume(LeafGeometry geometry) {
    return geometry.discretization().partitioned(0).inDomain(0).stream()
        .flatMapToDouble(leaf -> Arrays.stream(ofMean(geometry, leaf, 1, 0).weights.data()))
        .sum();
  }

  /**
   * At the same points of the plane, on a leaf that has moved a little. They may now lie just
   * outside it.
   */
  public LeafReading on(ElementMap moved) {
    double[] xi = probe.reference().get(0).clone();
    double[] eta = probe.reference().get(1).clone();
    for (int k = 0; k < xi.length; k++) {
      for (int step = 0; step < NEWTON_STEPS; step++) {
        double[] s = {xi[k]};
        double[] t = {eta[k]};
        SamplePoints at = moved.positions(s, t);
        var miss =
            new VectorField(
                Matrix.column(probe.positions().get(0)[k] - at.x(0)),
                Matrix.column(probe.positions().get(1)[k] - at.y(0)));
        if (Pointwise.isZero(miss.x()) && Pointwise.isZero(miss.y())) {
          break;
        }
        Metric metric = moved.metric(s, t);
        xi[k] += metric.gradient(0).dot(miss).re(0);
        eta[k] += metric.gradient(1).dot(miss).re(0);
      }
    }
    return new LeafReading(
        rows,
        new LeafProbe(probe.leaf(), probe.indices(), probe.positions(), List.of(xi, eta), false),
        weights);
  }

  /** The matrix that takes the nodal values of a leaf of this order to the results. */
  public Matrix ofNodal(int order) {
    LagrangeBasis basis = ReferenceLeaf.of(order).full();
    List<Matrix> along = probe.reference().stream().map(basis::at).toList();
    if (probe.tensor()) {
      return Kronecker.applyTransposed(along, Objects.requireNonNull(weights).transposed())
          .transposed();
    }
    int count = along.get(0).rows();
    return summed(
        along.stream()
            .reduce(
                (faster, next) -> {
                  int before = faster.cols();
                  return Matrix.of(
                      count,
                      before * next.cols(),
                      (k, j) ->
                          faster.re(k + j % before * count) * next.re(k + j / before * count));
                })
            .orElseThrow());
  }

  /** The tangent of the results, from that of the values at the points. */
  public Tangent summed(Tangent values) {
    return weights == null ? values : values.under(weights);
  }

  /** The results, from the values at the points. */
  public Matrix summed(Matrix values) {
    return weights == null ? values : weights.times(values);
  }
}
