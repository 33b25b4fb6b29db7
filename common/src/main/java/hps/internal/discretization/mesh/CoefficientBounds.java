package hps.internal.discretization.mesh;

import hps.internal.discretization.geometry.AxisInterval;
import hps.internal.discretization.geometry.Chart;
import hps.internal.discretization.geometry.ElementMap;
import hps.internal.discretization.geometry.Metric;
import hps.internal.discretization.geometry.Projection;
import hps.internal.input.formula.SamplePoints;
import hps.internal.input.model.Domain;
import hps.internal.input.model.Equation;
import hps.internal.input.model.Operator;
import hps.internal.input.model.Rectangle;
import hps.internal.input.model.RectangleSide;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.Pointwise;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.numbers.complex.Complex;

/** The ranges of an operator's scales over a part of its domain, from samples. */
public final class CoefficientBounds {
  private static final int PATCHES = 16;
  private static final int PATCH_SAMPLES = 16;

  private final Operator operator;

  /** Whether the phases count 2 pi lengths of decay as a wavelength, where nothing oscillates. */
  private final boolean countsDecay;

  private final DoubleSummaryStatistics wavenumber = new DoubleSummaryStatistics();
  private final DoubleSummaryStatistics decayOrWavenumber = new DoubleSummaryStatistics();
  private final DoubleSummaryStatistics logDiffusion = new DoubleSummaryStatistics();
  private final DoubleSummaryStatistics[] speed = {
    new DoubleSummaryStatistics(), new DoubleSummaryStatistics()
  };
  private final DoubleSummaryStatistics[] phase = {
    new DoubleSummaryStatistics(), new DoubleSummaryStatistics()
  };
  private final EllipticityCheck ellipticity;

  private CoefficientBounds(Operator operator, boolean countsDecay) {
    this.operator = operator;
    this.countsDecay = countsDecay;
    ellipticity = new EllipticityCheck(operator, operator.equation().diffusionMayJump());
  }

  /** Surveys the whole domain, and refuses an operator that is not elliptic on it. */
  static CoefficientBounds ofDomain(Operator operator, Chart chart) {
    CoefficientBounds survey = ofDomain(operator, chart, false);
    return operator.mesh().pointsPerWavelength() > 0 && survey.phase[0].getMax() == 0
        ? ofDomain(operator, chart, true)
        : survey;
  }

  private static CoefficientBounds ofDomain(Operator operator, Chart chart, boolean countsDecay) {
    CoefficientBounds survey = new CoefficientBounds(operator, countsDecay);
    Rectangle bounds = operator.domain().bounds();
    for (int i = 0; i < PATCHES; i++) {
      for (int j = 0; j < PATCHES; j++) {
        survey.add(
            new ElementMap(chart, patch(bounds, 0, i), patch(bounds, 1, j)), PATCH_SAMPLES, true);
      }
    }
    if (survey.wavenumber.getCount() == 0 && !operator.domain().shapes().isEmpty()) {
      throw operator.refuse(
          "domain", "nothing is left of the domain, or too little to find; remove less");
    }
    return survey;
  }

  static CoefficientBounds ofSide(Operator operator, Chart chart, RectangleSide side) {
    CoefficientBounds survey = new CoefficientBounds(operator, false);
    Rectangle bounds = operator.domain().bounds();
    int axis = side.axis();
    double half = 1e-6 * bounds.length(axis);
    AxisInterval across = AxisInterval.inside(bounds.at(side) - side.sign() * half, half);
    for (int k = 0; k < PATCHES; k++) {
      AxisInterval along = patch(bounds, 1 - axis, k);
      survey.add(
          axis == 0 ? new ElementMap(chart, across, along) : new ElementMap(chart, along, across),
          PATCH_SAMPLES,
          true);
    }
    return survey;
  }

  /**
   * The most radians that a wave turns through across a leaf, along an axis that is not a layer's.
   */
  double phaseAcross(ElementMap shape) {
    CoefficientBounds survey = new CoefficientBounds(operator, countsDecay);
    survey.add(shape, 8, false);
    double most = 0;
    for (int axis = 0; axis < 2; axis++) {
      most = Math.max(most, shape.span(axis).isStretched() ? 0 : 2 * survey.phase[axis].getMax());
    }
    return most;
  }

  static CoefficientBounds ofCells(Operator operator, List<ElementMap> cells) {
    CoefficientBounds survey = new CoefficientBounds(operator, false);
    cells.forEach(cell -> survey.add(cell, 4, false));
    return survey;
  }

  private static AxisInterval patch(Rectangle bounds, int axis, int index) {
    double half = bounds.length(axis) / PATCHES / 2;
    return AxisInterval.inside(bounds.min(axis) + (2 * index + 1) * half, half);
  }

  /** Lengths are per unit of the parameters if asked, otherwise of the reference coordinates. */
  private void add(ElementMap shape, int count, boolean perParameter) {
    // Slightly off centre, so as not to land on the symmetry axes where formulas are singular.
    double[] nodes = Matrix.of(count, 1, (k, j) -> -1 + 2 * (k + 0.4871) / count).data();
    Domain domain = operator.domain();
    double[] s = shape.alongXi().parameters(nodes);
    double[] t = shape.alongEta().parameters(nodes);
    int[] kept =
        IntStream.range(0, count * count)
            .filter(k -> !perParameter || domain.contains(s[k % count], t[k / count]))
            .toArray();
    if (kept.length == 0) {
      return;
    }
    SamplePoints all = shape.medium(nodes, nodes);
    SamplePoints sites = kept.length == all.size() ? all : all.subset(kept);
    Equation equation = operator.equation();
    Matrix c11 = Projection.sample(equation.c11(), sites);
    Matrix c22 = Projection.sample(equation.c22(), sites);
    Matrix c = Projection.sample(equation.c(), sites);
    ellipticity.check(c11, Projection.sample(equation.c12(), sites), c22, sites);
    Metric metric = shape.metric(nodes, nodes);
    Matrix[] squares = {metric.byXi().dot(metric.byXi()), metric.byEta().dot(metric.byEta())};
    for (int k = 0; k < kept.length; k++) {
      Complex a = Pointwise.at(c11, k);
      Complex b = Pointwise.at(c22, k);
      Complex ratio = Pointwise.at(c, k).divide(a.norm() < b.norm() ? a : b);
      double scale = Math.sqrt(Math.sqrt(ratio.norm()));
      double kappa = ratio.real() < 0 ? scale : 0;
      boolean counts =
          countsDecay
              || (operator.mesh().pointsPerWavelength() > 0
                  && Math.abs(ratio.imag()) > ratio.real());
      wavenumber.accept(kappa);
      decayOrWavenumber.accept(scale);
      logDiffusion.accept(equation.diffusion() == null ? 0 : Math.log(a.norm()) / 2);
      for (int axis = 0; axis < 2; axis++) {
        double length = Math.sqrt(Math.sqrt(Pointwise.at(squares[axis], kept[k]).norm()));
        length /= perParameter ? shape.span(axis).half() : 1;
        speed[axis].accept(length);
        phase[axis].accept((counts ? scale : kappa) * length);
      }
    }
  }

  /** Zero where the solution does not oscillate. */
  public DoubleSummaryStatistics wavenumber() {
    return wavenumber;
  }

  DoubleSummaryStatistics decayOrWavenumber() {
    return decayOrWavenumber;
  }

  /** The geometric mean of the diffusion, or 1 if the equation is not in divergence form. */
  public double typicalDiffusion() {
    return Math.exp(logDiffusion.getAverage());
  }

  /** Length in the plane per unit of a parameter. */
  public DoubleSummaryStatistics speed(int axis) {
    return speed[axis];
  }

  /** The wavenumber per unit of a parameter. */
  public DoubleSummaryStatistics phase(int axis) {
    return phase[axis];
  }
}
