package hps.internal.discretization.field;

import hps.internal.discretization.geometry.AxisInterval;
import hps.internal.discretization.spectral.Gauss;
import hps.internal.discretization.spectral.Quadrature;
import hps.internal.elimination.contract.LeafId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Divides a leaf in space for an integral near point sources, and gives the parts their rules. The
 * leaf is cut through each source. A part with one at a corner is divided into Duffy's pyramids,
 * whose Jacobian cancels 1/r and 1/r^2. Without sources it halves, and takes Gauss's rule.
 *
 * @param sources in the leaf's reference coordinates, perhaps outside it
 * @param lengths of the leaf along each axis, in any unit
 */
@SuppressWarnings("ArrayRecordComponent")
record SourceQuadrature(List<double[]> sources, double[] lengths) {
  /** A source this near to a part's side, for the part's width, is taken to lie on it. */
  private static final double SLACK = 1e-7;

  /** A tensor grid of Gauss nodes, and the factor of the weights that those have on [-1, 1]. */
  record ScaledGrid(List<double[]> lines, double share) {}

  static SourceQuadrature of(LeafGeometry geometry, LeafId leaf, List<double[]> sources) {
    int axes = geometry.discretization().dimension();
    double[] lengths = new double[axes];
    Arrays.fill(lengths, 1);
    if (!sources.isEmpty()) {
      List<double[]> ends =
          geometry.grid(leaf, Collections.nCopies(axes, new double[] {-1, 1})).positions();
      Arrays.setAll(lengths, axis -> ends.get(axis)[1] - ends.get(axis)[0]);
    }
    return new SourceQuadrature(sources, lengths);
  }

  /**
   * Cut through the point nearest to a source; or, if that is a corner, halved along its long axes.
   */
  List<List<AxisInterval>> split(List<AxisInterval> part) {
    double longest = longest(part);
    double[] source =
        sources.stream()
            .filter(own -> distance(part, own) < longest)
            .filter(own -> axes(part).anyMatch(axis -> isBetween(part.get(axis), own[axis])))
            .min(Comparator.comparingDouble(own -> distance(part, own)))
            .orElse(null);
    List<List<AxisInterval>> parts = List.of(List.of());
    for (int axis = 0; axis < part.size(); axis++) {
      AxisInterval span = part.get(axis);
      boolean cut =
          source == null
              ? span.half() * lengths[axis] > longest / Math.sqrt(2)
              : isBetween(span, source[axis]);
      List<AxisInterval> pieces =
          !cut
              ? List.of(span)
              : source == null
                  ? List.of(span.part(1, 0), span.part(1, 1))
                  : List.of(
                      between(span.centre() - span.half(), source[axis]),
                      between(source[axis], span.centre() + span.half()));
      List<List<AxisInterval>> earlier = parts;
      parts =
          pieces.stream()
              .flatMap(
                  piece ->
                      earlier.stream()
                          .map(own -> Stream.concat(own.stream(), Stream.of(piece)).toList()))
              .toList();
    }
    return parts;
  }

  /** The source at one of its corners, or null. */
  double @Nullable [] apex(List<AxisInterval> part) {
    return sources.stream()
        .filter(own -> distance(part, own) <= SLACK * longest(part))
        .filter(own -> axes(part).noneMatch(axis -> isBetween(part.get(axis), own[axis])))
        .findFirst()
        .orElse(null);
  }

  /** A rule with so many nodes in each direction. */
  List<ScaledGrid> rule(List<AxisInterval> part, int count) {
    double[] apex = apex(part);
    if (apex == null) {
      return List.of(gauss(part, count));
    }
    // Each pyramid has a far side for its base, and is a stack of smaller copies of that side.
    Quadrature radial = Gauss.rule(count);
    List<ScaledGrid> slices = new ArrayList<>();
    for (int across : axes(part).toArray()) {
      for (int k = 0; k < count; k++) {
        double height = (1 + radial.nodes()[k]) / 2;
        List<AxisInterval> slice = new ArrayList<>();
        for (int axis = 0; axis < part.size(); axis++) {
          AxisInterval span = part.get(axis);
          double half = Math.copySign(span.half(), span.centre() - apex[axis]);
          double near = span.centre() - half;
          double far = near + 2 * half * height;
          slice.add(between(axis == across ? far : near, far));
        }
        ScaledGrid grid = gauss(slice, count);
        // The rule of one node has the weight 2.
        slices.add(
            new ScaledGrid(
                grid.lines, grid.share * part.get(across).half() * radial.weights()[k] / 2));
      }
    }
    return slices;
  }

  static ScaledGrid gauss(List<AxisInterval> part, int count) {
    return new ScaledGrid(
        part.stream()
            .map(own -> own.parameters(Gauss.rule(own.half() == 0 ? 1 : count).nodes()))
            .toList(),
        axes(part).mapToDouble(axis -> part.get(axis).half()).reduce(1, (a, b) -> a * b));
  }

  /** Those on which it has a length. */
  private static IntStream axes(List<AxisInterval> part) {
    return IntStream.range(0, part.size()).filter(axis -> part.get(axis).half() > 0);
  }

  private double longest(List<AxisInterval> part) {
    return axes(part)
        .mapToDouble(axis -> part.get(axis).half() * lengths[axis])
        .max()
        .orElseThrow();
  }

  /** The greatest along any axis. */
  private double distance(List<AxisInterval> part, double[] point) {
    return IntStream.range(0, part.size())
        .mapToDouble(
            axis ->
                (Math.abs(point[axis] - part.get(axis).centre()) - part.get(axis).half())
                    * lengths[axis])
        .reduce(0, Math::max);
  }

  private static boolean isBetween(AxisInterval span, double coordinate) {
    // The last term is for the rounding of a narrow part's ends.
    return Math.abs(coordinate - span.centre()) < span.half() * (1 - SLACK) - 1e-14;
  }

  private static AxisInterval between(double one, double other) {
    return AxisInterval.inside((one + other) / 2, Math.abs(other - one) / 2);
  }
}
