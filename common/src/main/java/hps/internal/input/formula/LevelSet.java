package hps.internal.input.formula;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * A real function whose sign changes where some formula has a jump or a kink. Its zeros are found
 * by interval arithmetic, which, unlike sampling, does not miss a thin film or a small inclusion.
 */
public final class LevelSet {
  /** Where bounds cannot rule out this many boxes, their corners are samples and no more. */
  private static final int MOST_BOXES = 8192;

  private static final int MOST_HALVINGS = 48;

  private record SearchBox(Interval x, Interval y) {}

  private final Instruction[] program;
  private final int[] lastUses;

  LevelSet(Instruction[] program) {
    this.program = program;
    this.lastUses = Evaluator.lastUses(program);
  }

  /** The one axis along which it varies, so that its zeros are straight lines; or -1. */
  public int axis() {
    int varies = program[program.length - 1].varies();
    return varies == Instruction.ALONG_BOTH ? -1 : varies == Instruction.ALONG_X ? 0 : 1;
  }

  /** The places between two coordinates where the sign changes, if it varies along one axis. */
  public double[] crossings(double from, double to) {
    Interval range = new Interval(from, to);
    List<SearchBox> boxes = List.of(new SearchBox(range, range));
    for (int level = 0; level < MOST_HALVINGS && boxes.size() < MOST_BOXES; level++) {
      boxes = halved(boxes);
    }
    return boxes.stream()
        .map(box -> axis() == 0 ? box.x : box.y)
        .flatMapToDouble(own -> crossing(own.low(), own.high()))
        .toArray();
  }

  private DoubleStream crossing(double from, double to) {
    double sign = signAt(from, from);
    return Math.abs(signAt(to, to) - sign) > 0
        ? DoubleStream.of(bisected(new double[] {from, from}, new double[] {to, to})[0])
        : DoubleStream.empty();
  }

  /** Where the sign changes between two points. */
  private double[] bisected(double[] from, double[] to) {
    double sign = signAt(from[0], from[1]);
    double[][] ends = {from, to};
    for (int level = 0; level < MOST_HALVINGS; level++) {
      double[] middle = {(ends[0][0] + ends[1][0]) / 2, (ends[0][1] + ends[1][1]) / 2};
      ends[signAt(middle[0], middle[1]) == sign ? 0 : 1] = middle;
    }
    return ends[sign == 0 ? 0 : 1];
  }

  /** A point near which the sign changes, among those of a rectangle that pass a test; or null. */
  public double @Nullable [] somewhereIn(
      double[] low, double[] high, BiPredicate<Double, Double> counts) {
    List<SearchBox> boxes =
        List.of(new SearchBox(new Interval(low[0], high[0]), new Interval(low[1], high[1])));
    for (int level = 0; level < MOST_HALVINGS && boxes.size() < MOST_BOXES; level++) {
      boxes = halved(boxes);
      for (SearchBox box : boxes) {
        double[] first = {box.x.low(), box.y.low()};
        double sign = signAt(first[0], first[1]);
        for (int corner = 1; corner < 4; corner++) {
          double[] other = {
            corner == 2 ? first[0] : box.x.high(), corner == 1 ? first[1] : box.y.high()
          };
          double[] place = sign * signAt(other[0], other[1]) < 0 ? bisected(first, other) : null;
          if (place != null && counts.test(place[0], place[1])) {
            return place;
          }
        }
      }
    }
    return null;
  }

  /** The parts in which the sign may change. */
  private List<SearchBox> halved(List<SearchBox> boxes) {
    List<SearchBox> parts = new ArrayList<>();
    for (SearchBox box : boxes) {
      for (Interval x : axis() == 1 ? List.of(box.x) : halves(box.x)) {
        for (Interval y : axis() == 0 ? List.of(box.y) : halves(box.y)) {
          if (Interval.of(program, x, y).mayCrossZero()) {
            parts.add(new SearchBox(x, y));
          }
        }
      }
    }
    return parts;
  }

  private static List<Interval> halves(Interval whole) {
    return List.of(
        new Interval(whole.low(), whole.middle()), new Interval(whole.middle(), whole.high()));
  }

  private double signAt(double x, double y) {
    return Math.signum(Evaluator.run(program, lastUses, SamplePoints.point(x, y)).re()[0]);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof LevelSet set && Arrays.equals(program, set.program);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(program);
  }
}
