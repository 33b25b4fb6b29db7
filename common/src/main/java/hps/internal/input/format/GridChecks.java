package hps.internal.input.format;

import hps.internal.input.formula.KeyLocation;
import hps.internal.input.formula.SampledGrid;
import hps.internal.input.shape.PointList;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Facts about all the samples of a grid. They cost one streamed pass, shared with the digest. */
public final class GridChecks {
  /** No rock carries sound faster, in km/s. */
  private static final double FASTEST_IN_KM_PER_S = 20;

  /** The least and the greatest finite sample; both NaN if there is none. */
  public record Range(double min, double max) {}

  private GridChecks() {}

  /** The range of the samples, which is also that of the interpolated field. */
  public static Range range(SampledGrid grid) {
    GridStatistics survey = GridStatistics.of(grid);
    return new Range(survey.min(), survey.max());
  }

  /**
   * Where the least and the greatest sample lie, of those in a box between two corners. It takes a
   * pass over that part of the grid.
   */
  public static PointList extremes(SampledGrid grid, double[] from, double[] to) {
    List<SampledGrid.Axis> axes = grid.axes();
    List<List<Integer>> found =
        ((MultilinearGrid) grid)
            .extremes(
                IntStream.range(0, axes.size())
                    .mapToObj(
                        axis ->
                            GridExtremes.IndexRange.between(axes.get(axis), from[axis], to[axis]))
                    .toList())
            .indices();
    return PointList.of(
        axes.size(),
        axis ->
            found.stream()
                .mapToDouble(
                    sample ->
                        Math.max(
                            from[axis],
                            Math.min(to[axis], axes.get(axis).coordinate(sample.get(axis)))))
                .toArray());
  }

  /**
   * Refuses a velocity that is not positive and finite everywhere.
   *
   * @param domainSize the longer side of the domain
   * @param rescaled whether a formula changes its unit
   * @return warnings, each with its place, about values that are possible but unlikely
   */
  public static List<String> velocity(
      SampledGrid grid, double domainSize, boolean rescaled, KeyLocation origin) {
    GridStatistics survey = GridStatistics.of(grid);
    String subject = "the velocity " + grid.name();
    if (survey.unfit() > 0) {
      List<Long> sample = new ArrayList<>();
      List<String> place = new ArrayList<>();
      long rest = survey.firstUnfit();
      for (int axis = grid.dimension() - 1; axis >= 0; axis--) {
        SampledGrid.Axis along = grid.axes().get(axis);
        sample.add(0, rest % along.count());
        place.add(0, "xyz".charAt(axis) + " = " + show(along.coordinate(sample.get(0))));
        rest /= along.count();
      }
      throw origin.refuse(
          "%s is %s at sample %s (%s), but must be positive and finite%s%s"
              .formatted(
                  subject,
                  show(survey.firstUnfitValue()),
                  sample,
                  String.join(", ", place),
                  survey.unfit() > 1 ? "; " + survey.unfit() + " samples are not. " : ". ",
                  RawGridDiagnosis.otherByteOrder(grid)
                      .orElse("Correct the grid, or check its format.")));
    }
    String span = subject + " runs from " + show(survey.min()) + " to " + show(survey.max());
    List<String> warnings = new ArrayList<>();
    if (!RawGridDiagnosis.plausible(survey.min(), survey.max())) {
      warnings.add(
          "%s, which is unlikely. %s"
              .formatted(
                  span,
                  RawGridDiagnosis.otherByteOrder(grid)
                      .orElse(
                          "Check its format and byte order, and look for values that mark missing data.")));
    } else if (!rescaled
        && survey.max() < FASTEST_IN_KM_PER_S
        && looksLikeMetres(grid, domainSize)) {
      warnings.add(
          ("%s, which looks like km/s, but the domain is %s across, which looks like"
                  + " metres. If so, write 1000*%s.")
              .formatted(span, show(domainSize), grid.name()));
    }
    RawGridDiagnosis.transposed(grid)
        .ifPresent(
            advice ->
                warnings.add(
                    subject
                        + " looks transposed: it is much smoother with its axes swapped. "
                        + advice));
    return warnings.stream().map(origin::describe).toList();
  }

  /** A crustal section may be hundreds of kilometres long, but is then sampled finer than 1 km. */
  private static boolean looksLikeMetres(SampledGrid grid, double domainSize) {
    return domainSize >= 1000
        || (domainSize >= 100 && grid.axes().stream().allMatch(axis -> axis.spacing() >= 1));
  }

  static String show(double value) {
    if (!Double.isFinite(value)) {
      return String.valueOf(value);
    }
    BigDecimal rounded = BigDecimal.valueOf(value).round(new MathContext(7)).stripTrailingZeros();
    return Math.abs(value) < 1e9 && rounded.scale() < 0
        ? rounded.toPlainString()
        : rounded.toString();
  }
}
