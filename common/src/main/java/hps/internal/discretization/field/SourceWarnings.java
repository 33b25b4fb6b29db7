package hps.internal.discretization.field;

import hps.internal.discretization.leaf.BoundaryRows;
import hps.internal.discretization.leaf.Discretization;
import hps.internal.discretization.leaf.LeafBoundary;
import hps.internal.discretization.load.LoadCase;
import hps.internal.discretization.load.LoadCase.PointSource;
import hps.internal.discretization.mesh.PointInLeaf;
import hps.internal.input.model.RectangleSide;
import hps.internal.input.shape.PointList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Says so when a field is read at its own source, where it is infinite, or when a source is mute.
 */
public final class SourceWarnings {
  /** In the plane z is 0. */
  private record Point(double x, double y, double z) {
    Point {
      // Adding zero turns -0 into 0.
      x += 0.0;
      y += 0.0;
      z += 0.0;
    }
  }

  private SourceWarnings() {}

  public static List<String> of(
      List<LoadCase> cases, PointList points, @Nullable OutputGrid lattice) {
    Set<Point> sources = new HashSet<>();
    cases.forEach(
        c -> c.shots().forEach(shot -> sources.add(new Point(shot.x(), shot.y(), shot.z()))));
    for (int k = 0; k < points.size() && !sources.isEmpty(); k++) {
      Point point =
          new Point(points.x()[k], points.y()[k], points.dimension() == 3 ? points.along(2)[k] : 0);
      if (sources.contains(point)) {
        return warning(point, points.dimension());
      }
    }
    for (Point source : lattice == null ? Set.<Point>of() : sources) {
      if (isWhole((source.x - lattice.x(0)) / (lattice.x(1) - lattice.x(0)))
          && isWhole((source.y - lattice.y(0)) / (lattice.y(1) - lattice.y(0)))
          && (lattice.nz() == 0
              || isWhole((source.z - lattice.z(0)) / (lattice.z(1) - lattice.z(0))))) {
        return warning(source, lattice.shape().size());
      }
    }
    return List.of();
  }

  /** For sources on a side whose condition is about the value alone. */
  public static List<String> onDirichletSides(List<LoadCase> cases, Predicate<PointSource> isMute) {
    boolean any = cases.stream().flatMap(own -> own.shots().stream()).anyMatch(isMute);
    return any
        ? List.of("a source lies on a dirichlet side, so its field is zero; move it inside")
        : List.of();
  }

  /** Whether a source in the plane lies on such a side. */
  public static boolean isMute(Discretization d, PointSource source) {
    PointList at =
        d.mesh()
            .chart()
            .parameters(new PointList(new double[] {source.x()}, new double[] {source.y()}));
    PointInLeaf place = d.mesh().locate(at.x()[0], at.y()[0]);
    for (RectangleSide side : place == null ? List.<RectangleSide>of() : RectangleSide.ALL) {
      double[] reference = {place.xi(), place.eta()};
      if (reference[side.axis()] * side.sign() > 1 - 1e-12) {
        BoundaryRows rows = new LeafBoundary(d, place.cell()).wall(side);
        if (rows != null && rows.fixesValue(reference[side.along()], 1 - 1e-12)) {
          return true;
        }
      }
    }
    return false;
  }

  private static boolean isWhole(double steps) {
    return Math.abs(steps - Math.rint(steps)) < 1e-10;
  }

  private static List<String> warning(Point point, int dimension) {
    return List.of(
        ("an output point or grid point lies on the source at (%s, %s%s), where that case's"
                + " field is infinite; the value given is the one a millionth of a leaf away")
            .formatted(point.x, point.y, dimension == 3 ? ", " + point.z : ""));
  }
}
