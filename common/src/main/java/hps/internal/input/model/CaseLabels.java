package hps.internal.input.model;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/** Says what sets each case apart, such as {@code k = 41, source (0.3, 0.4)}. */
public final class CaseLabels {
  private static final MathContext DIGITS = new MathContext(7);

  private CaseLabels() {}

  /** One for each case; empty where there is neither a sweep nor a source. */
  public static List<String> of(Study study) {
    List<String> labels = new ArrayList<>();
    for (StudyVariant variant : study.variants()) {
      if (variant.sources().size() == 0 || variant.firing().together()) {
        labels.add(variant.label());
        continue;
      }
      String swept = variant.label().isEmpty() ? "" : variant.label() + ", ";
      for (int n = 0; n < variant.sources().size(); n++) {
        labels.add(
            Arrays.stream(variant.sources().position(n))
                .mapToObj(CaseLabels::rounded)
                .collect(Collectors.joining(", ", swept + "source (", ")")));
      }
    }
    return labels;
  }

  private static String rounded(double value) {
    BigDecimal digits = new BigDecimal(value, DIGITS).stripTrailingZeros();
    return digits.scale() < 0 ? digits.toPlainString() : digits.toString();
  }
}
