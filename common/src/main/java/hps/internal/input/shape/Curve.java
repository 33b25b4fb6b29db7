package hps.internal.input.shape;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** A smooth curve, whose parameter is the arc length from its start. A closed one repeats. */
public interface Curve {
  double length();

  boolean isClosed();

  CurvePoint at(double s);

  /** Ascending parameters from 0 to the length, between which it is nearly straight. */
  double[] breaks();

  default Vec position(double s) {
    return at(s).position();
  }

  /** The stretches between its breaks. */
  default List<Span> spans() {
    double[] breaks = breaks();
    return IntStream.range(1, breaks.length)
        .mapToObj(k -> new Span(this, breaks[k - 1], breaks[k]))
        .toList();
  }

  /** Ascending parameters between which one coordinate only rises or only falls. */
  default List<Double> monotoneBetween(int axis) {
    DoubleUnaryOperator slope = s -> at(s).tangent().along(axis);
    int samples = this instanceof PiecewiseCurve ? 8 : 0;
    List<Double> ends = new ArrayList<>(List.of(0.0));
    for (Span span : spans()) {
      for (int k = 0; k < samples; k++) {
        double from = span.from() + span.length() * k / samples;
        double to = span.from() + span.length() * (k + 1) / samples;
        if (slope.applyAsDouble(from) < 0 != slope.applyAsDouble(to) < 0) {
          ends.add(Span.root(slope, from, to));
        }
      }
      ends.add(span.to());
    }
    return ends;
  }

  /** The parameter of its point of greatest x. */
  default double rightmost() {
    return monotoneBetween(0).stream()
            .max(Comparator.comparingDouble(s -> position(s).x()))
            .orElseThrow()
        % length();
  }
}
