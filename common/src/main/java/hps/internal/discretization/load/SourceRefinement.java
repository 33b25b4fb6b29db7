package hps.internal.discretization.load;

import hps.internal.discretization.geometry.ElementMap;
import hps.internal.discretization.geometry.VectorField;
import hps.internal.discretization.leaf.Discretization;
import hps.internal.discretization.load.SourcePatch.Member;
import hps.internal.discretization.mesh.Cell;
import hps.internal.discretization.mesh.Mesh;
import hps.internal.discretization.mesh.SideNeighbours;
import hps.internal.input.model.RectangleSide;
import hps.internal.input.shape.PointList;
import hps.internal.input.shape.Vec;
import hps.internal.numerics.dense.Pointwise;
import java.util.ArrayList;
import java.util.List;

/**
 * Splits the leaves around a point source until no interface or curved wall is near it by their
 * measure. Images leave a weak singularity there, which would cost half of the digits.
 */
public final class SourceRefinement {
  /** For a source on an interface, each round halves the error. */
  private static final int MOST_ROUNDS = 12;

  private static final int MOST_SOURCES = 5000;

  /** It may double the leaves, or add so many. */
  private static final int FEW_LEAVES = 1000;

  private SourceRefinement() {}

  public static Discretization refine(Discretization start, List<LoadCase> cases) {
    if (start.mesh().followed().isEmpty()
        && !start.mesh().hasPatches()
        && !start.operator().domain().axisymmetric()) {
      return start;
    }
    List<Vec> sources =
        cases.stream()
            .flatMap(own -> own.shots().stream())
            .map(shot -> new Vec(shot.x(), shot.y()))
            .distinct()
            .limit(MOST_SOURCES + 1)
            .toList();
    long most = start.mesh().leafCount() + Math.max(FEW_LEAVES, start.mesh().leafCount());
    Discretization d = start;
    for (int round = 0; round < MOST_ROUNDS && sources.size() <= MOST_SOURCES; round++) {
      List<Cell> marked = new ArrayList<>();
      List<Vec> unresolved = new ArrayList<>();
      for (Vec source : sources) {
        if (marked.addAll(tooLarge(d, source))) {
          unresolved.add(source);
        }
      }
      Mesh finer = d.mesh().refined(marked);
      if (marked.isEmpty() || finer.leafCount() > most) {
        break;
      }
      d = d.with(finer);
      sources = unresolved;
    }
    return d;
  }

  /** The larger leaves of a source's patch, if that reaches another medium or a curved wall. */
  private static List<Cell> tooLarge(Discretization d, Vec source) {
    Mesh mesh = d.mesh();
    PointList at =
        mesh.chart()
            .parameters(new PointList(new double[] {source.x()}, new double[] {source.y()}));
    if (mesh.locate(at.x()[0], at.y()[0]) == null) {
      return List.of();
    }
    List<Cell> near =
        new SourcePatch(d, source.x(), source.y()).members().stream().map(Member::cell).toList();

    boolean reaches =
        near.stream()
            .anyMatch(
                leaf ->
                    isByACurvedWall(mesh, leaf, source) || d.materialsDiffer(near.get(0), leaf));
    // The field of a ring has a weak singularity too, and is far from a line's at the distance of
    // the axis.
    double largest =
        near.stream().mapToDouble(leaf -> SourcePatch.size(mesh.shape(leaf))).max().orElseThrow();
    boolean ring =
        d.operator().domain().axisymmetric()
            && source.x() > 1e-12 * largest
            && source.x() < 8 * largest;
    return reaches || ring
        ? near.stream().filter(leaf -> SourcePatch.size(mesh.shape(leaf)) > 0.4 * largest).toList()
        : List.of();
  }

  private static boolean isByACurvedWall(Mesh mesh, Cell leaf, Vec source) {
    ElementMap shape = mesh.shape(leaf);
    return !leaf.isOnLattice()
        && RectangleSide.ALL.stream()
            .anyMatch(
                side -> {
                  SideNeighbours border = mesh.border(leaf, side);
                  if (!border.isClosed() || border.boundary() < 0) {
                    return false;
                  }
                  VectorField tangent =
                      side.at(new double[] {-1, 1}, shape::metric).by(side.along());
                  double turn =
                      new Vec(
                              Pointwise.at(tangent.x(), 0).real(),
                              Pointwise.at(tangent.y(), 0).real())
                          .angleTo(
                              new Vec(
                                  Pointwise.at(tangent.x(), 1).real(),
                                  Pointwise.at(tangent.y(), 1).real()));
                  return Math.abs(turn) > 1e-9
                      && ClosestPoint.distance(
                              shape,
                              side,
                              ClosestPoint.clamp(ClosestPoint.alongSide(shape, side, source)),
                              source)
                          < 0.7 * SourcePatch.size(shape);
                });
  }
}
