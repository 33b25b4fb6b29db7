package hps.internal.input.reader;

import hps.internal.input.formula.Formula;
import hps.internal.input.formula.LevelSet;
import hps.internal.input.formula.LevelSets;
import hps.internal.input.formula.SamplePoints;
import hps.internal.input.formula.SampleValues;
import hps.internal.input.formula.Switch;
import hps.internal.input.model.BoundaryCondition;
import hps.internal.input.model.Domain;
import hps.internal.input.model.Operator;
import hps.internal.input.model.Rectangle;
import hps.internal.input.model.RectangleSide;
import hps.internal.input.reader.BoundaryReader.ConditionWithValue;
import hps.internal.input.reader.EquationReader.Scattering;
import hps.internal.input.shape.StraightLine;
import hps.internal.input.shape.Vec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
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
  private final Rectangle bounds;
  private final Scattering given;

  /** The one across the layers. */
  private final int axis;

  private LayeredBackground(Operator operator, Scattering given, int axis) {
    this.operator = operator;
    bounds = operator.domain().bounds();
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
    return Stream.of(1, 0)
        .filter(axis -> axis == 1 || !domain.axisymmetric())
        .map(axis -> new LayeredBackground(operator, given, axis).field(rules))
        .filter(Objects::nonNull)
        .findFirst()
        .orElse(given);
  }

  private static Complex at(Formula formula, Vec point) {
    SampleValues value = formula.at(SamplePoints.point(point.x(), point.y()));
    return Complex.ofCartesian(value.re()[0], value.im() == null ? 0 : value.im()[0]);
  }

  private static boolean same(Complex a, Complex b, double size) {
    return a.subtract(b).abs() <= SAME * size;
  }

  private Vec point(double across, double shareAlong) {
    return Vec.of(axis, across, bounds.min(1 - axis) + shareAlong * bounds.length(1 - axis));
  }

  private LayerStack.Material material(Vec point) {
    return new LayerStack.Material(
        at(given.wavenumberSquared(), point), at(operator.equation().c11(), point));
  }

  private static boolean same(LayerStack.Material a, LayerStack.Material b) {
    return same(a.wavenumberSquared(), b.wavenumberSquared(), a.wavenumberSquared().abs())
        && same(a.diffusion(), b.diffusion(), a.diffusion().abs());
  }

  private boolean absorbs(int side, int end) {
    return operator.kind(RectangleSide.of(side, end).index()) == BoundaryCondition.Kind.ABSORBING;
  }

  /** The wave's wavenumber along an axis, or null if it is no plane wave. */
  private @Nullable Complex wavenumber(int along) {
    Formula slope = given.wave().derivative(along);
    List<Complex> found =
        Arrays.stream(SHARES)
            .mapToObj(share -> point(bounds.min(axis) + share * bounds.length(axis), share * share))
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
    boolean open = absorbs(1 - axis, 0) || absorbs(1 - axis, 1);
    if (!absorbs(axis, 0) && !absorbs(axis, 1)) {
      return null;
    }
    Complex across = wavenumber(axis);
    Complex along = wavenumber(1 - axis);
    if (across == null || along == null || Math.abs(across.real()) < 1e-9 * along.abs()) {
      return null;
    }
    int sign = across.real() > 0 ? 1 : -1;
    RectangleSide entrance = RectangleSide.of(axis, (1 - sign) / 2);
    RectangleSide exit = entrance.opposite();
    LayerStack.Material first = uniform(entrance);
    LayerStack.Material last = uniform(exit);
    Complex background = given.backgroundSquared().constantValue();
    if (!absorbs(axis, entrance.end())
        || first == null
        || last == null
        || !same(first.wavenumberSquared(), background, background.abs())) {
      return null;
    }
    ConditionWithValue wall = absorbs(axis, exit.end()) ? null : mirror(rules, exit);
    List<LayerStack.Layer> layers = open ? layers(sign) : null;
    if (!open && absorbs(axis, exit.end()) && !same(first, last)) {
      // Between periodic sides or walls, any stack between these half-spaces leaves the rest
      // inside.
      layers =
          Objects.requireNonNullElse(
              layers(sign),
              List.of(
                  new LayerStack.Layer(sign * bounds.at(entrance), first),
                  new LayerStack.Layer(sign * (bounds.min(axis) + bounds.length(axis) / 2), last)));
    }
    if (layers == null
        || (wall == null && (layers.size() == 1 || !absorbs(axis, exit.end())))
        || !same(layers.get(0).material(), first)) {
      return null;
    }
    LayerStack stack = new LayerStack(axis, sign, along, layers, sign * bounds.at(exit));
    Vec start = point(bounds.at(entrance), 0);
    return new Scattering(
        stack.field(start, at(given.wave(), start), wall == null ? null : wall.condition()),
        stack.wavenumberSquared(),
        given.wavenumberSquared());
  }

  /** The condition of a side, if it is one homogeneous condition on the total field. */
  private static @Nullable ConditionWithValue mirror(
      List<ConditionWithValue> rules, RectangleSide side) {
    return rules.stream()
        .filter(rule -> rule.condition().isOn(side))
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
  private LayerStack.@Nullable Material uniform(RectangleSide side) {
    double inside = bounds.at(side) - side.sign() * 1e-9 * bounds.length(axis);
    LayerStack.Material own = material(point(inside, 1e-9));
    return !absorbs(axis, side.end())
            || Arrays.stream(SHARES).allMatch(share -> same(own, material(point(inside, share))))
        ? own
        : null;
  }

  /**
   * In the order in which the wave meets them, if both of the other sides show the same constant
   * layers; or null.
   */
  private @Nullable List<LayerStack.Layer> layers(int sign) {
    List<Double> stops = interfaces().stream().map(place -> sign * place).sorted().toList();
    List<LayerStack.Layer> layers = new ArrayList<>();
    for (int k = 1; k < stops.size(); k++) {
      double from = stops.get(k - 1);
      double width = stops.get(k) - from;
      if (width > 1e-10 * bounds.length(axis)) {
        List<LayerStack.Material> found =
            Arrays.stream(SHARES)
                .boxed()
                .flatMap(
                    share ->
                        Stream.of(1e-9, 1 - 1e-9)
                            .map(end -> material(point(sign * (from + share * width), end))))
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
    TreeSet<Double> places = new TreeSet<>(List.of(bounds.min(axis), bounds.max(axis)));
    for (Switch own :
        Stream.of(given.wavenumberSquared(), operator.equation().c11())
            .flatMap(formula -> Switch.of(formula).stream())
            .distinct()
            .toList()) {
      LevelSets sets = LevelSets.of(own, bounds.envelope());
      for (LevelSet function : sets.functions().keySet()) {
        function
            .crossings(point(bounds.min(axis), 1e-9), point(bounds.max(axis), 1e-9))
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
    return places.subSet(bounds.min(axis), true, bounds.max(axis), true);
  }
}
