package hps.internal.discretization.space;

import hps.error.BadInputException;
import hps.internal.discretization.geometry.Projection;
import hps.internal.discretization.mesh.AxisGrid;
import hps.internal.elimination.contract.MapKind;
import hps.internal.input.format.GridChecks;
import hps.internal.input.formula.Formula;
import hps.internal.input.formula.SamplePoints;
import hps.internal.input.formula.SampledGrid;
import hps.internal.input.model.BoundaryCondition;
import hps.internal.input.model.Domain;
import hps.internal.input.model.Equation;
import hps.internal.input.model.MeshRequest;
import hps.internal.input.model.Operator;
import hps.internal.numerics.dense.Matrix;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.numbers.complex.Complex;

/** Makes the lattice that an operator in space asks for. */
public final class SpaceMesher {
  private static final double MOST_LEAVES = 1e8;

  /**
   * An absorbing layer is one leaf, whose complex width is so many radians of the wave for each
   * node. A wider one would not resolve a wave that meets it head on, and a thinner one would let
   * an oblique wave reach its end.
   */
  private static final double LAYER_PHASE = 1.55;

  /** At a right angle it would damp waves best, and evanescent fields not at all. */
  private static final double LAYER_ANGLE = Math.toRadians(72);

  private final Operator operator;
  private final Domain domain;
  private final Equation equation;

  private SpaceMesher(Operator operator) {
    this.operator = operator;
    domain = operator.domain();
    equation = operator.equation();
  }

  /**
   * With DtN maps, on a lattice that also follows the flat interfaces of some loads. Refuses what
   * it cannot solve.
   */
  public static SpaceDiscretization discretize(Operator operator, List<Formula> loads) {

    return new SpaceMesher(operator).run(new FlatInterfaces(operator, loads));
  }

  private SpaceDiscretization run(FlatInterfaces interfaces) {
    SamplePoints sites = domain.samples();
    BrickCoefficients.requireElliptic(operator, sites);
    double[] counts = IntStream.range(0, 3).mapToDouble(this::count).toArray();
    if (counts[0] * counts[1] * counts[2] > MOST_LEAVES) {
      throw operator.refuse(
          "mesh",
          String.format(
              Locale.ROOT,
              "this takes %.0f x %.0f x %.0f leaves, and the limit is %.0e; check the units of the domain and of the wavenumber or velocity",
              counts[0],
              counts[1],
              counts[2],
              MOST_LEAVES));
    }
    List<AxisGrid> axes =
        IntStream.range(0, 3)
            .mapToObj(axis -> axis(axis, (int) counts[axis], interfaces.stops(axis)))
            .toList();
    double diffusion =
        equation.diffusion() == null ? 1 : mean(Projection.sample(equation.diffusion(), sites));
    return new SpaceDiscretization(
        operator,
        axes,
        operator.mesh().order(),
        MapKind.DTN,
        wavenumbers(0, sites, true).getAverage(),
        diffusion,
        interfaces.warnings());
  }

  private static double mean(Matrix values) {
    return IntStream.range(0, values.size()).mapToDouble(values::abs).average().orElseThrow();
  }

  /** Along an axis: of waves alone, with zeros where there are none, or of decay too. */
  private DoubleSummaryStatistics wavenumbers(int axis, SamplePoints sites, boolean onlyWaves) {
    return wavenumbers(squaredDecay(axis), sites, onlyWaves);
  }

  private Formula squaredDecay(int axis) {
    return equation.c().over(equation.second(axis, axis));
  }

  /**
   * Of waves along an axis, in the whole domain. The domain's samples alone would miss a thin slow
   * layer of a cube.
   */
  private DoubleSummaryStatistics wavenumberRange(int axis) {
    Formula ratio = squaredDecay(axis);
    DoubleSummaryStatistics range = wavenumbers(ratio, domain.samples(), true);
    for (SampledGrid cube : ratio.grids()) {
      try {
        if (ratio.readsInPlace(cube)) {
          range.combine(
              wavenumbers(
                  ratio,
                  SamplePoints.of(
                      GridChecks.extremes(
                          cube, corner(Domain.AxisRange::min), corner(Domain.AxisRange::max))),
                  true));
        } else {
          GridChecks.Range values = GridChecks.range(cube);
          for (double value : new double[] {values.min(), values.max()}) {
            range.combine(wavenumbers(ratio.withUniform(cube, value), domain.samples(), true));
          }
        }
      } catch (BadInputException notFinite) {
        // No leaf need read the formula at such a value; one that does refuses it.
      }
    }
    return range;
  }

  private double[] corner(ToDoubleFunction<Domain.AxisRange> end) {
    return IntStream.range(0, 3).mapToObj(domain::range).mapToDouble(end).toArray();
  }

  private static DoubleSummaryStatistics wavenumbers(
      Formula squaredDecay, SamplePoints sites, boolean onlyWaves) {
    Matrix ratio = Projection.sample(squaredDecay, sites);
    return IntStream.range(0, ratio.size())
        .mapToDouble(k -> onlyWaves && ratio.re(k) >= 0 ? 0 : Math.sqrt(ratio.abs(k)))
        .summaryStatistics();
  }

  private double count(int axis) {
    MeshRequest request = operator.mesh();
    if (request.leaves(axis) > 0) {
      return request.leaves(axis);
    }
    double fastest = wavenumberRange(axis).getMax();
    if (fastest == 0) {
      throw operator.refuse(
          "mesh.points_per_wavelength", "this equation has no waves; give mesh.leaves instead");
    }
    return Math.max(
        1,
        Math.ceil(
            fastest
                    * domain.range(axis).length()
                    * request.pointsPerWavelength()
                    / (2 * Math.PI * request.order())
                - 1e-9));
  }

  private AxisGrid axis(int axis, int count, List<Double> stops) {
    AxisGrid grid =
        AxisGrid.dividing(
            stops, count, true, operator.kind(2 * axis) == BoundaryCondition.Kind.PERIODIC);
    for (int end = 0; end < 2; end++) {
      if (operator.kind(2 * axis + end) == BoundaryCondition.Kind.ABSORBING) {
        grid = grid.withBeyond(end, List.of(layerWidth(2 * axis + end)));
      }
    }
    return grid;
  }

  private Complex layerWidth(int side) {
    DoubleSummaryStatistics along = wavenumbers(side / 2, domain.samplesOn(side), false);
    if (along.getMax() == 0) {
      throw operator.refuse(
          domain.key(side),
          "an absorbing side needs a wavenumber (or c) that is not zero there; use a dirichlet, neumann or robin condition");
    }
    if (IntStream.range(0, 3)
        .anyMatch(
            axis ->
                !equation.first(axis).isZero()
                    || !equation.second(axis, (axis + 1) % 3).isZero())) {
      throw operator.refuse(
          domain.key(side),
          "an absorbing layer can amplify waves when mixed or first derivatives are present; use a robin condition");
    }
    // The short waves suffer more from a layer that is too wide than the long ones from one too
    // thin.
    double typical =
        along.getMax() * Math.pow(Math.max(along.getMin() / along.getMax(), 0.03), 0.25);
    boolean waves = wavenumbers(side / 2, domain.samplesOn(side), true).getMax() > 0;
    return Complex.ofPolar(
        LAYER_PHASE * operator.mesh().order() / typical,
        waves ? LAYER_ANGLE : Math.PI / 2 - LAYER_ANGLE);
  }

  /**
   * Along each axis, in the widest leaf and at the greatest wavenumber, and in the narrowest at the
   * least; empty without waves.
   */
  public static DoubleSummaryStatistics pointsPerWavelength(SpaceDiscretization d) {
    DoubleSummaryStatistics density = new DoubleSummaryStatistics();
    for (int axis = 0; axis < 3; axis++) {
      DoubleSummaryStatistics along = new SpaceMesher(d.operator()).wavenumberRange(axis);
      List<Double> widths = d.axes().get(axis).widths();
      DoubleStream.of(
              along.getMax() * Collections.max(widths), along.getMin() * Collections.min(widths))
          .filter(phase -> phase > 0)
          .forEach(phase -> density.accept(2 * Math.PI * d.order() / phase));
    }
    return density;
  }
}
