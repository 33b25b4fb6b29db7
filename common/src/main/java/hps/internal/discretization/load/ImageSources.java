package hps.internal.discretization.load;

import hps.internal.discretization.geometry.ElementMap;
import hps.internal.discretization.leaf.BoundaryRows;
import hps.internal.discretization.leaf.Discretization;
import hps.internal.discretization.leaf.LeafBoundary;
import hps.internal.discretization.leaf.SideMetric;
import hps.internal.discretization.load.GreensFunction.Pole;
import hps.internal.discretization.load.SourcePatch.Member;
import hps.internal.input.formula.SamplePoints;
import hps.internal.input.model.RectangleSide;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A source's images in the walls near it, which keep the remainder smooth up to a wall. Any image
 * outside the patch is valid; one that only roughly fits the wall just helps less.
 */
record ImageSources(
    Discretization discretization, List<Member> members, FrozenCoefficients medium) {
  /** The line through (x, y) with unit normal (nx, ny), at that distance from the source. */
  private record Mirror(double x, double y, double nx, double ny, double sign, double distance) {}

  List<Pole> withImages(Pole source) {
    List<Pole> poles = new ArrayList<>(List.of(source));
    Mirror[] used = new Mirror[4];
    for (RectangleSide side : RectangleSide.ALL) {
      Mirror mirror = nearest(side, source);
      if (mirror != null && isClear(reflect(source, mirror), mirror.distance)) {
        used[side.index()] = mirror;
        poles.add(reflect(source, mirror));
      }
    }
    for (int pair = 0; pair < 4; pair++) {
      Mirror first = used[RectangleSide.of(0, pair % 2).index()];
      Mirror second = used[RectangleSide.of(1, pair / 2).index()];
      if (first != null && second != null) {
        Pole corner = reflect(reflect(source, first), second);
        if (isClear(corner, Math.max(first.distance, second.distance))) {
          poles.add(corner);
        }
      }
    }
    return poles;
  }

  private @Nullable Mirror nearest(RectangleSide side, Pole source) {
    Mirror best = null;
    for (Member member : members) {
      double along = member.approach().along(side.along());
      if (!member.motion().equals(PeriodicTransform.NONE)
          || Math.abs(along) > 1 + 1e-9
          || !discretization.mesh().border(member.cell(), side).isClosed()) {
        continue;
      }
      LeafBoundary boundary = new LeafBoundary(discretization, member.cell());
      if (boundary.isCollapsed(side)) {
        continue;
      }
      ElementMap shape = boundary.shape();
      double[] foot = {ClosestPoint.clamp(along)};
      SamplePoints point = side.at(foot, shape::positions);
      SideMetric metric = SideMetric.of(shape, side, foot);
      double nx = metric.normal().x().re(0) / metric.length().re(0);
      double ny = metric.normal().y().re(0) / metric.length().re(0);
      double distance = nx * (point.x(0) - source.x()) + ny * (point.y(0) - source.y());
      double size = SourcePatch.size(shape);
      BoundaryRows wall = boundary.wall(side);
      if (wall != null
          && distance > -1e-10 * size
          && distance < SourcePatch.REACH * size
          && (best == null || distance < best.distance)) {

        best =
            new Mirror(
                point.x(0), point.y(0), nx, ny, wall.fixesValue(foot[0], 0.5) ? -1 : 1, distance);
      }
    }
    return best;
  }

  /** Along the conormal, which is a true reflection in the medium's metric. */
  private Pole reflect(Pole pole, Mirror mirror) {
    double cx = medium.xx() * mirror.nx + medium.xy() * mirror.ny;
    double cy = medium.xy() * mirror.nx + medium.yy() * mirror.ny;
    double gap = mirror.nx * (mirror.x - pole.x()) + mirror.ny * (mirror.y - pole.y());
    double step = 2 * gap / (cx * mirror.nx + cy * mirror.ny);
    return new Pole(pole.x() + step * cx, pole.y() + step * cy, pole.sign() * mirror.sign);
  }

  /** An image may fall back into the domain, across a thin hole or around a corner. */
  private boolean isClear(Pole image, double wallDistance) {
    return members.stream()
        .allMatch(
            member -> {
              ElementMap shape = discretization.mesh().shape(member.cell());
              PeriodicTransform motion = member.motion();
              double distance =
                  ClosestPoint.of(
                          shape, motion.x(image.x(), image.y()), motion.y(image.x(), image.y()))
                      .distance();
              return distance >= 0.5 * wallDistance - 1e-11 * SourcePatch.size(shape);
            });
  }
}
