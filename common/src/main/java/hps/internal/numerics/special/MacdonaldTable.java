package hps.internal.numerics.special;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.DoubleStream;
import org.apache.commons.numbers.complex.Complex;
import org.jspecify.annotations.Nullable;

/**
 * K0 and K1 by Taylor series about the points of a lattice, each made when it is first needed. A
 * point source takes some tens of thousands of values, and this is several times quicker.
 */
final class MacdonaldTable {
  private static final int PER_UNIT = 8;

  /** The table covers sizes between these. */
  private static final int NEAREST = 1;

  private static final int FARTHEST = 48;

  /** The lattice points to the left of the imaginary axis. */
  private static final int LEFT = 6 * PER_UNIT;

  private static final int RADIUS = FARTHEST * PER_UNIT;

  /** The real and imaginary parts of K0's coefficients, from the highest down. */
  @SuppressWarnings("ArrayRecordComponent")
  private record TaylorSeries(double[] terms) {}

  /**
   * For the lower half-plane. Threads may race: an entry's field is final, and its value unique.
   */
  private static final @Nullable TaylorSeries[] SERIES =
      new TaylorSeries[(LEFT + RADIUS + 1) * (RADIUS + 1)];

  private MacdonaldTable() {}

  static void k01(double re, double im, double[] out) {
    double squared = re * re + im * im;
    if (!(squared > NEAREST * NEAREST && squared < FARTHEST * FARTHEST && re * PER_UNIT > -LEFT)) {
      Macdonald.k01(re, im, out);
      return;
    }
    int i = (int) (re * PER_UNIT + LEFT + 0.5) - LEFT;
    int j = (int) (Math.abs(im) * PER_UNIT + 0.5);
    int index = (i + LEFT) * (RADIUS + 1) + j;
    TaylorSeries series = SERIES[index];
    if (series == null) {
      series = about(Complex.ofCartesian((double) i / PER_UNIT, (double) -j / PER_UNIT));
      SERIES[index] = series;
    }
    double x = re - (double) i / PER_UNIT;
    double y = (double) j / PER_UNIT - Math.abs(im);
    double[] terms = series.terms;
    double valueRe = 0;
    double valueIm = 0;
    double slopeRe = 0;
    double slopeIm = 0;
    for (int k = 0; k < terms.length; k += 2) {
      double next = slopeRe * x + (valueRe - slopeIm * y);
      slopeIm = slopeRe * y + (valueIm + slopeIm * x);
      slopeRe = next;
      next = valueRe * x + (terms[k] - valueIm * y);
      valueIm = valueRe * y + (terms[k + 1] + valueIm * x);
      valueRe = next;
    }
    double sign = im > 0 ? -1 : 1;
    out[0] = valueRe;
    out[1] = sign * valueIm;
    out[2] = -slopeRe;
    out[3] = -sign * slopeIm;
  }

  /** From the equation z K'' + K' = z K. */
  private static TaylorSeries about(Complex z) {
    double[] first = new double[4];
    Macdonald.k01(z.real(), z.imag(), first);
    List<Complex> terms =
        new ArrayList<>(
            List.of(
                Complex.ZERO,
                Complex.ofCartesian(first[0], first[1]),
                Complex.ofCartesian(-first[2], -first[3])));
    double reach = Math.sqrt(0.5) / PER_UNIT;
    for (int n = 0;
        n < 6 || (n + 1) * terms.get(n + 2).abs() * Math.pow(reach, n) > 1e-16 * terms.get(1).abs();
        n++) {
      terms.add(
          terms
              .get(n + 1)
              .multiply(z)
              .add(terms.get(n))
              .subtract(terms.get(n + 2).multiply((n + 1.0) * (n + 1)))
              .divide(z.multiply((n + 1.0) * (n + 2))));
    }
    Collections.reverse(terms);
    return new TaylorSeries(
        terms.subList(0, terms.size() - 1).stream()
            .flatMapToDouble(term -> DoubleStream.of(term.real(), term.imag()))
            .toArray());
  }
}
