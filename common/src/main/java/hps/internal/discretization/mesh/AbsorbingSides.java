package hps.internal.discretization.mesh;

import hps.internal.discretization.geometry.Chart;
import hps.internal.discretization.geometry.ElementMap;
import hps.internal.discretization.geometry.MappedChart;
import hps.internal.input.model.BoundaryCondition;
import hps.internal.input.model.Equation;
import hps.internal.input.model.Operator;
import hps.internal.input.model.RectangleSide;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.numbers.complex.Complex;

/**
 * Chooses the layer beyond an absorbing boundary from the medium on it, and refuses what no layer
 * suits.
 */
final class AbsorbingSides {
  /** Between walls or periodic sides a wave may graze for this many lengths of the domain. */
  private static final double GUIDED = 30;

  private final Operator operator;
  private final Chart chart;
  private final double diameter;

  /** For a domain of this width and height in the plane. */
  AbsorbingSides(Operator operator, Chart chart, double width, double height) {
    this.operator = operator;
    this.chart = chart;
    diameter = Math.hypot(width, height);
  }

  AxisGrid withLayer(AxisGrid across, AxisGrid along, RectangleSide side) {
    CoefficientBounds edge = CoefficientBounds.ofSide(operator, chart, side);
    if (edge.wavenumber().getCount() == 0) {
      return across;
    }
    refuseIfUnsuited(side.index(), edge);
    if (chart instanceof MappedChart mapped) {
      mapped.continueBeyond(side, operator.origins().of(operator.domain().key(side.index())));
    }
    int axis = side.axis();
    double normal = across.endWidth(side.end()) * edge.speed(axis).getAverage();
    double tangential =
        operator.domain().bounds().length(1 - axis)
            / along.inside()
            * edge.speed(1 - axis).getAverage();
    double plain =
        Math.max(
            normal,
            Math.min(
                tangential, operator.mesh().order() / (3 * edge.decayOrWavenumber().getMax())));
    boolean guided =
        IntStream.range(0, 2)
            .noneMatch(
                end ->
                    operator.kind(RectangleSide.of(side.along(), end).index())
                        == BoundaryCondition.Kind.ABSORBING);
    return across.withBeyond(side.end(), widths(edge, plain, guided));
  }

  /**
   * The widths beyond a curved boundary, from the domain outward.
   *
   * @param cells those that touch the boundary
   * @param longest the length of its longest edge
   */
  List<Complex> beyond(int boundary, List<ElementMap> cells, double longest) {
    CoefficientBounds edge = CoefficientBounds.ofCells(operator, cells);
    refuseIfUnsuited(boundary, edge);
    boolean guided =
        operator.conditions().stream()
            .anyMatch(
                own ->
                    own.boundary() >= operator.domain().firstOuter()
                        && own.kind() == BoundaryCondition.Kind.ROBIN);
    return widths(
        edge,
        Math.min(longest, operator.mesh().order() / edge.decayOrWavenumber().getMax()),
        guided);
  }

  private void refuseIfUnsuited(int boundary, CoefficientBounds edge) {
    String key = operator.domain().key(boundary);
    if (edge.decayOrWavenumber().getMax() == 0) {
      throw operator.refuse(
          key,
          "an absorbing side needs a wavenumber (or c) that is not zero there; use a dirichlet, neumann or robin condition");
    }
    Equation equation = operator.equation();
    if (!equation.c12().isZero() || !equation.c1().isZero() || !equation.c2().isZero()) {
      throw operator.refuse(
          key,
          "an absorbing layer can amplify waves when c12, c1 or c2 is present; use a robin condition");
    }
  }

  private List<Complex> widths(CoefficientBounds edge, double plain, boolean guided) {
    double fastest = edge.decayOrWavenumber().getMax();
    return AbsorbingLayer.widths(
        operator.mesh().order(),
        plain,
        Math.max(edge.decayOrWavenumber().getMin(), fastest / 30),
        fastest,
        (guided ? GUIDED : 1) * diameter);
  }
}
