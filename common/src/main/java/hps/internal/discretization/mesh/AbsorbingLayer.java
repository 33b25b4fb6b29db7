package hps.internal.discretization.mesh;

import java.util.ArrayList;
import java.util.List;
import org.apache.commons.numbers.complex.Complex;

/**
 * Lays out the cells beyond an absorbing side: a plain one, which keeps a point source's patch out
 * of the layer, and then a perfectly matched layer of cells whose widths are complex.
 *
 * <p>Each width points at 45 degrees, so that waves and evanescent fields decay alike, and each is
 * a multiple of the depth before it: what a cell is too wide to resolve has died by then. A few
 * cells thus reach the great depth that waves at grazing incidence need.
 */
final class AbsorbingLayer {
  /** The exponent of the decay that the layer is built for. */
  private static final double DECAY = 25;

  private static final int MOST_CELLS = 40;

  private AbsorbingLayer() {}

  /**
   * The widths, from the domain outward.
   *
   * @param plainWidth the width of the first cell
   * @param slowest the least wavenumber along the side
   * @param fastest the greatest
   * @param distance the farthest that a wave travels along the side
   */
  static List<Complex> widths(
      int order, double plainWidth, double slowest, double fastest, double distance) {
    // A reflection comes from the mirror image in the layer's far end, at the complex distance
    // sqrt(distance^2 + 4 depth^2), whose imaginary part is 2 |depth|^2 / distance when far away.
    double needed = Math.max(DECAY / slowest, Math.sqrt(DECAY * distance / (2 * slowest)));
    double growth = Math.max(0.6, order * order / 80.0);
    double resolved = widestResolved(order) / fastest;
    List<Complex> widths = new ArrayList<>(List.of(Complex.ofCartesian(plainWidth, 0)));
    for (double depth = 0; depth < needed && widths.size() < MOST_CELLS; ) {
      double width = Math.min(Math.max(resolved, growth * depth), growth * (depth + plainWidth));
      widths.add(Complex.ofPolar(width, Math.PI / 4));
      depth += width;
    }
    return widths;
  }

  /**
   * The wavenumber times width at which a cell reflects about 1e-11. Gauss collocation crosses a
   * cell as the (q, q) Pade approximant of the exponential does, whose error is known.
   */
  private static double widestResolved(int order) {
    double logConstant = -Math.log(2 * order + 1.0);
    for (int k = order + 1; k <= 2 * order; k++) {
      logConstant -= 2 * Math.log(k);
    }
    return Math.exp((Math.log(1e-11) - logConstant) / (2 * order + 1));
  }
}
