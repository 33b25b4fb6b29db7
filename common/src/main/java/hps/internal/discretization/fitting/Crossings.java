package hps.internal.discretization.fitting;

import hps.internal.input.shape.CurvePoint;
import hps.internal.input.shape.Span;
import hps.internal.input.shape.Vec;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Where two spans cross, touch or nearly touch, from the signed distance of one to the other. */
final class Crossings {
  private static final int SAMPLES = 8;

  /** Toward a point of contact, leaves shrink to this share of the radius of curvature. */
  private static final double AT_CONTACT = 0.1;

  /** A point with a parameter on each span. */
  record Meeting(double onFirst, double onSecond) {}

  /** A place where the solution varies over about this length. */
  record Narrows(Vec place, double length) {}

  /** The first span at one parameter, and the nearest point of the second. */
  private record Sample(double s, double foot, CurvePoint own, CurvePoint other) {
    double gap() {
      return other.tangent().cross(own.position().minus(other.position()));
    }

    double slope() {
      return other.tangent().cross(own.tangent());
    }

    double bend() {
      return other.tangent().cross(own.bend().minus(other.bend()));
    }

    /** Beyond the end of the second span, the gap is to its tangent. */
    double overshoot() {
      return Math.abs(other.tangent().dot(own.position().minus(other.position())));
    }
  }

  final List<Meeting> meetings = new ArrayList<>(0);
  final List<Narrows> narrows = new ArrayList<>(0);
  private final Span first;
  private final Span second;
  private final double tolerance;

  /** The first span is the shorter. Spans that lie along each other do not meet. */
  Crossings(Span first, Span second, double tolerance) {
    this.first = first;
    this.second = second;
    this.tolerance = tolerance;
    List<Sample> samples =
        IntStream.rangeClosed(0, SAMPLES)
            .mapToObj(k -> at(first.from() + first.length() * k / SAMPLES))
            .toList();
    if (samples.stream().filter(this::touches).count() < 3) {
      search(samples);
    }
  }

  private Sample at(double s) {
    CurvePoint own = first.curve().at(s);
    double foot = second.nearest(own.position());
    return new Sample(s, foot, own, second.curve().at(foot));
  }

  private boolean touches(Sample sample) {
    return Math.abs(sample.gap()) <= tolerance && sample.overshoot() <= tolerance;
  }

  private void search(List<Sample> samples) {
    Sample clear = null;
    for (int k = 0; k < samples.size(); k++) {
      Sample sample = samples.get(k);
      Sample before = samples.get(Math.max(0, k - 1));
      if (before.slope() < 0 != sample.slope() < 0
          && Math.abs(before.slope() - sample.slope()) > 1e-11) {
        Sample extreme = at(Span.root(s -> at(s).slope(), before.s, sample.s));
        clear = touches(extreme) ? null : passed(clear, extreme);
        atExtreme(extreme, Math.min(Math.abs(before.gap()), Math.abs(sample.gap())) > tolerance);
      }
      clear = passed(clear, sample);
    }
  }

  /**
   * Notes a crossing since the last sample that was clear of the other span, and gives the last
   * now.
   */
  private @Nullable Sample passed(@Nullable Sample clear, Sample next) {
    if (Math.abs(next.gap()) <= tolerance) {
      return clear;
    }
    if (clear != null && clear.gap() * next.gap() < 0) {
      Sample root = at(Span.root(s -> at(s).gap(), clear.s, next.s));
      if (touches(root)) {
        meetings.add(new Meeting(root.s, root.foot));
        if (Math.abs(root.slope()) < 1e-5) {
          narrows.add(new Narrows(root.own.position(), AT_CONTACT * first.length()));
        }
      }
    }
    return next;
  }

  private void atExtreme(Sample extreme, boolean partsOnBothSides) {
    double bend = Math.abs(extreme.bend());
    if (touches(extreme)) {
      if (partsOnBothSides || bend * first.length() * first.length() > 100 * tolerance) {
        meetings.add(new Meeting(extreme.s, extreme.foot));
        narrows.add(new Narrows(extreme.own.position(), AT_CONTACT / bend));
      }
    } else if (extreme.overshoot() <= tolerance && extreme.gap() * extreme.bend() > 0) {
      narrows.add(
          new Narrows(extreme.own.position(), Math.sqrt(2 * Math.abs(extreme.gap()) / bend)));
    }
  }
}
