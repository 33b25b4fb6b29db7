package hps.internal.discretization.load;

import hps.internal.discretization.geometry.ElementMap;
import hps.internal.discretization.geometry.Projection;
import hps.internal.discretization.leaf.Discretization;
import hps.internal.discretization.leaf.LeafBoundary;
import hps.internal.discretization.leaf.SideMetric;
import hps.internal.discretization.load.GreensFunction.Pole;
import hps.internal.discretization.load.SourcePatch.Member;
import hps.internal.discretization.mesh.Cell;
import hps.internal.discretization.mesh.SideNeighbours;
import hps.internal.discretization.tangent.ModelChange;
import hps.internal.discretization.tangent.Tangent;
import hps.internal.input.formula.Formula;
import hps.internal.input.formula.SamplePoints;
import hps.internal.input.model.RectangleSide;
import hps.internal.input.shape.Vec;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.Pointwise;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.apache.commons.numbers.complex.Complex;
import org.jspecify.annotations.Nullable;

/**
 * A source's images in the walls and in the interface near it, which keep the remainder smooth up
 * to those. Any image outside the leaves that carry it is valid; one that only roughly fits just
 * helps less.
 */
final class ImageSources {
  /**
   * Walls whose normals are closer than this cosine are one wall, and those within this of a right
   * angle make a corner.
   */
  private static final double ALIKE = 0.7;

  private static final double SQUARE = 0.05;

  /**
   * A line at some distance from the source, with its unit normal away from it, and the weight of
   * an image in it.
   *
   * @param sides a point of it as each side of a jump sees it; none on a wall
   */
  private record Mirror(
      Vec point, Vec normal, Complex reflection, double distance, List<SamplePoints> sides) {
    boolean wall() {
      return sides.isEmpty();
    }
  }

  /**
   * The poles that the source's own side of the nearest interface sees, and those that the other
   * side does.
   */
  record Poles(List<Pole> near, List<Pole> far) {}

  private final Discretization discretization;
  private final List<Member> members;
  private final List<Mirror> mirrors = new ArrayList<>();
  private final @Nullable Mirror nearestJump;

  ImageSources(Discretization discretization, List<Member> members, Vec source) {
    this.discretization = discretization;
    this.members = members;
    for (Member member : members) {
      for (RectangleSide side : RectangleSide.ALL) {
        Optional.ofNullable(mirror(member, side, source)).ifPresent(mirrors::add);
      }
    }
    mirrors.sort(Comparator.comparingDouble(Mirror::distance));
    nearestJump = mirrors.stream().filter(mirror -> !mirror.wall()).findFirst().orElse(null);
  }

  /** The tangent of the weight of an image in the nearest jump. */
  Tangent reflectionTangent(ModelChange model) {
    if (nearestJump == null) {
      return Tangent.ZERO;
    }
    Formula diffusion = discretization.operator().equation().diffusion();
    Matrix own = Projection.sample(diffusion, nearestJump.sides.get(0));
    Matrix across = Projection.sample(diffusion, nearestJump.sides.get(1));
    Matrix mean = Pointwise.reciprocal(own.plus(across));
    return model
        .of(diffusion, nearestJump.sides.get(0))
        .times(across)
        .minus(model.of(diffusion, nearestJump.sides.get(1)).times(own))
        .times(Pointwise.times(mean, mean.scaled(2)));
  }

  /** The poles in a medium, with something added to that weight. */
  Poles of(Pole source, FrozenCoefficients medium, double moreReflection) {
    List<Pole> direct = new ArrayList<>(List.of(source));
    List<Mirror> used = new ArrayList<>();
    for (Mirror mirror : mirrors) {
      if (mirror.wall()
          && used.stream().noneMatch(other -> other.normal.dot(mirror.normal) > ALIKE)
          && isClear(reflect(source, mirror, medium), mirror.distance, true)) {
        direct.add(reflect(source, mirror, medium));
        used.stream()
            .filter(
                other ->
                    Math.abs(other.normal.dot(mirror.normal)) < SQUARE
                        || !discretization.mesh().hasPatches())
            .filter(other -> other.normal.dot(mirror.normal) > -ALIKE)
            .map(other -> reflect(reflect(source, other, medium), mirror, medium))
            .filter(corner -> isClear(corner, mirror.distance, true))
            .forEach(direct::add);
        used.add(mirror);
      }
    }
    Mirror jump =
        nearestJump == null
            ? null
            : new Mirror(
                nearestJump.point,
                nearestJump.normal,
                nearestJump.reflection.add(moreReflection),
                nearestJump.distance,
                nearestJump.sides);
    if (jump == null || !isClear(reflect(source, jump, medium), jump.distance, false)) {
      return new Poles(direct, direct);
    }
    List<Pole> near = new ArrayList<>(direct);
    direct.stream()
        .map(pole -> reflect(pole, jump, medium))
        .filter(image -> isClear(image, jump.distance, false))
        .forEach(near::add);
    return new Poles(
        near,
        direct.stream()
            .map(
                pole ->
                    new Pole(
                        pole.x(),
                        pole.y(),
                        pole.weight().multiply(jump.reflection.add(1)),
                        pole.moment()))
            .toList());
  }

  /**
   * The side of a member, if it faces the source from near by, and is a wall or a jump in the
   * diffusion.
   */
  private @Nullable Mirror mirror(Member member, RectangleSide side, Vec from) {
    SideNeighbours border = discretization.mesh().border(member.cell(), side);
    Formula diffusion = discretization.operator().equation().diffusion();
    Cell other = border.isClosed() ? null : border.contacts().get(0).neighbour();
    if (!member.motion().equals(PeriodicTransform.NONE)
        || (other != null
            && (member.beyond()
                || !SourcePatch.diffusionDiffers(discretization, member.cell(), other)))) {
      return null;
    }
    ElementMap shape = discretization.mesh().shape(member.cell());

    double along = ClosestPoint.alongSide(shape, side, from);
    double[] foot = {ClosestPoint.clamp(along)};
    SamplePoints at = side.at(foot, shape::medium);
    SamplePoints position = side.at(foot, shape::positions);
    Vec point = new Vec(position.x(0), position.y(0));
    SideMetric metric = SideMetric.of(shape, side, foot);
    Vec normal = new Vec(metric.normal().x().re(0), metric.normal().y().re(0)).unit();
    double distance = normal.dot(point.minus(from));
    double size = SourcePatch.size(shape);
    if (!(Math.abs(along) <= 1 + 1e-9
        && distance > -1e-10 * size
        && distance < SourcePatch.REACH * size)) {
      return null;
    }
    // The axis is no wall, and the image of a point on it must lie on it too.
    if (discretization.operator().domain().axisymmetric()
        && (from.x() == 0
            ? Math.abs(normal.x()) > 1e-9
            : point.x() < 1e-12 * size && normal.x() < -0.5)) {
      return null;
    }
    if (other == null) {
      LeafBoundary boundary = new LeafBoundary(discretization, member.cell());
      if (boundary.isCollapsed(side) || boundary.wall(side) == null) {
        return null;
      }
      return new Mirror(
          point,
          normal,
          Complex.ofCartesian(boundary.wall(side).fixesValue(foot[0], 0.5) ? -1 : 1, 0),
          distance,
          List.of());
    }
    SamplePoints beyond = at.on(discretization.mesh().shape(other).branch());
    Complex own = Pointwise.at(Projection.sample(diffusion, at), 0);
    Complex across = Pointwise.at(Projection.sample(diffusion, beyond), 0);
    Complex reflection = own.subtract(across).divide(own.add(across));
    return reflection.isFinite()
        ? new Mirror(point, normal, reflection, distance, List.of(at, beyond))
        : null;
  }

  /** Along the conormal, which is a true reflection in the medium's metric. */
  private static Pole reflect(Pole pole, Mirror mirror, FrozenCoefficients medium) {
    Vec n = mirror.normal;
    Vec conormal =
        new Vec(
            medium.xx() * n.x() + medium.xy() * n.y(), medium.xy() * n.x() + medium.yy() * n.y());
    Vec from = new Vec(pole.x(), pole.y());
    Vec image = from.plus(2 * n.dot(mirror.point.minus(from)) / conormal.dot(n), conormal);
    return new Pole(
        image.x(),
        image.y(),
        pole.weight().multiply(mirror.reflection),
        pole.moment().plus(-2 * n.dot(pole.moment()) / conormal.dot(n), conormal));
  }

  /**
   * An image may fall back into the leaves that carry it, across a thin hole or around a corner.
   */
  private boolean isClear(Pole image, double mirrorDistance, boolean onBothSides) {
    return members.stream()
        .filter(member -> onBothSides || !member.beyond())
        .allMatch(
            member -> {
              ElementMap shape = discretization.mesh().shape(member.cell());
              PeriodicTransform motion = member.motion();
              double distance =
                  ClosestPoint.of(
                          shape, motion.x(image.x(), image.y()), motion.y(image.x(), image.y()))
                      .distance();
              return distance >= 0.5 * mirrorDistance - 1e-11 * SourcePatch.size(shape);
            });
  }
}
