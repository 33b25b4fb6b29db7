package hps.internal.runtime.picture;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * Round values along an axis.
 *
 * @param exponent the power of ten that the labels leave out
 */
record Ticks(List<Tick> marks, int exponent) {
  private static final int[] ROUND_STEPS = {1, 2, 5};
  private static final int MOST_MARKS = 9;

  /** A label, at a fraction of the way from the low end to the high. */
  record Tick(double fraction, String label) {}

  /** As many as fit in a length, given the room that a label needs. */
  static Ticks fitting(double low, double high, double length, ToDoubleFunction<String> room) {
    Ticks crowded = new Ticks(List.of(), 0);
    for (int power = (int) Math.floor(Math.log10(high - low)) - 1; ; power++) {
      for (int digit : ROUND_STEPS) {
        BigDecimal step = BigDecimal.valueOf(digit, -power);
        Ticks ticks = every(step, low, high);
        if (ticks.marks.isEmpty()) {
          return new Ticks(crowded.marks.stream().limit(1).toList(), crowded.exponent);
        }
        double spacing = length * step.doubleValue() / (high - low);
        if (ticks.marks.size() <= MOST_MARKS && ticks.most(room) <= spacing) {
          return ticks;
        }
        crowded = ticks;
      }
    }
  }

  private static Ticks every(BigDecimal step, double low, double high) {
    int magnitude = (int) Math.floor(Math.log10(Math.max(Math.abs(low), Math.abs(high))));
    int exponent = magnitude < -2 || step.scale() < -4 ? magnitude : 0;
    List<Tick> marks = new ArrayList<>();
    long last = (long) Math.floor(high / step.doubleValue() + 1e-6);
    for (long k = (long) Math.ceil(low / step.doubleValue() - 1e-6); k <= last; k++) {
      BigDecimal value = step.multiply(BigDecimal.valueOf(k));
      String label = value.scaleByPowerOfTen(-exponent).toPlainString().replace('-', '−');
      marks.add(new Tick((value.doubleValue() - low) / (high - low), label));
    }
    return new Ticks(marks, exponent);
  }

  /** The greatest measure of any label. */
  double most(ToDoubleFunction<String> measure) {
    return marks.stream().map(Tick::label).mapToDouble(measure).max().orElse(0);
  }

  /** The axis's name, with the power of ten if there is one. */
  String title(String name) {
    if (exponent == 0) {
      return name;
    }
    StringBuilder title = new StringBuilder(name).append("  (×10").append(exponent < 0 ? "⁻" : "");
    Integer.toString(Math.abs(exponent))
        .chars()
        .forEach(digit -> title.append("⁰¹²³⁴⁵⁶⁷⁸⁹".charAt(digit - '0')));
    return title.append(')').toString();
  }
}
