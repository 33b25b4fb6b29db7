package hps.internal.discretization.field;

import hps.internal.discretization.geometry.AxisInterval;
import hps.internal.elimination.contract.LeafId;
import hps.internal.input.formula.Branch;
import hps.internal.input.formula.Formula;
import hps.internal.numerics.dense.Matrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The integrals of a formula of a function on one leaf or on one of its sides, by adaptive
 * quadrature. Splitting the subregion with the largest error grades the rule toward a singularity.
 */
final class LeafIntegral {
  private static final double TOLERANCE = 1e-11;

  /**
   * In space each halving takes fifty times the samples. The error that is judged is that of the
   * coarser rule, and on a smooth integrand the finer one has two or three digits more.
   */
  private static final double TOLERANCE_IN_SPACE = 1e-9;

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

  /** Each case's integral on a part of the reference leaf, that of its modulus, and its error. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Subregion(
      List<AxisInterval> part, Matrix value, double[] magnitude, double[] error) {
    Subregion ofCase(int k) {
      return new Subregion(
          part, value.columnRange(k, k + 1), new double[] {magnitude[k]}, new double[] {error[k]});
    }

    double width() {
      return 2 * part.stream().mapToDouble(AxisInterval::half).max().orElseThrow();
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

  private final LeafGeometry geometry;
  private final SubtreeFunction function;
  private final LeafId leaf;
  private final int side;
  private final List<Formula> formulas;
  private final boolean gradient;
  private final int order;
  private final SourceQuadrature quadrature;

  /** With a formula for each case. */
  LeafIntegral(
      LeafGeometry geometry,
      SubtreeFunction function,
      LeafId leaf,
      int side,
      List<Formula> formulas) {
    this(geometry, function, leaf, side, formulas, List.of());
  }

  private LeafIntegral(
      LeafGeometry geometry,
      SubtreeFunction function,
      LeafId leaf,
      int side,
      List<Formula> formulas,
      List<double[]> sources) {
    quadrature = SourceQuadrature.of(geometry, leaf, sources);
    this.geometry = geometry;
    this.function = function;
    this.leaf = leaf;
    this.side = side;
    this.formulas = formulas;

    gradient = formulas.stream().distinct().anyMatch(Formula::readsGradient);
    // Even, so that no node meets a source at the centre.
    order = (geometry.discretization().order() + 5) / 2 * 2;
  }

  /**
   * Adds each case's integral to its sum.
   *
   * @param sums whose magnitudes so far tell which errors are too small to matter
   */
  void addTo(List<IntegralSum> sums) {
    List<AxisInterval> whole =
        IntStream.range(0, geometry.discretization().dimension())
            .mapToObj(
                axis ->
                    side >= 0 && axis == side / 2
                        ? AxisInterval.inside(2 * (side % 2) - 1, 0)
                        : AxisInterval.inside(0, 1))
            .toList();
    Subregion first = subregion(whole);
    for (int k = 0; k < formulas.size(); k++) {
      IntegralSum sum = sums.get(k);
      double allowed =
          (whole.size() == 2 ? TOLERANCE : TOLERANCE_IN_SPACE)
              * Math.max(first.magnitude[k], sum.typicalMagnitude());
      if (first.error[k] <= allowed) {
        sum.add(first.value.re(k), first.value.im(k), first.magnitude[k], 0, null);
      } else {
        // Each case has its own sources, and so its own rule.
        SubtreeFunction own = function.ofCase(k);
        new LeafIntegral(geometry, own, leaf, side, List.of(formulas.get(k)), own.sources(leaf))
            .refine(first.ofCase(k), allowed, sum);
      }
    }
  }

  /** For a single case. */
  private void refine(Subregion plain, double tolerance, IntegralSum sum) {
    Subregion whole = quadrature.apex(plain.part) == null ? plain : subregion(plain.part);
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
      quadrature.split(worst.part).forEach(own -> parts.add(subregion(own)));
      worst = Collections.max(parts, Comparator.comparingDouble(own -> own.error[0]));
      error = parts.stream().mapToDouble(own -> own.error[0]).sum();
    }

    sum.add(
        parts.stream().mapToDouble(own -> own.value.re(0)).sum(),
        parts.stream().mapToDouble(own -> own.value.im(0)).sum(),
        parts.stream().mapToDouble(own -> own.magnitude[0]).sum(),
        Math.max(0, error - allowed),
        worst.width() < 1e-6
            ? geometry.grid(leaf, SourceQuadrature.gauss(worst.part, 1).lines()).first()
            : null);
  }

  private Subregion subregion(List<AxisInterval> part) {
    int count =
        2 * part.stream().mapToDouble(AxisInterval::half).sum() <= SMALL
            ? Math.min(order, FEW_NODES)
            : order;
    Samples fine = sample(part, count + 4, 0);
    Matrix value = fine.sums();
    double[] error = value.minus(sample(part, count, 0).sums()).columnMaxima();
    return new Subregion(part, value, fine.magnitudes(), error);
  }

  /** How much the field's rounding errors can change the integrals, which no rule improves on. */
  private double noise(List<AxisInterval> part) {
    Samples plain = sample(part, order, 0);
    return new Samples(plain.weights, sample(part, order, ROUNDING).values.minus(plain.values))
        .magnitudes()[0];
  }

  private Samples sample(List<AxisInterval> part, int count, double perturbation) {
    return quadrature.rule(part, count).stream()
        .map(grid -> sample(grid.lines(), grid.share(), perturbation))
        .reduce(
            (a, b) ->
                new Samples(Matrix.stack(a.weights, b.weights), Matrix.stack(a.values, b.values)))
        .orElseThrow();
  }

  private Samples sample(List<double[]> lines, double share, double perturbation) {
    LeafGeometry.LeafRule rule = geometry.rule(leaf, side, lines);
    Matrix[] field = function.at(geometry.grid(leaf, lines), gradient);
    return new Samples(
        rule.weights().scaled(share),
        PointwiseFunction.evaluate(
            formulas,
            rule.sites().on(Branch.NONE),
            List.<Matrix[]>of(perturbation == 0 ? field : perturbed(field, perturbation))));
  }

  /** Each derivative carries the rounding errors of the largest one. */
  private static Matrix[] perturbed(Matrix[] field, double share) {
    Matrix[] moved = new Matrix[field.length];
    for (int k = 0; k < field.length; k++) {
      double[] size =
          (k == 0
                  ? field[0]
                  : Arrays.stream(field, 1, field.length).reduce(Matrix::stack).orElseThrow())
              .columnMaxima();
      moved[k] = field[k].plus(Matrix.of(field[k].rows(), size.length, (i, j) -> share * size[j]));
    }
    return moved;
  }
}
