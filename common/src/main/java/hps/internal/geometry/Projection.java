package hps.internal.geometry;

import hps.internal.dense.Matrix;
import hps.internal.dense.Pointwise;
import hps.internal.formula.Formula;
import hps.internal.formula.SampledGrid;
import hps.internal.formula.Samples;
import hps.internal.formula.Sites;
import hps.internal.spectral.Gauss;
import hps.internal.spectral.Rule;
import hps.internal.spectral.Tensor;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * Puts a formula on a leaf's Gauss nodes. A smooth one is sampled. A gridded or discontinuous one
 * is projected in L2, because the aliasing of samples would not fall as the mesh is refined.
 */
public final class Projection {
  /** Pieces of the rule for a formula whose kinks lie at unknown places. */
  private static final int BLIND_PIECES = 24;

  private static final int MOST_PIECES = 400;

  private Projection() {}

  /** The values at some sites as a column, or as a constant if the formula is one. */
  public static Matrix sample(Formula formula, Sites sites) {
    if (formula.isConstant()) {
      return Pointwise.constant(formula.constantValue());
    }
    Samples values = formula.at(sites);
    return Matrix.fromParts(sites.size(), 1, values.re(), values.im());
  }

  /** The q^2 values, or a constant if the formula is constant on this leaf. */
  public static Matrix onLeaf(Formula formula, Shape shape, int order) {
    return onLeaf(formula, shape, order, values -> values);
  }

  /** The same for a function of the formula's values. */
  public static Matrix onLeaf(
      Formula formula, Shape shape, int order, UnaryOperator<Matrix> function) {
    if (formula.isConstant()) {
      return function.apply(Pointwise.constant(formula.constantValue()));
    }
    if (!formula.isRough()) {
      double[] nodes = Gauss.rule(order).nodes();
      return Pointwise.simplified(function.apply(sample(formula, shape.medium(nodes, nodes))));
    }
    Rule alongXi = rule(formula, shape, 0, order);
    Rule alongEta = rule(formula, shape, 1, order);
    Sites sites = shape.medium(alongXi.nodes(), alongEta.nodes());
    Matrix values = Pointwise.simplified(function.apply(sample(formula, sites)));
    return Pointwise.isConstant(values)
        ? values
        : Tensor.apply(alongXi.projection(order), alongEta.projection(order), values);
  }

  private static Rule rule(Formula formula, Shape shape, int axis, int order) {
    Span span = shape.span(axis);
    if (span.beyond() != 0) {
      return Gauss.rule(order);
    }
    List<Double> breaks = new ArrayList<>();
    boolean aligned = shape.chart().isBox() && !formula.grids().isEmpty();
    int pieces = aligned ? 1 : BLIND_PIECES;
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
    return Rule.composite(breaks, order, 3);
  }

  private static void addGridLines(SampledGrid.Axis samples, Span span, List<Double> breaks) {
    double first = (span.centre() - span.half() - samples.origin()) / samples.spacing();
    double last = (span.centre() + span.half() - samples.origin()) / samples.spacing();
    for (int k = (int) Math.max(0, Math.ceil(first)); k <= last && k < samples.count(); k++) {
      breaks.add((samples.origin() + k * samples.spacing() - span.centre()) / span.half());
    }
  }
}
