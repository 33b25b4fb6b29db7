package hps.internal.input.survey;

import hps.internal.input.model.Domain;
import hps.internal.input.model.Rectangle;
import hps.internal.input.model.Study;
import hps.internal.input.model.StudyVariant;
import hps.internal.input.shape.PointList;
import hps.internal.input.shape.Vec;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The cases of a study, as data must match them. */
final class SurveyCases {
  /**
   * Positions that agree to this share of the largest coordinate are one: single precision does.
   */
  private static final double SAME_PLACE = 1e-6;

  private final Study study;
  private final List<SurveyVariant> settings;
  private final int[] variantOf;
  private final int[] firstCase;
  private final double tolerance;

  /** The settings are those of each variant, or none for data that need none. */
  SurveyCases(Study study, List<SurveyVariant> settings) {
    this.study = study;
    this.settings = settings;
    variantOf = new int[study.cases()];
    firstCase = new int[study.variants().size() + 1];
    for (int k = 0; k < study.variants().size(); k++) {
      firstCase[k + 1] = firstCase[k] + study.variants().get(k).cases();
      Arrays.fill(variantOf, firstCase[k], firstCase[k + 1], k);
    }
    tolerance = SAME_PLACE * largestCoordinate(study.variants().get(0).operator().domain());
  }

  private static double largestCoordinate(Domain domain) {
    Rectangle box = domain.bounds();
    Domain.AxisRange alongZ = domain.alongZ();
    double largest = alongZ == null ? 0 : Math.max(Math.abs(alongZ.min()), Math.abs(alongZ.max()));
    for (double share : new double[] {0.01, 0.3, 0.7, 0.99}) {
      Vec at =
          domain.position(
              new Vec(box.xMin() + share * box.length(0), box.yMin() + share * box.length(1)));
      largest = Math.max(largest, Math.max(Math.abs(at.x()), Math.abs(at.y())));
    }
    return largest;
  }

  Study study() {
    return study;
  }

  int count() {
    return variantOf.length;
  }

  /** How far a position in a file may lie from the one that it stands for. */
  double tolerance() {
    return tolerance;
  }

  StudyVariant variant(int number) {
    return study.variants().get(variantOf[number]);
  }

  SurveyVariant setting(int number) {
    return settings.isEmpty()
        ? new SurveyVariant(Map.of(), null, null)
        : settings.get(variantOf[number]);
  }

  /** A case's place among those of its variant. */
  int shot(int number) {
    return number - firstCase[variantOf[number]];
  }

  /** Those that fire in a case. */
  List<SurveyPoint> sources(int number) {
    PointList all = variant(number).sources();
    IntStream fired =
        variant(number).cases() == 1 ? IntStream.range(0, all.size()) : IntStream.of(shot(number));
    return fired.mapToObj(k -> SurveyPoint.of(all, k)).toList();
  }

  /** Null if the case has no source, or several. */
  @Nullable SurveyPoint source(int number) {
    List<SurveyPoint> sources = sources(number);
    return sources.size() == 1 ? sources.get(0) : null;
  }

  /**
   * Whether an array has an axis of all the cases, or axes of the swept values and one of the
   * sources, and then the given axes. Axes of length 1 do not count.
   */
  boolean isShapeOfAll(List<Integer> shape, List<Integer> last) {
    List<Integer> axes = shape.stream().filter(length -> length > 1).toList();
    List<Integer> ending = last.stream().filter(length -> length > 1).toList();
    int split = axes.size() - ending.size();
    if (split < 0 || !axes.subList(split, axes.size()).equals(ending)) {
      return false;
    }
    int shots = variant(0).cases();
    return axes.stream().limit(split).mapToLong(length -> length).reduce(1, Math::multiplyExact)
            == count()
        && (split < 2 || shots == 1 || axes.get(split - 1) == shots);
  }

  /** The count, and what it comes from. */
  String describe() {
    int variants = study.variants().size();
    return count()
        + (count() == 1 ? " case" : " cases")
        + (variants > 1 && count() == variants * variant(0).cases()
            ? " (%s swept values, with %s for each)".formatted(variants, variant(0).cases())
            : "");
  }

  int dimension() {
    return study.variants().get(0).operator().domain().dimension();
  }

  /** The names of the coordinates. */
  List<String> axes() {
    return SurveyPoint.AXES.subList(0, dimension());
  }
}
