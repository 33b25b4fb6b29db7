package hps.internal.discretization.leaf;

import hps.internal.discretization.spectral.Gauss;
import hps.internal.discretization.spectral.Kronecker;
import hps.internal.discretization.spectral.LineEigenmodes;
import hps.internal.discretization.spectral.ReferenceLeaf;
import hps.internal.numerics.dense.Lu;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.Pointwise;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An operator in which only c varies, by fast diagonalization with Dirichlet data on the sides. In
 * the products of one-dimensional modes it is a diagonal plus the variation of c that the {@link
 * LeafModes} leave, which {@link NeumannSeries} takes in by iteration. The modes nearest to
 * resonance would slow that down, and are solved together exactly. It costs a fraction of an LU,
 * and has almost nothing to store.
 *
 * @param stiffness the factor of minus the second derivative along each axis
 * @param mean the constant part of c
 * @param variation the rest of c, at the Gauss nodes, or the constant zero
 * @param near the indices, with the first axis fastest, of the modes that are solved together
 * @param nearInverse the inverse of the whole operator's block on those modes
 */
@SuppressWarnings("ArrayRecordComponent")
public record SeparableInterior(
    LeafModes modes,
    List<Matrix> stiffness,
    Matrix mean,
    Matrix variation,
    int[] near,
    Matrix nearInverse)
    implements InteriorSolver {

  private static final int MOST_NEAR_MODES = 24;
  private static final int MOST_NEAR_MODES_IN_SPACE = 160;

  /** A mode is near if its eigenvalue is within this many times the variation of zero. */
  private static final double NEAR = 400;

  /** Unless all other modes are this far away, an LU is quicker. */
  private static final double FAR_ENOUGH = 4;

  private static final int MOST_TERMS_TO_BUILD = 14;
  private static final int MOST_TERMS_TO_SOLVE = 100;

  /** The outward derivatives on the sides for each unit value there, and the largest response. */
  public record Response(Matrix derivatives, double growth) {}

  /** Null if c varies too much for this method. */
  static @Nullable SeparableInterior of(LeafCoefficients pde) {
    return of(pde.order(), List.of(pde.xiXi(), pde.etaEta()), pde.c());
  }

  /** The same in the plane or in space. */
  public static @Nullable SeparableInterior of(int order, List<Matrix> stiffness, Matrix c) {
    LeafModes.SeparatedPotential parts = LeafModes.separate(order, stiffness, c);
    LeafModes modes = parts.modes();
    Matrix mean = parts.mean();
    Matrix variation = parts.variation();
    Matrix none = Matrix.zeros(0, 0, false);
    SeparableInterior plain =
        new SeparableInterior(modes, stiffness, mean, variation, new int[0], none);
    if (Pointwise.isConstant(variation)) {
      return plain;
    }
    Matrix diagonal = plain.diagonal();
    double size = variation.maxAbs();
    double[] distances = new double[modes.count()];
    Arrays.setAll(distances, diagonal::abs);
    double[] close = Arrays.stream(distances).filter(d -> d < NEAR * size).sorted().toArray();
    int most = stiffness.size() == 2 ? MOST_NEAR_MODES : MOST_NEAR_MODES_IN_SPACE;
    double limit = close.length > most ? close[most] : NEAR * size;
    if (limit < FAR_ENOUGH * size) {
      return null;
    }
    int[] near = IntStream.range(0, distances.length).filter(k -> distances[k] < limit).toArray();
    Matrix block = VariablePotential.coupling(modes, variation, near);
    block = block.widened(diagonal.complex());
    for (int k = 0; k < near.length; k++) {
      block.add(k, k, Pointwise.constant(Pointwise.at(diagonal, near[k])));
    }
    Matrix inverse = Lu.factor(block).solve(Matrix.identity(near.length));
    return new SeparableInterior(modes, stiffness, mean, variation, near, inverse);
  }

  int order() {
    return modes.order();
  }

  private int faceSize() {
    return modes.count() / order();
  }

  private int sideRows() {
    return 2 * stiffness.size() * faceSize();
  }

  boolean isComplex() {
    return stiffness.stream().anyMatch(Matrix::complex) || mean.complex() || variation.complex();
  }

  /** The eigenvalues of the constant part, for each product of modes. */
  Matrix diagonal() {
    return Matrix.fromParts(modes.count(), 1, diagonal(0), isComplex() ? diagonal(1) : null);
  }

  /** Its real (0) or imaginary (1) parts, to which each axis adds a dimension. */
  private double[] diagonal(int part) {
    double[] sums = new double[modes.count()];
    for (int axis = 0, faster = 1; axis < stiffness.size(); axis++, faster *= order()) {
      double[] eigenvalues = modes.axes().get(axis).eigenvalues();
      double factor = part == 0 ? stiffness.get(axis).re(0) : stiffness.get(axis).im(0);
      for (int m = eigenvalues.length - 1; m >= 0; m--) {
        double term = factor * eigenvalues[m];
        for (int k = 0; k < faster; k++) {
          sums[m * faster + k] = sums[k] + term;
        }
      }
    }
    double constant = part == 0 ? mean.re(0) : mean.im(0);
    for (int k = 0; k < sums.length; k++) {
      sums[k] += constant;
    }
    return sums;
  }

  @Override
  public Matrix solve(@Nullable Matrix load, Matrix sides, double tolerance) {
    if (!isComplex() && (sides.complex() || (load != null && load.complex()))) {
      return solve(load == null ? null : load.split(), sides.split(), tolerance).joined();
    }
    List<Matrix> toModes = modes.each(LineEigenmodes::toModes);
    Matrix amplitudes = onEachSide(toModes, Pointwise.times(sides, sideFactors()));
    SeriesWorkspace memory = SeriesWorkspace.of(sides.cols(), modes.count(), isComplex());
    exchange(amplitudes.transposed().widened(isComplex()), memory.residual(), true);
    if (load != null) {
      memory.residual().add(0, 0, Kronecker.apply(toModes, load).transposed());
    }
    try (NeumannSeries series = new NeumannSeries(this, memory)) {
      for (int term = 0; series.lastTermSize() > tolerance; term++) {
        if (term == MOST_TERMS_TO_SOLVE) {
          throw new IllegalStateException(
              "a leaf's series diverged, though it converged when built");
        }
        series.addTerm();
      }
      return Kronecker.ofRows(modes.each(LineEigenmodes::fromModes), series.sum());
    }
  }

  /** The operator is symmetric under the Gauss weights. */
  @Override
  public Matrix loadTransposed(Matrix inside) {
    Matrix weights = Gauss.weights(order(), stiffness.size());
    return Pointwise.times(
        solve(
            Pointwise.times(inside, Pointwise.reciprocal(weights)),
            Matrix.zeros(sideRows(), inside.cols(), false),
            LeafSolver.EXACT),
        weights);
  }

  /** A side's values act as a load, through the second derivative across it. */
  @Override
  public Matrix sidesTransposed(Matrix inside) {
    int order = order();
    Matrix load = loadTransposed(inside);
    Matrix second = ReferenceLeaf.of(order).second();
    Matrix sides = Matrix.zeros(sideRows(), inside.cols(), load.complex());
    for (int side = 0; side < 2 * stiffness.size(); side++) {
      int end = side % 2 * (order + 1);
      List<Matrix> along =
          new ArrayList<>(Collections.nCopies(stiffness.size(), Matrix.identity(order)));
      along.set(side / 2, second.columnRange(end, end + 1).transposed());
      sides.add(side * faceSize(), 0, Kronecker.apply(along, load));
    }
    return Pointwise.times(sides, sideFactors());
  }

  /** Null if the series converges too slowly, as it does very near a resonance. */
  public @Nullable Response respond() {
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
      growth =
          series.largestFirstTerm()
              * stiffness.stream().mapToDouble(own -> own.abs(0)).min().orElseThrow();
    }
    List<Matrix> fromModes = modes.each(LineEigenmodes::fromModes);
    Matrix nodal = onEachSide(fromModes, onEachSide(fromModes, energy).transposed());
    Matrix scale =
        Pointwise.times(sideFactors(), Gauss.weights(q, stiffness.size() - 1).scaled(-1));
    Matrix derivatives = Pointwise.times(nodal, scale).transposed();
    Matrix d = ReferenceLeaf.of(q).full().derivative();
    int face = faceSize();
    int rows = sideRows();
    for (int k = 0; k < rows; k++) {
      int opposite = k / face % 2 == 0 ? k + face : k - face;
      derivatives.data()[(k + k * rows) * derivatives.width()] -= d.re(0);
      derivatives.data()[(k + opposite * rows) * derivatives.width()] += d.re(q + 1);
    }
    return new Response(derivatives, growth);
  }

  /** The coefficient of the second derivative across each side. */
  private Matrix sideFactors() {
    return stiffness.stream()
        .map(own -> Pointwise.expanded(own, 2 * faceSize()))
        .reduce(Matrix::stack)
        .orElseThrow();
  }

  /** Applies to each side the matrices of the axes along it. */
  private Matrix onEachSide(List<Matrix> byAxis, Matrix sides) {
    int face = faceSize();
    Matrix result = null;
    for (int axis = 0; axis < byAxis.size(); axis++) {
      List<Matrix> along = new ArrayList<>(byAxis);
      along.remove(axis);
      Matrix both =
          sides.rowRange(2 * axis * face, 2 * (axis + 1) * face).reshaped(face, 2 * sides.cols());
      both = Kronecker.apply(along, both).reshaped(2 * face, sides.cols());
      result = result == null ? both : Matrix.stack(result, both);
    }
    return result;
  }

  /** The loads that {@link #exchange} gives for the identity, which are mostly zeros. */
  private SeriesWorkspace unitLoads() {
    int q = order();
    int face = faceSize();
    SeriesWorkspace memory = SeriesWorkspace.of(sideRows(), modes.count(), isComplex());
    Matrix loads = memory.residual();
    for (int axis = 0, faster = 1; axis < stiffness.size(); axis++, faster *= q) {
      double[] ends = modes.axes().get(axis).ends().data();
      for (int k = 0; k < 2 * face; k++) {
        int first = k % face % faster + k % face / faster * faster * q;
        for (int across = 0; across < q; across++) {
          loads.set(
              2 * axis * face + k + (first + across * faster) * loads.rows(),
              ends[k / face * q + across],
              0);
        }
      }
    }
    return memory;
  }

  private Matrix gather(Matrix inside) {
    Matrix sides = Matrix.zeros(inside.rows(), sideRows(), inside.complex());
    exchange(sides, inside, false);
    return sides;
  }

  /** Adds to the leaf's modes the loads of the modes of side data, or the transpose of that. */
  private void exchange(Matrix sides, Matrix inside, boolean inward) {
    int q = order();
    int face = faceSize() * sides.rows() * sides.width();
    double[] s = sides.data();
    double[] u = inside.data();
    for (int axis = 0, run = sides.rows() * sides.width();
        axis < stiffness.size();
        axis++, run *= q) {
      double[] ends = modes.axes().get(axis).ends().data();
      for (int at = 0, low = 2 * axis * face; at < u.length; low += run) {
        int high = low + face;
        for (int m = 0; m < q; m++, at += run) {
          double toLow = ends[m];
          double toHigh = ends[q + m];
          if (inward) {
            for (int k = 0; k < run; k++) {
              u[at + k] += toLow * s[low + k] + toHigh * s[high + k];
            }
          } else {
            for (int k = 0; k < run; k++) {
              double value = u[at + k];
              s[low + k] += toLow * value;
              s[high + k] += toHigh * value;
            }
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
