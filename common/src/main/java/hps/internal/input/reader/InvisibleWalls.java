package hps.internal.input.reader;

import hps.internal.input.formula.Formula;
import hps.internal.input.formula.SamplePoints;
import hps.internal.input.gmsh.ElementMesh;
import hps.internal.input.model.BoundaryCondition;
import hps.internal.input.model.Domain;
import hps.internal.input.model.Operator;
import hps.internal.input.model.Rectangle;
import hps.internal.input.model.RectangleSide;
import hps.internal.input.reader.BoundaryReader.ConditionWithValue;
import hps.internal.input.shape.Curve;
import hps.internal.input.shape.CurvePoint;
import hps.internal.input.shape.StraightLine;
import hps.internal.input.shape.Vec;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Warns of a wall that an incident wave passes through, because its condition holds for the
 * scattered field.
 */
final class InvisibleWalls {
  private static final int SAMPLES = 16;
  private static final int MOST_POINTS = 256;

  private InvisibleWalls() {}

  static void warn(
      Operator operator, List<ConditionWithValue> rules, Formula wave, InputWarnings warnings) {
    Domain domain = operator.domain();
    // With no absorbing side, the outer walls stand in for one.
    boolean open =
        rules.stream()
            .anyMatch(
                rule ->
                    rule.condition().kind() == BoundaryCondition.Kind.ABSORBING
                        || !(rule.condition().a().isZero() || rule.condition().b().isZero()));
    for (ConditionWithValue rule : rules) {
      BoundaryCondition own = rule.condition();
      boolean obstacle = own.boundary() >= 4 && own.boundary() < domain.firstOuter();
      if (own.kind() == BoundaryCondition.Kind.ROBIN
          && !rule.total()
          && rule.value().isZero()
          && (own.a().isZero() || own.b().isZero())
          && (open || obstacle)
          && wouldScatter(
              rule,
              wave,
              domain.dimension() == 3
                  ? domain.samplesOn(own.boundary())
                  : sites(points(domain, own.boundary())))) {
        String kind = own.a().isZero() ? "neumann" : "dirichlet";
        warnings.add(
            operator.origins().of(domain.key(own.boundary())),
            "%s: 0 holds for the scattered field, so the incident wave passes through this wall as if it were not there; for a wall that scatters, write {total: {%s: 0}}"
                .formatted(kind, kind));
      }
    }
  }

  private static SamplePoints sites(List<CurvePoint> points) {
    List<Vec> normals = points.stream().map(at -> at.tangent().unit().turned()).toList();
    return SamplePoints.onBoundary(
        points.stream().mapToDouble(at -> at.position().x()).toArray(),
        points.stream().mapToDouble(at -> at.position().y()).toArray(),
        normals.stream().mapToDouble(Vec::x).toArray(),
        normals.stream().mapToDouble(Vec::y).toArray());
  }

  private static boolean wouldScatter(ConditionWithValue rule, Formula wave, SamplePoints sites) {
    double size =
        rule.condition().a().isZero()
            ? MediumChecks.largest(wave.derivative(0).at(sites))
                + MediumChecks.largest(wave.derivative(1).at(sites))
            : 1;
    return MediumChecks.largest(rule.appliedTo(wave).at(sites)) > 1e-8 * size;
  }

  /** Some points of a boundary, with its tangents. */
  private static List<CurvePoint> points(Domain domain, int boundary) {
    ElementMesh file = domain.elements();
    if (file != null) {
      return ofPhysicalCurve(file, boundary - domain.firstOuter());
    }
    int shape = boundary - 4 - domain.removed().size();
    List<Curve> curves =
        shape >= 0
            ? domain.shapes().get(shape).outline()
            : sides(boundary < 4 ? domain.bounds() : domain.removed().get(boundary - 4));
    Stream<CurvePoint> all =
        curves.stream()
            .limit(MOST_POINTS)
            .flatMap(
                curve ->
                    IntStream.range(0, SAMPLES)
                        .mapToObj(k -> curve.at(curve.length() * (k + 0.4871) / SAMPLES)));
    if (shape >= 0 && domain.map() != null) {
      return all.toList();
    }
    double step = 1e-8 * domain.bounds().envelope().getDiameter();
    return all.filter(
            at ->
                Set.of(Domain.INSIDE, boundary)
                    .equals(
                        DoubleStream.of(-step, step)
                            .mapToObj(
                                side ->
                                    domain.boundaryAt(
                                        at.position().plus(side, at.tangent().turned())))
                            .collect(Collectors.toSet())))
        .map(
            at ->
                new CurvePoint(
                    domain.position(at.position()),
                    domain
                        .position(at.position().plus(1e3 * step, at.tangent()))
                        .minus(domain.position(at.position().plus(-1e3 * step, at.tangent()))),
                    Vec.ZERO))
        .filter(at -> at.tangent().length() > 0)
        .toList();
  }

  private static List<Curve> sides(Rectangle box) {
    return RectangleSide.ALL.stream()
        .<Curve>map(
            side ->
                new StraightLine(
                    Vec.of(side.axis(), box.at(side), box.min(side.along())),
                    Vec.of(side.axis(), box.at(side), box.max(side.along()))))
        .toList();
  }

  /** For the number after the last curve's, all of the boundary. */
  private static List<CurvePoint> ofPhysicalCurve(ElementMesh file, int curve) {
    return IntStream.range(0, file.size())
        .boxed()
        .flatMap(
            element ->
                IntStream.range(0, file.corners(element).length)
                    .filter(
                        edge ->
                            file.neighbour(element, edge) < 0
                                && (curve == file.curveNames().size()
                                    || Arrays.stream(file.curvesOf(element, edge))
                                        .anyMatch(own -> own == curve)))
                    .mapToObj(edge -> file.edgeNodes(element, edge)))
        .limit(MOST_POINTS)
        .map(
            nodes ->
                new CurvePoint(
                    new Vec(file.x(nodes[0]), file.y(nodes[0])),
                    new Vec(
                        file.x(nodes[1]) - file.x(nodes[0]), file.y(nodes[1]) - file.y(nodes[0])),
                    Vec.ZERO))
        .toList();
  }
}
