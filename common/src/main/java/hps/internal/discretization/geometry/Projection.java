package hps.internal.discretization.geometry;

import hps.internal.discretization.spectral.Gauss;
import hps.internal.discretization.spectral.Kronecker;
import hps.internal.discretization.spectral.Quadrature;
import hps.internal.discretization.tangent.ModelChange;
import hps.internal.discretization.tangent.Tangent;
import hps.internal.input.formula.Formula;
import hps.internal.input.formula.SamplePoints;
import hps.internal.input.formula.SampleValues;
import hps.internal.input.formula.SampledGrid;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.Pointwise;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * Puts a formula on a leaf's Gauss nodes. A smooth one is sampled. A gridded or discontinuous one
 * is projected in L2, because the aliasing of samples would not fall as the mesh is refined.
 */
public final class Projection {
  private static final int JUMP_SAMPLES = 64;
  private static final int JUMP_ROUNDS = 6;

  private static final int MOST_PIECES = 400;

  private Projection() {}

  /** The values at some sites as a column, or as a constant if the formula is one. */
  public static Matrix sample(Formula formula, SamplePoints sites) {
    if (formula.isConstant()) {
      return Pointwise.constant(formula.constantValue());
    }
    SampleValues values = formula.at(sites);
    return Matrix.fromParts(sites.size(), 1, values.re(), values.im());
  }

  /** The q^2 values, or a constant if the formula is constant on this leaf. */
  public static Matrix onLeaf(Formula formula, ElementMap shape, int order) {
    return onLeaf(formula, shape, order, values -> values);
  }

  /** The same for a function of the formula's values. */
  public static Matrix onLeaf(
      Formula formula, ElementMap shape, int order, UnaryOperator<Matrix> function) {

    Formula branch = formula.on(shape.branch());
    if (branch.isConstant()) {
      return function.apply(Pointwise.constant(branch.constantValue()));
    }
    if (!branch.isRough()) {
      double[] nodes = Gauss.rule(order).nodes();
      return Pointwise.simplified(function.apply(sample(formula, shape.medium(nodes, nodes))));
    }
    Quadrature alongXi = rule(branch, shape, 0, order);
    Quadrature alongEta = rule(branch, shape, 1, order);
    SamplePoints sites = shape.medium(alongXi.nodes(), alongEta.nodes());
    Matrix values = Pointwise.simplified(function.apply(sample(formula, sites)));
    return Pointwise.isConstant(values)
        ? values
        : Kronecker.apply(alongXi.projection(order), alongEta.projection(order), values);
  }

  /** The tangent of {@link #onLeaf}, for the formula's values or for their logarithms. */
  public static Tangent tangent(
      ModelChange model, Formula formula, ElementMap shape, int order, boolean logarithm) {
    Formula branch = formula.on(shape.branch());
    if (!model.affects(formula) || !model.affects(branch)) {
      return Tangent.ZERO;
    }
    Quadrature alongXi = rule(branch, shape, 0, order);
    Quadrature alongEta = rule(branch, shape, 1, order);
    SamplePoints sites = shape.medium(alongXi.nodes(), alongEta.nodes());
    Tangent values = model.of(formula, sites);
    return (logarithm ? values.times(Pointwise.reciprocal(sample(formula, sites))) : values)
        .under(alongXi.projection(order), alongEta.projection(order));
  }

  private static Quadrature rule(Formula formula, ElementMap shape, int axis, int order) {
    AxisInterval span = shape.span(axis);
    if (span.beyond() != 0) {
      return Gauss.rule(order);
    }
    List<Double> breaks = new ArrayList<>();
    boolean aligned = shape.chart().isBox() && !formula.grids().isEmpty();
    // Each order gets other pieces, so that the estimate sees this rule's own error.
    int pieces = aligned && !formula.mayJump() ? 1 : order + 4;
    for (SampledGrid grid : formula.grids()) {
      SampledGrid.Axis samples = axis == 0 ? grid.x() : grid.y();
      double spacing =
          aligned ? samples.spacing() : Math.min(grid.x().spacing(), grid.y().spacing());
      double cells = 2 * shape.halfLength(axis) / spacing;
      if (aligned && cells <= MOST_PIECES) {
        addGridLines(samples, span, breaks);
      } else {
        pieces = (int) Math.max(pieces, Math.min(MOST_PIECES, cells));
      }
    }
    for (int k = 1; k < pieces; k++) {
      breaks.add(-1 + 2.0 * k / pieces);
    }
    if (formula.mayJump()) {
      addJumps(formula, shape, axis, breaks);
    }
    return Quadrature.composite(breaks, order, 3);
  }

  /** Finds the jumps on one line through the leaf, which makes the rule exact for flat layers. */
  private static void addJumps(Formula formula, ElementMap shape, int axis, List<Double> breaks) {
    double width = 2 * (1 - 1e-7);
    double[] steps = steps(formula, shape, axis, -width / 2, width);
    for (int k = 0; k < JUMP_SAMPLES; k++) {
      double beside =
          Math.min(
              k > 0 ? steps[k - 1] : steps[1], k + 1 < JUMP_SAMPLES ? steps[k + 1] : steps[k - 1]);
      if (steps[k] > 3 * beside) {
        double length = width / JUMP_SAMPLES;
        double from = -width / 2 + k * length;
        for (int round = 0; round < JUMP_ROUNDS; round++) {
          double[] finer = steps(formula, shape, axis, from, length);
          length /= JUMP_SAMPLES;
          from +=
              length
                  * IntStream.range(0, JUMP_SAMPLES)
                      .reduce((a, b) -> finer[b] > finer[a] ? b : a)
                      .orElseThrow();
        }
        breaks.add(from);
      }
    }
  }

  /** How much the formula changes over each of the equal parts of a stretch. */
  private static double[] steps(
      Formula formula, ElementMap shape, int axis, double from, double length) {
    double[] line =
        Matrix.of(JUMP_SAMPLES + 1, 1, (k, j) -> from + length * k / JUMP_SAMPLES).data();
    double[] across = {0.0123};
    Matrix values =
        sample(formula, axis == 0 ? shape.medium(line, across) : shape.medium(across, line));
    Matrix changes = values.rowRange(1, JUMP_SAMPLES + 1).minus(values.rowRange(0, JUMP_SAMPLES));
    return IntStream.range(0, JUMP_SAMPLES).mapToDouble(changes::abs).toArray();
  }

  private static void addGridLines(
      SampledGrid.Axis samples, AxisInterval span, List<Double> breaks) {
    double first = (span.centre() - span.half() - samples.origin()) / samples.spacing();
    double last = (span.centre() + span.half() - samples.origin()) / samples.spacing();
    for (int k = (int) Math.max(0, Math.ceil(first)); k <= last && k < samples.count(); k++) {
      breaks.add((samples.origin() + k * samples.spacing() - span.centre()) / span.half());
    }
  }
}
