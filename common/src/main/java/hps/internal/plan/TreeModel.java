package hps.internal.plan;

import hps.internal.leaf.Discretization;
import hps.internal.mesh.Cell;
import hps.internal.mesh.Division;
import hps.internal.mesh.Mesh;
import hps.internal.mesh.Region;
import hps.internal.mesh.Tract;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The tree that a build would make, box for box, with sizes in place of matrices. Rectangles that
 * must cost the same are walked once, so the work grows far more slowly than the mesh.
 */
final class TreeModel {
  /** A rectangle in one solid. Along an axis where its place makes no difference, it has none. */
  private record Plain(Tract solid, int x, int width, int y, int height) {}

  private final Discretization discretization;
  private final Mesh mesh;
  private final Portion whole;
  private final LeafModels leaves;
  private final MergeModels merges;
  private final Map<Plain, BoxModel> known = new HashMap<>();
  private final Map<Integer, List<List<BoxModel>>> byDepth = new HashMap<>();
  private final SubtreeCosts subtrees = new SubtreeCosts();

  /** The medium is looked at on about {@code samples} leaves. */
  TreeModel(Discretization discretization, int samples) {
    this.discretization = discretization;
    mesh = discretization.mesh();
    whole = Portion.of(mesh);
    leaves = new LeafModels(discretization, samples);
    merges = new MergeModels(discretization);
  }

  Discretization discretization() {
    return discretization;
  }

  MergeModels merges() {
    return merges;
  }

  SubtreeCosts subtrees() {
    return subtrees;
  }

  /** The boxes of each depth, from the root down to the 2^depth subtrees. */
  List<List<BoxModel>> levels(int depth) {
    return byDepth.computeIfAbsent(
        depth,
        unseen -> {
          List<List<BoxModel>> levels = new ArrayList<>();
          for (int k = 0; k <= depth; k++) {
            levels.add(new ArrayList<>());
          }
          divided(whole, Division.of(mesh, depth), 0, levels);
          return levels;
        });
  }

  private BoxModel divided(
      Portion portion, Division division, int depth, List<List<BoxModel>> levels) {
    BoxModel box;
    if (depth == division.depth()) {
      box = portion.isEmpty() ? BoxModel.EMPTY : subtree(portion);
    } else {
      int index = levels.get(depth).size();
      Region below = division.region(depth + 1, 2 * index);
      Region above = division.region(depth + 1, 2 * index + 1);
      int axis = below.xFrom() == above.xFrom() && below.xTo() == above.xTo() ? 1 : 0;
      box =
          merges.of(
              divided(portion.within(below), division, depth + 1, levels),
              divided(portion.within(above), division, depth + 1, levels),
              axis,
              portion.edgesAcross(mesh, axis, below));
    }
    levels.get(depth).add(box);
    return box;
  }

  private BoxModel subtree(Portion portion) {
    if (portion.solids().size() > 1 || !portion.irregular().isEmpty()) {
      return bisected(portion);
    }
    Tract solid = portion.solids().get(0);
    Tract own = solid.within(Tract.of(portion.region()));
    Plain key =
        new Plain(
            solid,
            place(own, solid, 0),
            own.xTo() - own.xFrom(),
            place(own, solid, 1),
            own.yTo() - own.yFrom());
    BoxModel box = known.get(key);
    if (box == null) {
      box = bisected(portion);
      known.put(key, box);
    }
    return box;
  }

  /** Its band, as a negative number, if it lies in one and away from any side; else its start. */
  private int place(Tract own, Tract solid, int axis) {
    int band = leaves.band(axis, own.from(axis));
    boolean inner = own.from(axis) > solid.from(axis) && own.to(axis) < solid.to(axis);
    return inner && band == leaves.band(axis, own.to(axis) - 1) ? -1 - band : own.from(axis);
  }

  /** Cuts where {@link hps.internal.sweep.Bisection} would cut the list of its leaves. */
  private BoxModel bisected(Portion portion) {
    long[] x = portion.corners(0);
    long[] y = portion.corners(1);
    long differing = (x[0] ^ x[1]) | (y[0] ^ y[1]);
    if (differing == 0) {
      return leaves.of(
          portion.irregular().isEmpty()
              ? new Cell(0, x[0] >> Cell.FINEST, y[0] >> Cell.FINEST)
              : portion.irregular().get(0));
    }
    int shift = Math.min(Cell.FINEST, 63 - Long.numberOfLeadingZeros(differing));
    long[] lines = {(x[1] >> shift) - (x[0] >> shift), (y[1] >> shift) - (y[0] >> shift)};
    int axis = lines[1] > lines[0] ? 1 : 0;
    long cut = (((axis == 0 ? x : y)[0] >> shift) + (lines[axis] + 1) / 2) << shift;
    Region r = portion.region();
    Region below =
        new Region(r.xFrom(), axis == 0 ? cut : r.xTo(), r.yFrom(), axis == 1 ? cut : r.yTo());
    Region above =
        new Region(axis == 0 ? cut : r.xFrom(), r.xTo(), axis == 1 ? cut : r.yFrom(), r.yTo());
    return merges.of(
        subtree(portion.within(below)),
        subtree(portion.within(above)),
        axis,
        portion.edgesAcross(mesh, axis, below));
  }
}
