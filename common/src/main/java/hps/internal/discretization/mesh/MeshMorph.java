package hps.internal.discretization.mesh;

import hps.internal.discretization.geometry.Blend;
import hps.internal.discretization.geometry.ElementMap;
import hps.internal.input.formula.Formula;
import hps.internal.input.formula.SamplePoints;
import hps.internal.input.formula.Switch;
import hps.internal.input.model.Domain;
import hps.internal.input.model.Operator;
import hps.internal.input.model.RectangleSide;
import hps.internal.input.shape.Vec;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The same leaves for a geometry that has moved a little. The mesher would break its ties another
 * way, and the solution would then have no derivative by the geometry.
 */
public final class MeshMorph {
  /** A line of the lattice may move by this share of its cell. */
  private static final double REACH = 0.1;

  /**
   * A mesh with what it follows.
   *
   * @param loads those whose interfaces it follows too
   */
  public record FittedMesh(Mesh mesh, Operator operator, List<Formula> loads) {
    /** Gives equal values at points of the parameters that no followed curve parts. */
    private Function<Vec, List<Double>> materials() {
      Domain domain = operator.domain();
      List<Switch> switches =
          Stream.concat(operator.equation().coefficients().stream(), loads.stream())
              .flatMap(formula -> Switch.of(formula).stream())
              .filter(own -> own.isAnalytic() && mesh.followed().contains(own.digest()))
              .distinct()
              .map(
                  own -> domain.map() == null ? own : own.after(domain.map().x(), domain.map().y()))
              .toList();
      return at ->
          domain.elements() == null && domain.boundaryAt(at) != Domain.INSIDE
              ? List.of()
              : Stream.concat(Stream.of(0.0), switches.stream().map(own -> own.stateAt(at) + 0.0))
                  .toList();
    }
  }

  private MeshMorph() {}

  /**
   * Null if the move is not small, or would have to take a layer's curved cells along.
   *
   * @param target a mesh of the moved geometry, of which only the lattice is kept
   */
  public static @Nullable Mesh of(FittedMesh start, FittedMesh target) {
    Mesh from = start.mesh;
    Mesh to = target.mesh;
    if (!isNear(from.axisGrid(0), to.axisGrid(0))
        || !isNear(from.axisGrid(1), to.axisGrid(1))
        || from.followed().size() != to.followed().size()) {
      return null;
    }
    List<Patch> patches = new ArrayList<>(from.forest().patches());
    List<Blend> moved =
        CurveFollowing.moved(
            patches.stream().filter(Patch::isInDomain).map(Patch::blend).toList(),
            start.materials(),
            target.materials(),
            at ->
                new Vec(
                    carried(at.x(), from.axisGrid(0), to.axisGrid(0)),
                    carried(at.y(), from.axisGrid(1), to.axisGrid(1))));
    if (moved == null) {
      return null;
    }
    for (int k = 0; k < moved.size(); k++) {
      Patch old = patches.get(k);
      Vec witness = old.witness().plus(middle(moved.get(k)).minus(middle(old.blend())));
      patches.set(
          k,
          new Patch(
              old.kind(),
              Patch.of(moved.get(k), witness, old.topology()).geometry(),
              old.topology()));
    }
    Map<Cell, Integer> absent = new HashMap<>();
    from.forest()
        .absentCells()
        .forEach(cell -> absent.put(cell, from.forest().boundaryBefore(cell)));
    Mesh mesh =
        to.withCells(
            to.axisGrid(0),
            to.axisGrid(1),
            new Forest(patches, absent),
            to.followed(),
            from.splitCells());
    return mesh.leafCount() == from.leafCount() && isSealed(mesh) ? mesh : null;
  }

  private static Vec middle(Blend element) {
    return element.isTriangle() ? element.at(1 / 3.0, 1 / 3.0).at() : element.at(0, 0).at();
  }

  private static boolean isNear(AxisGrid a, AxisGrid b) {
    return a.count() == b.count()
        && a.padding(0) == b.padding(0)
        && a.inside() == b.inside()
        && IntStream.rangeClosed(0, a.inside())
            .allMatch(
                k ->
                    Math.abs(a.start(a.padding(0) + k) - b.start(a.padding(0) + k))
                        < REACH * a.widest());
  }

  /** Where a parameter goes as the lattice's lines move. */
  private static double carried(double parameter, AxisGrid from, AxisGrid to) {
    int cell = from.cellAt(parameter);
    double share = (parameter - from.start(cell)) / (from.start(cell + 1) - from.start(cell));
    return parameter
        + (1 - share) * (to.start(cell) - from.start(cell))
        + share * (to.start(cell + 1) - from.start(cell + 1));
  }

  /** Whether the moved patches still meet the cells that did not move with them. */
  private static boolean isSealed(Mesh mesh) {
    for (Cell root : mesh.forest().roots().filter(mesh::isInDomain).toList()) {
      ElementMap shape = mesh.shape(root);
      for (RectangleSide side : RectangleSide.ALL) {
        Link link = mesh.forest().across(root, side);
        Cell other = link.cell();
        if (other != null && link.wrap() == 0 && (other.isOnLattice() || !mesh.isInDomain(other))) {
          SamplePoints own = side.at(new double[] {-1, 0, 1}, shape::positions);
          SamplePoints theirs =
              link.side()
                  .at(
                      link.reversed() ? new double[] {1, 0, -1} : new double[] {-1, 0, 1},
                      mesh.shape(other)::positions);
          double slack = 1e-9 * Math.max(shape.halfLength(0), shape.halfLength(1));
          if (IntStream.range(0, 3)
              .anyMatch(k -> Math.hypot(own.x(k) - theirs.x(k), own.y(k) - theirs.y(k)) > slack)) {
            return false;
          }
        }
      }
    }
    return true;
  }
}
