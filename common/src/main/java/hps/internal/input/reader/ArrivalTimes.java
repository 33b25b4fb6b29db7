package hps.internal.input.reader;

import hps.internal.input.formula.Formula;
import hps.internal.input.formula.SamplePoints;
import hps.internal.input.formula.SampleValues;
import hps.internal.input.model.BoundaryCondition;
import hps.internal.input.model.Equation;
import hps.internal.input.model.Forcing;
import hps.internal.input.model.Operator;
import hps.internal.input.model.Study;
import hps.internal.input.model.StudyVariant;
import hps.internal.input.shape.PointList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.numbers.complex.Complex;

/** Bounds on when waves arrive, from a problem's formulas alone. */
final class ArrivalTimes {
  /** The probes may miss the domain's edges and its fastest part. */
  private static final double MARGIN = 1.1;

  private ArrivalTimes() {}

  /**
   * By how long a load, an incident wave or a source precedes the wavelet. What comes a time t
   * early grows by exp(d t) when the damping grows by d.
   */
  static double advance(Study damped, Study moreDamped, double extraDamping) {
    double growth = 1;
    for (int k = 0; k < damped.variants().size(); k++) {
      SamplePoints probes =
          new DomainSamples(damped.variants().get(k).operator().domain()).probes();
      double[] before = sizes(damped.variants().get(k), probes);
      double[] after = sizes(moreDamped.variants().get(k), probes);
      for (int n = 0; n < before.length; n++) {
        growth = Math.max(growth, before[n] > 0 ? after[n] / before[n] : 1);
      }
    }
    return MARGIN * Math.log(growth) / extraDamping;
  }

  private static double[] sizes(StudyVariant variant, SamplePoints probes) {
    Forcing forcing = variant.forcing();
    // Boundary values may be singular inside the domain, so only constant ones are tried.
    Stream<Formula> formulas =
        Stream.concat(
            Stream.of(forcing.load(), forcing.incident()).filter(Objects::nonNull),
            forcing.boundaryValues().stream()
                .map(value -> value.isConstant() ? value : Formula.ZERO));
    return DoubleStream.concat(
            formulas.mapToDouble(
                formula -> Arrays.stream(magnitudes(formula, probes)).max().orElse(0)),
            variant.firing().amplitudes().stream().mapToDouble(Complex::abs))
        .toArray();
  }

  /**
   * A time before which some gather is silent: that of the straight path from its source to the
   * nearest receiver, at the greatest velocity. It is 0 unless point sources alone make the waves.
   */
  static double latestFirstArrival(Study study, double frequency) {
    double latest = 0;
    for (StudyVariant variant : study.variants()) {
      Forcing forcing = variant.forcing();
      Operator operator = variant.operator();
      if (variant.sources().size() > 0
          && forcing.incident() == null
          && forcing.load().isZero()
          && forcing.boundaryValues().stream().allMatch(Formula::isZero)
          && operator.conditions().stream()
              .noneMatch(own -> own.kind() == BoundaryCondition.Kind.PERIODIC)) {
        DoubleSummaryStatistics nearest =
            IntStream.range(0, variant.sources().size())
                .mapToDouble(
                    k ->
                        distance(
                            variant.sources().x()[k],
                            variant.sources().y()[k],
                            study.output().points()))
                .summaryStatistics();
        double distance = variant.firing().together() ? nearest.getMin() : nearest.getMax();
        latest = Math.max(latest, distance * leastWavenumber(operator) / (2 * Math.PI * frequency));
      }
    }
    return latest;
  }

  private static double distance(double x, double y, PointList points) {
    return IntStream.range(0, points.size())
        .mapToDouble(k -> Math.hypot(points.x()[k] - x, points.y()[k] - y))
        .min()
        .orElse(0);
  }

  private static double leastWavenumber(Operator operator) {
    SamplePoints probes = new DomainSamples(operator.domain()).probes();
    Equation equation = operator.equation();
    return Stream.of(equation.c11(), equation.c22())
        .flatMapToDouble(along -> Arrays.stream(equation.c().over(along).negate().at(probes).re()))
        .map(square -> Math.sqrt(Math.max(0, square)))
        .min()
        .orElse(0);
  }

  private static double[] magnitudes(Formula formula, SamplePoints probes) {
    SampleValues values = formula.at(probes);
    return IntStream.range(0, probes.size())
        .mapToDouble(k -> Math.hypot(values.re()[k], values.im() == null ? 0 : values.im()[k]))
        .toArray();
  }
}
