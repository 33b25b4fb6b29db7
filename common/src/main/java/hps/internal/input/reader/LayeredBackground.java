package hps.internal.input.reader;

import hps.internal.input.formula.AxisCrossings;
import hps.internal.input.formula.Formula;
import hps.internal.input.formula.LevelSet;
import hps.internal.input.formula.LevelSets;
import hps.internal.input.formula.SamplePoints;
import hps.internal.input.formula.SampleValues;
import hps.internal.input.formula.Switch;
import hps.internal.input.model.BoundaryCondition;
import hps.internal.input.model.Domain;
import hps.internal.input.model.Operator;
import hps.internal.input.reader.BoundaryReader.ConditionWithValue;
import hps.internal.input.reader.EquationReader.Scattering;
import hps.internal.input.shape.PointList;
import hps.internal.input.shape.StraightLine;
import hps.internal.input.shape.Vec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.numbers.complex.Complex;
import org.jspecify.annotations.Nullable;

/**
 * Finds whether a plane wave meets flat layers that go on beyond the domain. Their own field then
 * takes its place, since only what ends inside the domain may be left to scatter.
 */
final class LayeredBackground {
  private static final double[] SHARES = {0.013, 0.31, 0.5871, 0.83, 0.991};
  private static final int MOST_LAYERS = 150;
  private static final double SAME = 1e-11;

  private final Operator operator;
  private final Domain domain;
  private final Scattering given;

  /** The one across the layers. */
  private final int axis;

  private LayeredBackground(Operator operator, Scattering given, int axis) {
    this.operator = operator;
    domain = operator.domain();
    this.given = given;
    this.axis = axis;
  }

  /** The given wave, unless there are such layers. */
  static Scattering of(Operator operator, List<ConditionWithValue> rules, Scattering given) {
    Domain domain = operator.domain();
    if (domain.map() != null
        || !domain.hasSides()
        || !operator.mesh().fit()
        || !given.backgroundSquared().isConstant()
        || given.wave().callsJava()) {
      return given;
    }
    return Stream.of(2, 1, 0)
        .filter(axis -> axis < domain.dimension())
        .filter(axis -> axis == 1 || !domain.axisymmetric())
        .map(axis -> new LayeredBackground(operator, given, axis).field(rules))
        .filter(Objects::nonNull)
        .findFirst()
        .orElse(given);
  }

  private static Complex at(Formula formula, double[] point) {
    SampleValues value =
        formula.at(SamplePoints.of(PointList.of(point.length, own -> new double[] {point[own]})));
    return Complex.ofCartesian(value.re()[0], value.im() == null ? 0 : value.im()[0]);
  }

  private static boolean same(Complex a, Complex b, double size) {
    return a.subtract(b).abs() <= SAME * size;
  }

  /** At a share of the domain along each of the other axes. */
  private double[] point(double across, IntToDoubleFunction share) {
    return IntStream.range(0, domain.dimension())
        .mapToDouble(own -> own == axis ? across : coordinate(own, share.applyAsDouble(own)))
        .toArray();
  }

  private double coordinate(int along, double share) {
    return domain.range(along).min() + share * domain.range(along).length();
  }

  /** The coordinate of the lower (0) or the upper (1) side across the layers. */
  private double end(int end) {
    return end == 0 ? domain.range(axis).min() : domain.range(axis).max();
  }

  private IntStream lateralAxes() {
    return IntStream.range(0, domain.dimension()).filter(own -> own != axis);
  }

  private boolean isOpen(int along) {
    return absorbs(along, 0) || absorbs(along, 1);
  }

  /** Points spread over a line or a plane across the layers. */
  private Stream<double[]> spread(double across) {
    return IntStream.range(0, SHARES.length)
        .mapToObj(k -> point(across, own -> SHARES[(k + 2 * own) % SHARES.length]));
  }

  /** Points on its rim: where that absorbs, if it does anywhere. */
  private Stream<double[]> rim(double across) {
    boolean closed = lateralAxes().noneMatch(this::isOpen);
    return lateralAxes()
        .filter(own -> closed || isOpen(own))
        .boxed()
        .flatMap(
            normal ->
                Stream.of(1e-9, 1 - 1e-9)
                    .flatMap(
                        end ->
                            Arrays.stream(SHARES)
                                .mapToObj(
                                    share -> point(across, own -> own == normal ? end : share))));
  }

  private LayerStack.Material material(double[] point) {
    return new LayerStack.Material(
        at(given.wavenumberSquared(), point), at(operator.equation().c11(), point));
  }

  private static boolean same(LayerStack.Material a, LayerStack.Material b) {
    return same(a.wavenumberSquared(), b.wavenumberSquared(), a.wavenumberSquared().abs())
        && same(a.diffusion(), b.diffusion(), a.diffusion().abs());
  }

  private boolean absorbs(int side, int end) {
    return operator.kind(2 * side + end) == BoundaryCondition.Kind.ABSORBING;
  }

  /** The wave's wavenumber along an axis, or null if it is no plane wave. */
  private @Nullable Complex wavenumber(int along) {
    Formula slope = given.wave().derivative(along);
    List<Complex> found =
        Arrays.stream(SHARES)
            .mapToObj(share -> point(coordinate(axis, share), own -> Math.pow(share, 2 + own)))
            .map(point -> at(slope, point).divide(at(given.wave(), point)).multiplyImaginary(-1))
            .toList();
    return found.stream()
            .allMatch(
                own ->
                    same(own, found.get(0), given.backgroundSquared().constantValue().sqrt().abs()))
        ? found.get(0)
        : null;
  }

  private @Nullable Scattering field(List<ConditionWithValue> rules) {
    boolean open = lateralAxes().anyMatch(this::isOpen);
    if (!isOpen(axis)) {
      return null;
    }
    Complex across = wavenumber(axis);
    List<@Nullable Complex> along =
        IntStream.range(0, domain.dimension())
            .mapToObj(own -> own == axis ? Complex.ZERO : wavenumber(own))
            .toList();
    if (across == null
        || along.stream()
            .anyMatch(own -> own == null || Math.abs(across.real()) <= 1e-9 * own.abs())) {
      return null;
    }
    int sign = across.real() > 0 ? 1 : -1;
    int entrance = (1 - sign) / 2;
    int exit = 1 - entrance;
    LayerStack.Material first = uniform(entrance);
    LayerStack.Material last = uniform(exit);
    Complex background = given.backgroundSquared().constantValue();
    if (!absorbs(axis, entrance)
        || first == null
        || last == null
        || !same(first.wavenumberSquared(), background, background.abs())) {
      return null;
    }
    ConditionWithValue wall = absorbs(axis, exit) ? null : mirror(rules, 2 * axis + exit);
    List<LayerStack.Layer> layers = open ? layers(sign) : null;
    if (!open && absorbs(axis, exit) && !same(first, last)) {
      // Between periodic sides or walls, any stack between these half-spaces leaves the rest
      // inside.
      layers =
          Objects.requireNonNullElse(
              layers(sign),
              List.of(
                  new LayerStack.Layer(sign * end(entrance), first),
                  new LayerStack.Layer(sign * coordinate(axis, 0.5), last)));
    }
    if (layers == null
        || (wall == null && (layers.size() == 1 || !absorbs(axis, exit)))
        || !same(layers.get(0).material(), first)) {
      return null;
    }
    LayerStack stack = new LayerStack(axis, sign, along, layers, sign * end(exit));
    double[] start = point(end(entrance), own -> 0);
    return new Scattering(
        stack.field(start, at(given.wave(), start), wall == null ? null : wall.condition()),
        stack.wavenumberSquared(),
        given.wavenumberSquared());
  }

  /** The condition of a side, if it is one homogeneous condition on the total field. */
  private static @Nullable ConditionWithValue mirror(List<ConditionWithValue> rules, int side) {
    return rules.stream()
        .filter(rule -> rule.condition().boundary() == side)
        .findFirst()
        .filter(
            rule ->
                rule.total()
                    && rule.value().isZero()
                    && rule.condition().where() == null
                    && rule.condition().a().isConstant()
                    && rule.condition().b().isConstant())
        .orElse(null);
  }

  /** The one material all along a side, or null. At a wall, that at its ends. */
  private LayerStack.@Nullable Material uniform(int end) {
    double inside = coordinate(axis, end == 0 ? 1e-9 : 1 - 1e-9);
    LayerStack.Material own = material(point(inside, other -> 1e-9));
    return !absorbs(axis, end) || spread(inside).allMatch(point -> same(own, material(point)))
        ? own
        : null;
  }

  /**
   * In the order in which the wave meets them, if the other sides show the same constant layers; or
   * null.
   */
  private @Nullable List<LayerStack.Layer> layers(int sign) {
    List<Double> stops = interfaces().stream().map(place -> sign * place).sorted().toList();
    List<LayerStack.Layer> layers = new ArrayList<>();
    for (int k = 1; k < stops.size(); k++) {
      double from = stops.get(k - 1);
      double width = stops.get(k) - from;
      if (width > 1e-10 * domain.range(axis).length()) {
        List<LayerStack.Material> found =
            Arrays.stream(SHARES)
                .boxed()
                .flatMap(share -> rim(sign * (from + share * width)))
                .map(this::material)
                .toList();
        if (!found.stream().allMatch(own -> same(own, found.get(0)))
            || layers.size() == MOST_LAYERS) {
          return null;
        }
        if (layers.isEmpty() || !same(layers.get(layers.size() - 1).material(), found.get(0))) {
          layers.add(new LayerStack.Layer(from, found.get(0)));
        }
      }
    }
    return layers;
  }

  /** The ends of the domain, and the coordinates between them at which a flat interface may lie. */
  private Set<Double> interfaces() {
    TreeSet<Double> places = new TreeSet<>(List.of(end(0), end(1)));
    Stream<Formula> medium = Stream.of(given.wavenumberSquared(), operator.equation().c11());
    if (domain.dimension() == 3) {
      medium
          .flatMap(formula -> formula.interfaces().stream())
          .filter(state -> AxisCrossings.axisOf(state) == axis)
          .forEach(state -> places.addAll(AxisCrossings.of(state, end(0), end(1))));
      return places;
    }
    double edge = coordinate(1 - axis, 1e-9);
    for (Switch own : medium.flatMap(formula -> Switch.of(formula).stream()).distinct().toList()) {
      LevelSets sets = LevelSets.of(own, domain.bounds().envelope());
      for (LevelSet function : sets.functions().keySet()) {
        function
            .crossings(Vec.of(axis, end(0), edge), Vec.of(axis, end(1), edge))
            .forEach(place -> places.add(place.along(axis)));
      }
      sets.shapes().stream()
          .flatMap(shape -> shape.outline().stream())
          .filter(
              curve ->
                  curve instanceof StraightLine line
                      && line.from().along(axis) == line.to().along(axis))
          .forEach(line -> places.add(line.position(0).along(axis)));
    }
    return places.subSet(end(0), true, end(1), true);
  }
}
