package hps.internal.discretization.leaf;

import hps.internal.discretization.spectral.Gauss;
import hps.internal.discretization.spectral.Kronecker;
import hps.internal.discretization.spectral.ReferenceLeaf;
import hps.internal.input.model.RectangleSide;
import hps.internal.numerics.dense.Lu;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.Pointwise;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An operator in which only c varies, by fast diagonalization with Dirichlet data on the sides. In
 * the products of one-dimensional modes it is a diagonal plus the variation of c that the {@link
 * LeafModes} leave, which {@link NeumannSeries} takes in by iteration. The modes nearest to
 * resonance would slow that down, and are solved together exactly. It costs a fraction of an LU,
 * and has almost nothing to store.
 *
 * @param mean the constant part of c
 * @param variation the rest of c, at the Gauss nodes, or the constant zero
 * @param near the indices m + n q of the modes that are solved together
 * @param nearInverse the inverse of the whole operator's block on those modes
 */
@SuppressWarnings("ArrayRecordComponent")
public record SeparableInterior(
    LeafModes modes,
    Matrix xiXi,
    Matrix etaEta,
    Matrix mean,
    Matrix variation,
    int[] near,
    Matrix nearInverse)
    implements InteriorSolver {

  private static final int MOST_NEAR_MODES = 24;

  /** A mode is near if its eigenvalue is within this many times the variation of zero. */
  private static final double NEAR = 400;

  /** Unless all other modes are this far away, an LU is quicker. */
  private static final double FAR_ENOUGH = 4;

  private static final int MOST_TERMS_TO_BUILD = 14;
  private static final int MOST_TERMS_TO_SOLVE = 100;

  /** The outward derivatives on the sides for each unit value there, and the largest response. */
  record Response(Matrix derivatives, double growth) {}

  /** Null if c varies too much for this method. */
  static @Nullable SeparableInterior of(LeafCoefficients pde) {
    int q = pde.order();
    LeafModes.SeparatedPotential parts = LeafModes.separate(pde);
    LeafModes modes = parts.modes();
    Matrix mean = parts.mean();
    Matrix variation = parts.variation();
    Matrix none = Matrix.zeros(0, 0, false);
    SeparableInterior plain =
        new SeparableInterior(modes, pde.xiXi(), pde.etaEta(), mean, variation, new int[0], none);
    if (Pointwise.isConstant(variation)) {
      return plain;
    }
    Matrix diagonal = plain.diagonal();
    double size = variation.maxAbs();
    double[] distances = new double[q * q];
    Arrays.setAll(distances, diagonal::abs);
    double[] close = Arrays.stream(distances).filter(d -> d < NEAR * size).sorted().toArray();
    double limit = close.length > MOST_NEAR_MODES ? close[MOST_NEAR_MODES] : NEAR * size;
    if (limit < FAR_ENOUGH * size) {
      return null;
    }
    int[] near = IntStream.range(0, q * q).filter(k -> distances[k] < limit).toArray();
    Matrix block = VariablePotential.coupling(modes, variation, near);
    block = block.widened(diagonal.complex());
    for (int k = 0; k < near.length; k++) {
      block.add(k, k, Pointwise.constant(Pointwise.at(diagonal, near[k])));
    }
    Matrix inverse = Lu.factor(block).solve(Matrix.identity(near.length));
    return new SeparableInterior(modes, plain.xiXi, plain.etaEta, mean, variation, near, inverse);
  }

  int order() {
    return modes.order();
  }

  boolean isComplex() {
    return xiXi.complex() || etaEta.complex() || mean.complex() || variation.complex();
  }

  /** The eigenvalues of the constant part, for each product of modes. */
  Matrix diagonal() {
    int order = order();
    double[] alongXi = modes.alongXi().eigenvalues();
    double[] alongEta = modes.alongEta().eigenvalues();
    Matrix result = Matrix.zeros(order * order, 1, isComplex());
    for (int n = 0; n < order; n++) {
      for (int m = 0; m < order; m++) {
        result.set(
            m + n * order,
            xiXi.re(0) * alongXi[m] + etaEta.re(0) * alongEta[n] + mean.re(0),
            xiXi.im(0) * alongXi[m] + etaEta.im(0) * alongEta[n] + mean.im(0));
      }
    }
    return result;
  }

  @Override
  public Matrix solve(@Nullable Matrix load, Matrix sides, double tolerance) {
    if (!isComplex() && (sides.complex() || (load != null && load.complex()))) {
      return solve(load == null ? null : load.split(), sides.split(), tolerance).joined();
    }
    int order = order();
    Matrix toXi = modes.alongXi().toModes();
    Matrix toEta = modes.alongEta().toModes();
    Matrix amplitudes = onEachSide(toXi, toEta, Pointwise.times(sides, sideFactors()));
    SeriesWorkspace memory = SeriesWorkspace.of(sides.cols(), order * order, isComplex());
    exchange(amplitudes.transposed().widened(isComplex()), memory.residual(), true);
    if (load != null) {
      memory.residual().add(0, 0, Kronecker.apply(toXi, toEta, load).transposed());
    }
    try (NeumannSeries series = new NeumannSeries(this, memory)) {
      for (int term = 0; series.lastTermSize() > tolerance; term++) {
        if (term == MOST_TERMS_TO_SOLVE) {
          throw new IllegalStateException(
              "a leaf's series diverged, though it converged when built");
        }
        series.addTerm();
      }
      return Kronecker.ofRows(
          modes.alongXi().fromModes(), modes.alongEta().fromModes(), series.sum());
    }
  }

  /** The operator is symmetric under the Gauss weights. */
  @Override
  public Matrix loadTransposed(Matrix inside) {
    int order = order();
    Matrix weights = ReferenceLeaf.of(order).weights();
    return Pointwise.times(
        solve(
            Pointwise.times(inside, Pointwise.reciprocal(weights)),
            Matrix.zeros(4 * order, inside.cols(), false),
            LeafSolver.EXACT),
        weights);
  }

  /** A side's values act as a load, through the second derivative across it. */
  @Override
  public Matrix sidesTransposed(Matrix inside) {
    int order = order();
    Matrix load = loadTransposed(inside);
    Matrix second = ReferenceLeaf.of(order).second();
    Matrix same = Matrix.identity(order);
    Matrix sides = Matrix.zeros(4 * order, inside.cols(), load.complex());
    for (RectangleSide side : RectangleSide.ALL) {
      int end = side.end() * (order + 1);
      Matrix line = second.columnRange(end, end + 1).transposed();
      sides.add(
          side.index() * order,
          0,
          side.axis() == 0 ? Kronecker.apply(line, same, load) : Kronecker.apply(same, line, load));
    }
    return Pointwise.times(sides, sideFactors());
  }

  /** Null if the series converges too slowly, as it does very near a resonance. */
  @Nullable Response respond() {
    int q = order();
    Matrix energy;
    double growth;
    try (NeumannSeries series = new NeumannSeries(this, unitLoads())) {
      // The operator is symmetric, so n terms give the sides' response to order 2 n + 1.
      for (int term = 0; !series.isQuadraticallyConverged(); term++) {
        if (term == MOST_TERMS_TO_BUILD) {
          return null;
        }
        series.addTerm();
      }
      energy = gather(series.sum()).plus(series.higherOrders());
      growth = series.largestFirstTerm() * Math.min(xiXi.abs(0), etaEta.abs(0));
    }
    Matrix fromXi = modes.alongXi().fromModes();
    Matrix fromEta = modes.alongEta().fromModes();
    Matrix nodal = onEachSide(fromXi, fromEta, onEachSide(fromXi, fromEta, energy).transposed());
    double[] weights = Gauss.rule(q).weights();
    Matrix scale = Pointwise.times(Matrix.of(4 * q, 1, (k, j) -> -weights[k % q]), sideFactors());
    Matrix derivatives = Pointwise.times(nodal, scale).transposed();
    Matrix d = ReferenceLeaf.of(q).full().derivative();
    for (int k = 0; k < 4 * q; k++) {
      int opposite = k / q % 2 == 0 ? k + q : k - q;
      derivatives.data()[(k + k * 4 * q) * derivatives.width()] -= d.re(0);
      derivatives.data()[(k + opposite * 4 * q) * derivatives.width()] += d.re(q + 1);
    }
    return new Response(derivatives, growth);
  }

  /** The coefficient of the second derivative across each side. */
  private Matrix sideFactors() {
    return Matrix.stack(
        Pointwise.expanded(xiXi, 2 * order()), Pointwise.expanded(etaEta, 2 * order()));
  }

  /** Applies to each side the matrix of the axis along it. */
  private Matrix onEachSide(Matrix alongXi, Matrix alongEta, Matrix sides) {
    int q = order();
    int cols = sides.cols();
    return Matrix.stack(
        alongEta.times(sides.rowRange(0, 2 * q).reshaped(q, 2 * cols)).reshaped(2 * q, cols),
        alongXi.times(sides.rowRange(2 * q, 4 * q).reshaped(q, 2 * cols)).reshaped(2 * q, cols));
  }

  /** The loads that {@link #exchange} gives for the identity, which are mostly zeros. */
  private SeriesWorkspace unitLoads() {
    int q = order();
    double[] endsXi = modes.alongXi().ends().data();
    double[] endsEta = modes.alongEta().ends().data();
    SeriesWorkspace memory = SeriesWorkspace.of(4 * q, q * q, isComplex());
    Matrix loads = memory.residual();
    for (int end = 0; end < 2; end++) {
      for (int along = 0; along < q; along++) {
        for (int across = 0; across < q; across++) {
          loads.set(end * q + along + (across + along * q) * 4 * q, endsXi[end * q + across], 0);
          loads.set(
              (2 + end) * q + along + (along + across * q) * 4 * q, endsEta[end * q + across], 0);
        }
      }
    }
    return memory;
  }

  private Matrix gather(Matrix inside) {
    Matrix sides = Matrix.zeros(inside.rows(), 4 * order(), inside.complex());
    exchange(sides, inside, false);
    return sides;
  }

  /** From the modes of side data to their loads on the leaf's modes, or the transpose of that. */
  private void exchange(Matrix sides, Matrix inside, boolean inward) {
    int q = order();
    int run = sides.rows() * sides.width();
    double[] endsXi = modes.alongXi().ends().data();
    double[] endsEta = modes.alongEta().ends().data();
    double[] s = sides.data();
    double[] u = inside.data();
    for (int n = 0; n < q; n++) {
      for (int m = 0; m < q; m++) {
        int at = (m + n * q) * run;
        int west = n * run;
        int east = (q + n) * run;
        int south = (2 * q + m) * run;
        int north = (3 * q + m) * run;
        double toWest = endsXi[m];
        double toEast = endsXi[q + m];
        double toSouth = endsEta[n];
        double toNorth = endsEta[q + n];
        if (inward) {
          for (int k = 0; k < run; k++) {
            u[at + k] =
                (toWest * s[west + k] + toEast * s[east + k])
                    + (toSouth * s[south + k] + toNorth * s[north + k]);
          }
        } else {
          for (int k = 0; k < run; k++) {
            double value = u[at + k];
            s[west + k] += toWest * value;
            s[east + k] += toEast * value;
            s[south + k] += toSouth * value;
            s[north + k] += toNorth * value;
          }
        }
      }
    }
  }

  @Override
  public long bytes() {
    return modes.bytes() + variation.bytes() + nearInverse.bytes() + 4L * near.length;
  }
}
