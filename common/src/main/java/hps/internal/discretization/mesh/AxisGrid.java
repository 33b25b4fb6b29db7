package hps.internal.discretization.mesh;

import hps.internal.discretization.geometry.AxisInterval;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.apache.commons.numbers.complex.Complex;

/**
 * The base lattice along one axis: the domain's cells, between those beyond its absorbing sides.
 */
public final class AxisGrid implements Serializable {
  private static final long serialVersionUID = 1L;

  private final double[] lines;

  /** Kept apart from the lines, so that equal cells are equal to the last bit. */
  private final double[] widths;

  /** For each end, the widths of the cells beyond it, from the domain outward. */
  private final Complex[][] beyond;

  private final boolean periodic;

  private AxisGrid(double[] lines, double[] widths, Complex[][] beyond, boolean periodic) {
    this.lines = lines;
    this.widths = widths;
    this.beyond = beyond;
    this.periodic = periodic;
  }

  /**
   * Divides the stretches between ascending stops into cells.
   *
   * @param atLeast whether cells must be no wider than {@code count} even ones, not just near that
   */
  public static AxisGrid dividing(
      List<Double> stops, int count, boolean atLeast, boolean periodic) {
    double length = stops.get(stops.size() - 1) - stops.get(0);
    // A leaf cannot share an edge with itself.
    int wanted = periodic ? Math.max(2, count) : count;
    List<Double> lines = new ArrayList<>();
    List<Double> widths = new ArrayList<>();
    for (int k = 0; k + 1 < stops.size(); k++) {
      double stretch = stops.get(k + 1) - stops.get(k);
      double share = wanted * stretch / length;
      long cells = Math.max(1, atLeast ? (long) Math.ceil(share - 1e-9) : Math.round(share));
      for (int n = 0; n < cells; n++) {
        lines.add(stops.get(k) + stretch * n / (double) cells);
        widths.add(stretch / (double) cells);
      }
    }
    lines.add(stops.get(stops.size() - 1));
    return of(lines, widths, List.of(List.of(), List.of()), periodic);
  }

  /**
   * The axis grid that has these {@link #lines}, {@link #widths} and cells {@link #beyond} each
   * end.
   */
  public static AxisGrid of(
      List<Double> lines, List<Double> widths, List<List<Complex>> beyond, boolean periodic) {
    return new AxisGrid(
        lines.stream().mapToDouble(x -> x).toArray(),
        widths.stream().mapToDouble(x -> x).toArray(),
        beyond.stream().map(end -> end.toArray(Complex[]::new)).toArray(Complex[][]::new),
        periodic);
  }

  public List<Double> lines() {
    return Arrays.stream(lines).boxed().toList();
  }

  public List<Double> widths() {
    return Arrays.stream(widths).boxed().toList();
  }

  public List<Complex> beyond(int end) {
    return List.of(beyond[end]);
  }

  public AxisGrid withBeyond(int end, List<Complex> cellWidths) {
    Complex[][] both = beyond.clone();
    both[end] = cellWidths.toArray(Complex[]::new);
    return new AxisGrid(lines, widths, both, periodic);
  }

  /** Whether a base cell of the domain is wide enough for rounding to spare its halves. */
  public boolean canHalve(long base) {
    return widths[(int) base - padding(0)] > 1e-8 * (lines[inside()] - lines[0]);
  }

  /** With some base cells of the domain cut in two. */
  AxisGrid withHalved(Set<Long> cells) {
    List<Double> moreLines = new ArrayList<>();
    List<Double> moreWidths = new ArrayList<>();
    for (int k = 0; k < inside(); k++) {
      int parts = cells.contains((long) k + padding(0)) ? 2 : 1;
      for (int part = 0; part < parts; part++) {
        moreLines.add(lines[k] + part * widths[k] / 2);
        moreWidths.add(widths[k] / parts);
      }
    }
    moreLines.add(lines[inside()]);
    return of(moreLines, moreWidths, List.of(beyond(0), beyond(1)), periodic);
  }

  AxisGrid withoutSurroundings() {
    return new AxisGrid(lines, widths, new Complex[2][0], false);
  }

  public boolean isPeriodic() {
    return periodic;
  }

  /** The number of cells beyond an end. */
  public int padding(int end) {
    return beyond[end].length;
  }

  /** The number of cells in the domain. */
  public int inside() {
    return widths.length;
  }

  /** The number of cells, with those beyond both ends. */
  public int count() {
    return padding(0) + inside() + padding(1);
  }

  boolean isInside(long base) {
    return base >= padding(0) && base < padding(0) + inside();
  }

  /** The parameter at one end of the domain. */
  double end(int end) {
    return lines[end * inside()];
  }

  /** The parameter at the lower side of a base cell of the domain, or at the end after the last. */
  double start(long base) {
    return lines[(int) base - padding(0)];
  }

  double widest() {
    return Arrays.stream(widths).max().orElseThrow();
  }

  /** The base cell of the domain that is nearest to a parameter. */
  public int cellAt(double parameter) {
    int found = Arrays.binarySearch(lines, parameter);
    return padding(0) + Math.max(0, Math.min(inside() - 1, found >= 0 ? found : -found - 2));
  }

  /**
   * The parameter at a reference coordinate of a base cell; for one beyond the domain, just inside
   * that.
   */
  double witness(long base, double reference) {
    int end = base < padding(0) ? 0 : 1;
    return isInside(base)
        ? span(0, base).parameters(reference)[0]
        : end(end) - (2 * end - 1) * 1e-7 * endWidth(end);
  }

  double endWidth(int end) {
    return widths[end == 0 ? 0 : widths.length - 1];
  }

  public AxisInterval span(int level, long index) {
    int base = (int) (index >> level) - padding(0);
    double half = Math.scalb(0.5, -level);
    double middle = (2 * (index & ((1L << level) - 1)) + 1) * half;
    if (base >= 0 && base < inside()) {
      return AxisInterval.inside(lines[base] + widths[base] * middle, widths[base] * half);
    }
    int end = base < 0 ? 0 : 1;
    int steps = base < 0 ? -1 - base : base - inside();
    Complex width = beyond[end][steps];
    Complex depth = width.multiply(end == 0 ? 1 - middle : middle);
    for (int k = 0; k < steps; k++) {
      depth = depth.add(beyond[end][k]);
    }
    int sign = 2 * end - 1;
    return new AxisInterval(lines[end * inside()], 0, sign, depth, width.multiply(sign * half));
  }

  /** A parameter's position in cells of the deepest level, or -1 if it is outside the domain. */
  long position(double parameter) {
    double slack = 1e-13 * (Math.abs(lines[0]) + Math.abs(lines[inside()]));
    if (!(parameter >= lines[0] - 100 * slack && parameter <= lines[inside()] + 100 * slack)) {
      return -1;
    }
    int base = cellAt(parameter) - padding(0);
    double offset = parameter - lines[base];
    double fraction =
        offset <= slack ? 0 : offset >= widths[base] - slack ? 1 : offset / widths[base];
    return ((long) (base + padding(0)) << Cell.FINEST)
        + Math.round(Math.scalb(fraction, Cell.FINEST));
  }

  /** The base index of the line nearest to a parameter. */
  int line(double parameter) {
    double inRange = Math.max(lines[0], Math.min(lines[inside()], parameter));
    return (int) Math.round(Math.scalb((double) position(inRange), -Cell.FINEST));
  }
}
