package hps.internal.input.format;

import hps.internal.input.formula.KeyLocation;
import hps.internal.input.formula.SampledGrid;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;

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
      long i = survey.firstUnfit() / grid.y().count();
      long j = survey.firstUnfit() % grid.y().count();
      throw origin.refuse(
          "%s is %s at sample [%s, %s] (x = %s, y = %s), but must be positive and finite%s%s"
              .formatted(
                  subject,
                  show(survey.firstUnfitValue()),
                  i,
                  j,
                  show(GridStatistics.coordinate(grid.x(), i)),
                  show(GridStatistics.coordinate(grid.y(), j)),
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
    if (RawGridDiagnosis.transposed(grid)) {
      warnings.add(
          ("%s looks transposed: it is much smoother with its axes swapped. Either give the"
                  + " other layout (y-fastest or x-fastest), or the shape [%s, %s].")
              .formatted(subject, grid.y().count(), grid.x().count()));
    }
    return warnings.stream().map(origin::describe).toList();
  }

  /** A crustal section may be hundreds of kilometres long, but is then sampled finer than 1 km. */
  private static boolean looksLikeMetres(SampledGrid grid, double domainSize) {
    return domainSize >= 1000
        || (domainSize >= 100 && Math.min(grid.x().spacing(), grid.y().spacing()) >= 1);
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
