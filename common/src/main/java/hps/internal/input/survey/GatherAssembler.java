package hps.internal.input.survey;

import hps.error.BadInputException;
import hps.internal.input.formula.KeyLocation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Sorts traces of any format into gathers, and refuses those that the problem cannot have. */
final class GatherAssembler {
  /** A trace's value at one case's frequency, which is NaN if the trace is dead. */
  record Datum(double re, double im, double weight) {
    static final Datum DEAD = new Datum(Double.NaN, Double.NaN, 0);

    boolean isDead() {
      return Double.isNaN(re) || Double.isNaN(im);
    }
  }

  /** Makes the refusal of a trace, which names its place in its file. */
  interface TracePlace {
    BadInputException refuse(String faultAndRemedy);
  }

  /** The traces of one case so far. */
  private static final class OpenGather {
    boolean present;
    final BitSet taken = new BitSet();
    final IntStream.Builder receivers = IntStream.builder();
    final DoubleStream.Builder values = DoubleStream.builder();
  }

  private final SurveyCases cases;
  private final KeyLocation origin;
  private final double reach;
  private final boolean listed;
  private final PointIndex points;
  private final Map<SurveyPoint, List<Integer>> found = new HashMap<>();
  private final OpenGather[] gathers;
  private final PointIndex[] sources;
  private final List<String> warnings = new ArrayList<>();
  private long zeros;
  private long onSource;
  private String firstOnSource = "";

  /** The rounding is how far the format may have moved a position, beyond single precision. */
  GatherAssembler(SurveyCases cases, KeyLocation origin, double rounding) {
    this.cases = cases;
    this.origin = origin;
    reach = cases.tolerance() + rounding;
    listed = cases.study().output().points().size() > 0;
    points = new PointIndex(cases.study().output().points(), reach);
    gathers = Stream.generate(OpenGather::new).limit(cases.count()).toArray(OpenGather[]::new);
    sources = new PointIndex[cases.count()];
  }

  /** How far apart two positions may be that stand for one. */
  double reach() {
    return reach;
  }

  void warn(String text) {
    warnings.add(origin.describe(text));
  }

  /** Adds a trace by its receiver's position. */
  void add(int number, SurveyPoint position, Datum datum, TracePlace place) {
    gathers[number].present = true;
    // A dead trace's position is often not filled in.
    if (datum.isDead()) {
      return;
    }
    if (!position.isFinite()) {
      throw place.refuse(
          "the receiver's position is missing or not finite. Give its "
              + String.join(" and ", cases.axes())
              + ".");
    }
    for (int receiver : found.computeIfAbsent(position, unseen -> receiversAt(position, place))) {
      if (!gathers[number].taken.get(receiver)) {
        add(number, receiver, datum, place);
        return;
      }
    }
    throw place.refuse(
        "case %s has a second trace at the receiver %s. Keep one of them, or stack them."
            .formatted(number, position));
  }

  private List<Integer> receiversAt(SurveyPoint position, TracePlace place) {
    List<Integer> known = points.nearest(position, listed ? reach : 0);
    if (known.isEmpty() && listed) {
      throw place.refuse(
          "the receiver %s is none of output.points, of which the nearest is %s. Correct one of them, or leave out output.points to take the receivers from the data."
              .formatted(position, points.closestTo(position)));
    }
    return known.isEmpty() ? List.of(points.add(position)) : known;
  }

  /** Adds a trace by its receiver's index in {@code output.points}. */
  void add(int number, int receiver, Datum datum, TracePlace place) {
    SurveyPoint position = points.get(receiver);
    OpenGather gather = gathers[number];
    gather.taken.set(receiver);
    if (!listed && !cases.variant(number).operator().domain().reaches(position.coordinates())) {
      throw place.refuse(
          "the receiver %s lies outside the domain. Check the units and the sign of %s, remove its traces, or enlarge the domain."
              .formatted(position, cases.axes().get(cases.dimension() - 1)));
    }
    if (isOnASource(number, position)) {
      if (onSource++ == 0) {
        firstOnSource = position + " in case " + number;
      }
      return;
    }
    if (datum.isDead()) {
      return;
    }
    if (Double.isInfinite(datum.re) || Double.isInfinite(datum.im)) {
      throw place.refuse("the value is infinite. Correct it, or write NaN for a dead trace.");
    }
    if (!(datum.weight >= 0) || Double.isInfinite(datum.weight)) {
      throw place.refuse(
          "the weight is "
              + (Double.isNaN(datum.weight) ? "missing" : datum.weight)
              + ". Give a finite one that is not negative.");
    }
    zeros += datum.re == 0 && datum.im == 0 && datum.weight > 0 ? 1 : 0;
    gather.receivers.add(receiver);
    gather.values.add(datum.re).add(datum.im).add(datum.weight);
  }

  /** The positions of {@code output.points} are exact, whatever the file's were. */
  private boolean isOnASource(int number, SurveyPoint position) {
    if (sources[number] == null) {
      sources[number] =
          new PointIndex(SurveyPoint.listOf(cases.dimension(), cases.sources(number)), reach);
    }
    return !sources[number].nearest(position, listed ? cases.tolerance() : reach).isEmpty();
  }

  /** Whether a case has any trace, even a dead one. */
  boolean has(int number) {
    return gathers[number].present;
  }

  /** For files, where a zero is more often a dead trace than a target. */
  void warnOfZeros() {
    if (zeros > 0) {
      warn(
          "%s of the values are exactly 0, and count as data; write NaN for a dead trace"
              .formatted(zeros));
    }
  }

  ObservedData finish(TraceWeights weights) {
    List<Gather> all =
        IntStream.range(0, gathers.length).mapToObj(number -> gather(number, weights)).toList();
    int[] empty =
        IntStream.range(0, all.size())
            .filter(number -> all.get(number).receivers().length == 0)
            .toArray();
    if (empty.length == all.size()) {
      throw origin.refuse(
          "no trace is left: all are dead, have the weight 0 or lie on a source. Check the data and the weights.");
    }
    if (onSource > 0) {
      warn(
          "a receiver lies on a source, where the field is infinite, in %s of the traces, first at %s; they are left out"
              .formatted(onSource, firstOnSource));
    }
    if (empty.length > 0) {
      warn(
          "there is no live trace in %s of the %s cases, first in case %s"
              .formatted(empty.length, all.size(), empty[0]));
    }
    return new ObservedData(points.list(cases.dimension()), all, List.copyOf(warnings));
  }

  private Gather gather(int number, TraceWeights weights) {
    int[] receivers = gathers[number].receivers.build().toArray();
    double[] values = gathers[number].values.build().toArray();
    double[] factors =
        weights.of(
            number,
            receivers,
            SurveyPoint.listOf(
                cases.dimension(), Arrays.stream(receivers).mapToObj(points::get).toList()));
    int[] kept =
        IntStream.range(0, receivers.length)
            .filter(k -> factors[k] * values[3 * k + 2] > 0)
            .boxed()
            .sorted(Comparator.comparingInt(k -> receivers[k]))
            .mapToInt(k -> k)
            .toArray();
    return new Gather(
        Arrays.stream(kept).map(k -> receivers[k]).toArray(),
        Arrays.stream(kept).mapToDouble(k -> values[3 * k]).toArray(),
        Arrays.stream(kept).mapToDouble(k -> values[3 * k + 1]).toArray(),
        Arrays.stream(kept).mapToDouble(k -> factors[k] * values[3 * k + 2]).toArray());
  }
}
