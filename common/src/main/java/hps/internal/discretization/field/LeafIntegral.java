package hps.internal.discretization.field;

import hps.internal.discretization.geometry.AxisInterval;
import hps.internal.discretization.geometry.ElementMap;
import hps.internal.discretization.leaf.Discretization;
import hps.internal.discretization.leaf.SideMetric;
import hps.internal.discretization.mesh.Cell;
import hps.internal.discretization.spectral.Gauss;
import hps.internal.input.formula.Branch;
import hps.internal.input.formula.Formula;
import hps.internal.input.formula.SamplePoints;
import hps.internal.input.model.Rectangle;
import hps.internal.input.model.RectangleSide;
import hps.internal.input.shape.Vec;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.Pointwise;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The integrals of a formula of a function on one leaf or on one of its sides, by adaptive
 * quadrature. Halving the subregion with the largest error grades the rule toward a point source.
 */
final class LeafIntegral {
  private static final double TOLERANCE = 1e-11;

  /** The share of a field's size on a leaf that may be rounding error. */
  private static final double ROUNDING = 1e-14;

  /** Coordinates would not tell the points of a narrower subregion apart. */
  private static final double NARROWEST = 0x1p-33;

  /** With less than this share of the error in any subregion, halving them gains little. */
  private static final double CONCENTRATED = 0.04;

  /** On so small a subregion, the leaf's polynomials need only a few nodes. */
  private static final double SMALL = 1.0 / 16;

  private static final int FEW_NODES = 8;
  private static final int MOST_HALVINGS = 300;

  /** Each case's integral on a part of the reference square, that of its modulus, and its error. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Subregion(Rectangle part, Matrix value, double[] magnitude, double[] error) {
    Subregion ofCase(int k) {
      return new Subregion(
          part, value.columnRange(k, k + 1), new double[] {magnitude[k]}, new double[] {error[k]});
    }

    double width() {
      return Math.max(part.length(0), part.length(1));
    }
  }

  /** Values at the nodes of a rule, with a column for each case. */
  private record Samples(Matrix weights, Matrix values) {
    Matrix sums() {
      return weights.transposeTimes(values);
    }

    double[] magnitudes() {
      double[] sums = new double[values.cols()];
      for (int k = 0; k < values.size(); k++) {
        sums[k / values.rows()] += weights.abs(k % values.rows()) * values.abs(k);
      }
      return sums;
    }
  }

  private final Discretization discretization;
  private final SubtreeFunction function;
  private final Cell leaf;
  private final ElementMap shape;
  private final @Nullable RectangleSide side;
  private final List<Formula> formulas;
  private final boolean gradient;
  private final int order;

  /** With a formula for each case. */
  LeafIntegral(
      Discretization discretization,
      SubtreeFunction function,
      Cell leaf,
      @Nullable RectangleSide side,
      List<Formula> formulas) {
    this.discretization = discretization;
    this.function = function;
    this.leaf = leaf;
    this.side = side;
    this.formulas = formulas;
    shape = discretization.mesh().shape(leaf);
    gradient = formulas.stream().distinct().anyMatch(Formula::readsGradient);
    // Even, so that no node meets a source at the centre.
    order = (discretization.order() + 5) / 2 * 2;
  }

  /**
   * Adds each case's integral to its sum.
   *
   * @param sums whose magnitudes so far tell which errors are too small to matter
   */
  void addTo(List<IntegralSum> sums) {
    Rectangle whole =
        side == null
            ? new Rectangle(-1, 1, -1, 1)
            : side.axis() == 0
                ? new Rectangle(side.sign(), side.sign(), -1, 1)
                : new Rectangle(-1, 1, side.sign(), side.sign());
    Subregion first = subregion(whole);
    for (int k = 0; k < formulas.size(); k++) {
      IntegralSum sum = sums.get(k);
      double allowed = TOLERANCE * Math.max(first.magnitude[k], sum.typicalMagnitude());
      if (first.error[k] <= allowed) {
        sum.add(first.value.re(k), first.value.im(k), first.magnitude[k], 0, null);
      } else {
        // Each case has its own sources, and so its own rule.
        new LeafIntegral(discretization, function.ofCase(k), leaf, side, List.of(formulas.get(k)))
            .refine(first.ofCase(k), allowed, sum);
      }
    }
  }

  /** For a single case. */
  private void refine(Subregion whole, double tolerance, IntegralSum sum) {
    double allowed = tolerance + noise(whole.part);
    List<Subregion> parts = new ArrayList<>(List.of(whole));
    Subregion worst = whole;
    double error = whole.error[0];
    for (int step = 0;
        step < MOST_HALVINGS
            && error > allowed
            && worst.width() > NARROWEST
            && worst.error[0] >= CONCENTRATED * error;
        step++) {
      parts.remove(worst);
      for (double[] x : halves(worst.part, 0)) {
        for (double[] y : halves(worst.part, 1)) {
          parts.add(subregion(new Rectangle(x[0], x[1], y[0], y[1])));
        }
      }
      worst = Collections.max(parts, Comparator.comparingDouble(own -> own.error[0]));
      error = parts.stream().mapToDouble(own -> own.error[0]).sum();
    }
    SamplePoints place = shape.positions(nodes(worst.part, 0, 1), nodes(worst.part, 1, 1));
    sum.add(
        parts.stream().mapToDouble(own -> own.value.re(0)).sum(),
        parts.stream().mapToDouble(own -> own.value.im(0)).sum(),
        parts.stream().mapToDouble(own -> own.magnitude[0]).sum(),
        Math.max(0, error - allowed),
        worst.width() < 1e-6 ? new Vec(place.x(0), place.y(0)) : null);
  }

  private static List<double[]> halves(Rectangle part, int axis) {
    double middle = part.min(axis) + part.length(axis) / 2;
    return part.length(axis) == 0
        ? List.of(new double[] {middle, middle})
        : List.of(new double[] {part.min(axis), middle}, new double[] {middle, part.max(axis)});
  }

  private Subregion subregion(Rectangle part) {
    int count = part.length(0) + part.length(1) <= SMALL ? Math.min(order, FEW_NODES) : order;
    Samples fine = sample(part, count + 4, 0);
    Matrix value = fine.sums();
    double[] error = value.minus(sample(part, count, 0).sums()).columnMaxima();
    return new Subregion(part, value, fine.magnitudes(), error);
  }

  /** How much the field's rounding errors can change the integrals, which no rule improves on. */
  private double noise(Rectangle part) {
    Samples plain = sample(part, order, 0);
    return new Samples(plain.weights, sample(part, order, ROUNDING).values.minus(plain.values))
        .magnitudes()[0];
  }

  private static double[] nodes(Rectangle part, int axis, int count) {
    double half = part.length(axis) / 2;
    return AxisInterval.inside(part.min(axis) + half, half)
        .parameters(Gauss.rule(half == 0 ? 1 : count).nodes());
  }

  private Samples sample(Rectangle part, int count, double perturbation) {
    double[] xi = nodes(part, 0, count);
    double[] eta = nodes(part, 1, count);
    LeafProbe probe = LeafProbe.tensor(leaf, shape, xi, eta);
    SamplePoints sites = SamplePoints.scattered(probe.x(), probe.y());
    Matrix weights;
    if (side == null) {
      weights = Integration.weights(shape, xi, eta).scaled(part.length(0) * part.length(1) / 4);
    } else {
      double[] along = side.axis() == 0 ? eta : xi;
      SideMetric metric = SideMetric.of(shape, side, along);
      sites = metric.sites(shape, side, along);
      weights =
          Pointwise.times(Matrix.column(Gauss.rule(count).weights()), metric.length())
              .scaled(part.length(side.along()) / 2);
    }
    Matrix[] field = function.at(probe, gradient);
    return new Samples(
        Integration.revolved(discretization, weights, sites),
        PointwiseFunction.evaluate(
            formulas,
            sites.on(Branch.NONE),
            List.<Matrix[]>of(perturbation == 0 ? field : perturbed(field, perturbation))));
  }

  /** Either derivative carries the rounding errors of the larger one. */
  private static Matrix[] perturbed(Matrix[] field, double share) {
    Matrix[] moved = new Matrix[field.length];
    for (int k = 0; k < field.length; k++) {
      double[] size = (k == 0 ? field[0] : Matrix.stack(field[1], field[2])).columnMaxima();
      moved[k] = field[k].plus(Matrix.of(field[k].rows(), size.length, (i, j) -> share * size[j]));
    }
    return moved;
  }
}
