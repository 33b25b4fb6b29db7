package hps.internal.input.reader;

import hps.internal.input.formula.Formula;
import hps.internal.input.formula.KeyLocation;
import hps.internal.input.formula.SamplePoints;
import hps.internal.input.model.Domain;
import hps.internal.input.model.Rectangle;
import hps.internal.input.shape.PointList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** A domain with points spread over it, on which input can be tried before there is a mesh. */
final class DomainSamples {
  private static final int PROBES = 2048;

  private final Domain domain;
  private final SamplePoints probes;
  private final Rectangle extent;

  DomainSamples(Domain domain) {
    this.domain = domain;
    Rectangle bounds = domain.bounds();
    DoubleStream.Builder first = DoubleStream.builder();
    DoubleStream.Builder second = DoubleStream.builder();
    for (int k = 0; k < PROBES; k++) {
      // A Fibonacci lattice: even, yet on no line where a formula is likely to be singular.
      double s = bounds.xMin() + bounds.length(0) * ((k + 0.382) / PROBES);
      double t = bounds.yMin() + bounds.length(1) * ((k + 1) * 0.6180339887498949 % 1);
      if (holds(s, t)) {
        first.add(s);
        second.add(t);
      }
    }
    double[] x = first.build().toArray();
    double[] y = second.build().toArray();
    SamplePoints parameters = SamplePoints.scattered(x, y);
    Domain.ParameterMap map = domain.map();
    Domain.AxisRange alongZ = domain.alongZ();
    if (alongZ != null) {
      double[] z =
          IntStream.range(0, PROBES)
              .mapToDouble(k -> alongZ.min() + alongZ.length() * ((k + 1) * Math.sqrt(2) % 1))
              .toArray();
      probes = SamplePoints.of(new PointList(x, y, z));
      extent = bounds;
    } else if (map == null) {
      probes = parameters;
      extent = bounds;
    } else {
      x = map.x().at(parameters).re();
      y = map.y().at(parameters).re();
      DoubleSummaryStatistics xs = Arrays.stream(x).summaryStatistics();
      DoubleSummaryStatistics ys = Arrays.stream(y).summaryStatistics();
      probes = SamplePoints.scattered(x, y);
      extent = new Rectangle(xs.getMin(), xs.getMax(), ys.getMin(), ys.getMax());
    }
  }

  /** Where the problem's Java functions are used. */
  Formula.TestRegion region() {
    return domain.dimension() == 2
        ? region(extent)
        : new Formula.TestRegion(
            extent.xMin(),
            extent.yMin(),
            extent(2).min(),
            extent.length(0),
            extent.length(1),
            extent(2).length());
  }

  static Formula.TestRegion region(Rectangle box) {
    return new Formula.TestRegion(box.xMin(), box.yMin(), box.length(0), box.length(1));
  }

  Domain domain() {
    return domain;
  }

  /** Points in x and y, all inside the domain. */
  SamplePoints probes() {
    return probes;
  }

  /** The domain's box in x and y; nearly so, if it is mapped. */
  Rectangle extent() {
    return extent;
  }

  /** The same along one axis, which in space may be z. */
  Domain.AxisRange extent(int axis) {
    return axis == 2
        ? domain.range(axis)
        : new Domain.AxisRange(extent.min(axis), extent.max(axis));
  }

  void requireInside(PointList points, DocumentKey entry) {
    if (points.size() > 0 && points.dimension() != domain.dimension()) {
      throw entry.refuse("these points have no z; give them as a list of [x, y, z]");
    }
    for (int k = 0; k < points.size(); k++) {
      if (!domain.reaches(points.position(k))) {
        KeyLocation origin = entry.isList() ? entry.items().get(k).origin() : entry.origin();
        refuse(points.position(k), origin);
      }
    }
  }

  void requireInside(double x, double y, KeyLocation origin) {
    if (!domain.reaches(x, y)) {
      refuse(new double[] {x, y}, origin);
    }
  }

  private boolean holds(double x, double y) {
    return domain.contains(x, y);
  }

  private void refuse(double[] point, KeyLocation origin) {
    Domain.AxisRange alongZ = domain.alongZ();
    String place =
        alongZ == null && extent.contains(point[0], point[1])
            ? domain.hasSides() && domain.obstacles().isEmpty()
                ? "inside a removed rectangle"
                : "outside the domain, or in an obstacle"
            : "outside the domain [%s] x [%s]"
                .formatted(show(extent.xMin(), extent.xMax()), show(extent.yMin(), extent.yMax()));
    place += alongZ == null ? "" : " x [" + show(alongZ.min(), alongZ.max()) + "]";
    throw origin.refuse(
        "the point " + Formula.show(point) + " lies " + place + "; move it into the domain");
  }

  static String show(double first, double second) {
    return Formula.show(first) + ", " + Formula.show(second);
  }
}
