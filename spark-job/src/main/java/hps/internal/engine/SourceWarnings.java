package hps.internal.engine;

import hps.internal.field.Lattice;
import hps.internal.load.Excitation;
import hps.internal.model.PointList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Says so when a field is read at its own source, where it is infinite. */
public final class SourceWarnings {
  private record Point(double x, double y) {}

  private SourceWarnings() {}

  public static List<String> of(
      List<Excitation> cases, PointList points, @Nullable Lattice lattice) {
    Set<Point> sources = new HashSet<>();
    cases.forEach(
        c -> c.shots().forEach(shot -> sources.add(new Point(shot.x() + 0.0, shot.y() + 0.0))));
    for (int k = 0; k < points.size() && !sources.isEmpty(); k++) {
      Point point = new Point(points.x()[k] + 0.0, points.y()[k] + 0.0);
      if (sources.contains(point)) {
        return warning(point);
      }
    }
    for (Point source : lattice == null ? Set.<Point>of() : sources) {
      if (isWhole((source.x - lattice.x(0)) / (lattice.x(1) - lattice.x(0)))
          && isWhole((source.y - lattice.y(0)) / (lattice.y(1) - lattice.y(0)))) {
        return warning(source);
      }
    }
    return List.of();
  }

  private static boolean isWhole(double steps) {
    return Math.abs(steps - Math.rint(steps)) < 1e-10;
  }

  private static List<String> warning(Point point) {
    return List.of(
        "an output point or grid point lies on the source at ("
            + point.x
            + ", "
            + point.y
            + "), where that case's field is infinite; the value given is the one a millionth of a"
            + " leaf away");
  }
}
