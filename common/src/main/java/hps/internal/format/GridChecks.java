package hps.internal.format;

import hps.internal.formula.Origin;
import hps.internal.formula.SampledGrid;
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
    Survey survey = Survey.of(grid);
    return new Range(survey.min(), survey.max());
  }

  /**
   * Refuses a velocity that is not positive and finite everywhere.
   *
   * @param domainSize the longer side of the domain
   * @return warnings, each with its place, about values that are possible but unlikely
   */
  public static List<String> velocity(SampledGrid grid, double domainSize, Origin origin) {
    Survey survey = Survey.of(grid);
    String subject = "the velocity " + grid.name();
    if (survey.unfit() > 0) {
      long i = survey.firstUnfit() / grid.y().count();
      long j = survey.firstUnfit() % grid.y().count();
      throw origin.refuse(
          subject
              + " is "
              + show(survey.firstUnfitValue())
              + " at sample ["
              + i
              + ", "
              + j
              + "] (x = "
              + show(Survey.coordinate(grid.x(), i))
              + ", y = "
              + show(Survey.coordinate(grid.y(), j))
              + "), but must be positive and finite"
              + (survey.unfit() > 1 ? "; " + survey.unfit() + " samples are not. " : ". ")
              + RawSymptoms.otherByteOrder(grid).orElse("Correct the grid, or check its format."));
    }
    String span = subject + " runs from " + show(survey.min()) + " to " + show(survey.max());
    List<String> warnings = new ArrayList<>();
    if (!RawSymptoms.plausible(survey.min(), survey.max())) {
      warnings.add(
          span
              + ", which is unlikely. "
              + RawSymptoms.otherByteOrder(grid)
                  .orElse(
                      "Check its format and byte order, and look for values that mark missing data."));
    } else if (survey.max() < FASTEST_IN_KM_PER_S && looksLikeMetres(grid, domainSize)) {
      warnings.add(
          span
              + ", which looks like km/s, but the domain is "
              + show(domainSize)
              + " across, which looks like metres. If so, write 1000*"
              + grid.name()
              + ".");
    }
    if (RawSymptoms.transposed(grid)) {
      warnings.add(
          subject
              + " looks transposed: it is much smoother with its axes swapped. Either give the other layout (y-fastest or x-fastest), or the shape ["
              + grid.y().count()
              + ", "
              + grid.x().count()
              + "].");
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
