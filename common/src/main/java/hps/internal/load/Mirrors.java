package hps.internal.load;

import hps.internal.formula.Sites;
import hps.internal.geometry.Shape;
import hps.internal.leaf.Discretization;
import hps.internal.leaf.Rim;
import hps.internal.leaf.SideMetric;
import hps.internal.leaf.Wall;
import hps.internal.load.Green.Pole;
import hps.internal.load.SourcePatch.Member;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A source's images in the walls near it, which keep the remainder smooth up to a wall. Any image
 * outside the patch is valid; one that only roughly fits the wall just helps less.
 */
final class Mirrors {
  /** The line through (x, y) with unit normal (nx, ny), at that distance from the source. */
  private record Mirror(double x, double y, double nx, double ny, double sign, double distance) {}

  private final Discretization discretization;
  private final List<Member> members;
  private final Frozen medium;

  Mirrors(Discretization discretization, List<Member> members, Frozen medium) {
    this.discretization = discretization;
    this.members = members;
    this.medium = medium;
  }

  List<Pole> withImages(Pole source) {
    List<Pole> poles = new ArrayList<>(List.of(source));
    Mirror[] used = new Mirror[4];
    for (int side = 0; side < 4; side++) {
      Mirror mirror = nearest(side, source);
      if (mirror != null && isClear(reflect(source, mirror), mirror.distance)) {
        used[side] = mirror;
        poles.add(reflect(source, mirror));
      }
    }
    for (int pair = 0; pair < 4; pair++) {
      Mirror first = used[pair % 2];
      Mirror second = used[2 + pair / 2];
      if (first != null && second != null) {
        Pole corner = reflect(reflect(source, first), second);
        if (isClear(corner, Math.max(first.distance, second.distance))) {
          poles.add(corner);
        }
      }
    }
    return poles;
  }

  private @Nullable Mirror nearest(int side, Pole source) {
    Mirror best = null;
    for (Member member : members) {
      double along = member.approach().along(1 - side / 2);
      if (!member.motion().equals(Motion.NONE)
          || Math.abs(along) > 1 + 1e-9
          || !discretization.mesh().border(member.cell(), side).isClosed()) {
        continue;
      }
      Rim rim = new Rim(discretization, member.cell());
      Shape shape = rim.shape();
      double[] foot = {Approach.clamp(along)};
      double[] across = {side % 2 == 0 ? -1 : 1};
      Sites point = side < 2 ? shape.positions(across, foot) : shape.positions(foot, across);
      SideMetric metric = SideMetric.of(shape, side, foot);
      double nx = metric.normal().x().re(0) / metric.length().re(0);
      double ny = metric.normal().y().re(0) / metric.length().re(0);
      double distance = nx * (point.x(0) - source.x()) + ny * (point.y(0) - source.y());
      double size = SourcePatch.size(shape);
      Wall wall = rim.wall(side);
      if (wall != null
          && distance > -1e-10 * size
          && distance < SourcePatch.REACH * size
          && (best == null || distance < best.distance)) {
        int node = (int) (Math.acos(-foot[0]) / Math.PI * (rim.order() - 1e-9));
        best = new Mirror(point.x(0), point.y(0), nx, ny, wall.fixesValue(node) ? -1 : 1, distance);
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
              Shape shape = discretization.mesh().shape(member.cell());
              Motion motion = member.motion();
              double distance =
                  Approach.of(shape, motion.x(image.x(), image.y()), motion.y(image.x(), image.y()))
                      .distance();
              return distance >= 0.5 * wallDistance - 1e-11 * SourcePatch.size(shape);
            });
  }
}
