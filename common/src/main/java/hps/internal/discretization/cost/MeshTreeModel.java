package hps.internal.discretization.cost;

import hps.internal.discretization.leaf.Discretization;
import hps.internal.discretization.mesh.Bisection;
import hps.internal.discretization.mesh.Bisection.Cut;
import hps.internal.discretization.mesh.Cell;
import hps.internal.discretization.mesh.CellRange;
import hps.internal.discretization.mesh.DomainPartition;
import hps.internal.discretization.mesh.Edge;
import hps.internal.discretization.mesh.Mesh;
import hps.internal.discretization.mesh.Region;
import hps.internal.elimination.contract.BoxModel;
import hps.internal.elimination.contract.MapTraits;
import hps.internal.elimination.contract.TreeModel;
import hps.internal.input.model.RectangleSide;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The model of the tree on a mesh. Rectangles that must cost the same are walked once, so the work
 * grows far more slowly than the mesh.
 */
public final class MeshTreeModel implements TreeModel {
  /** A rectangle in one solid. Along an axis where its place makes no difference, it has none. */
  private record Plain(CellRange solid, int x, int width, int y, int height) {}

  private final Discretization discretization;
  private final Mesh mesh;
  private final RegionTopology whole;
  private final LeafCosts leaves;
  private final MergeModel merges;
  private final Map<Plain, BoxModel> known = new HashMap<>();
  private final Map<Integer, List<List<BoxModel>>> byDepth = new HashMap<>();

  /** The medium is looked at on about {@code samples} leaves. */
  public MeshTreeModel(Discretization discretization, int samples, MergeModel merges) {
    this.discretization = discretization;
    mesh = discretization.mesh();
    whole = RegionTopology.of(mesh);
    leaves = new LeafCosts(discretization, samples);
    this.merges = merges;
  }

  @Override
  public MapTraits maps() {
    return discretization.maps();
  }

  @Override
  public long leaves() {
    return mesh.leafCount();
  }

  @Override
  public long unknowns() {
    return discretization.unknowns();
  }

  @Override
  public double solutionBytes() {
    return (discretization.isComplex() ? 16 : 8) * Math.pow(discretization.order() + 2, 2);
  }

  @Override
  public boolean hasRootMap() {
    return discretization.openBoundary();
  }

  @Override
  public List<List<BoxModel>> levels(int depth) {
    return byDepth.computeIfAbsent(
        depth,
        unseen -> {
          List<List<BoxModel>> levels = new ArrayList<>();
          for (int k = 0; k <= depth; k++) {
            levels.add(new ArrayList<>());
          }
          divided(whole, DomainPartition.of(mesh, depth), 0, levels);
          return levels;
        });
  }

  private BoxModel divided(
      RegionTopology portion, DomainPartition division, int depth, List<List<BoxModel>> levels) {
    BoxModel box;
    if (depth == division.depth()) {
      box = subtree(portion);
    } else {
      int index = levels.get(depth).size();
      Region below = division.region(depth + 1, 2 * index);
      Region above = division.region(depth + 1, 2 * index + 1);
      int axis = below.xFrom() == above.xFrom() && below.xTo() == above.xTo() ? 1 : 0;
      box =
          merges.merged(
              divided(portion.within(below), division, depth + 1, levels),
              divided(portion.within(above), division, depth + 1, levels),
              axis,
              portion.edgesAcross(mesh, axis, below));
    }
    levels.get(depth).add(box);
    return box;
  }

  private BoxModel subtree(RegionTopology portion) {
    if (portion.isEmpty()) {
      return BoxModel.EMPTY;
    }
    if (portion.hasPatchesOrGaps() && portion.isSmall()) {
      return listed(mesh.leavesIn(portion.region()), new HashSet<>());
    }
    if (portion.solids().size() != 1
        || !portion.irregular().isEmpty()
        || !portion.absent().isEmpty()) {
      return bisected(portion);
    }
    CellRange solid = portion.solids().get(0);
    CellRange own = solid.within(CellRange.of(portion.region()));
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

  /** Of some leaves, whose open edges are added to a set. */
  private BoxModel listed(List<Cell> cells, Set<Edge> open) {
    if (cells.size() == 1) {
      RectangleSide.ALL.forEach(
          side ->
              discretization
                  .across(cells.get(0), side)
                  .contacts()
                  .forEach(contact -> open.add(contact.edge())));
      return leaves.of(cells.get(0));
    }
    int cut = Bisection.split(cells);
    Set<Edge> others = new HashSet<>();
    BoxModel first = listed(cells.subList(0, cut), open);
    BoxModel second = listed(cells.subList(cut, cells.size()), others);
    int before = open.size() + others.size();
    others.stream().filter(edge -> !open.add(edge)).forEach(open::remove);
    int shared = (before - open.size()) / 2;
    return merges.merged(first, second, 2 + shared, shared);
  }

  /** Its band, as a negative number, if it lies in one and away from any side; else its start. */
  private int place(CellRange own, CellRange solid, int axis) {
    int band = leaves.band(axis, own.from(axis));
    boolean inner = own.from(axis) > solid.from(axis) && own.to(axis) < solid.to(axis);
    return inner && band == leaves.band(axis, own.to(axis) - 1) ? -1 - band : own.from(axis);
  }

  /** Cuts where {@link Bisection} would cut the list of its leaves. */
  private BoxModel bisected(RegionTopology portion) {
    long[] x = portion.corners(0);
    long[] y = portion.corners(1);
    if (x[0] == x[1] && y[0] == y[1]) {
      return leaves.of(
          portion.irregular().isEmpty()
              ? new Cell(0, x[0] >> Cell.FINEST, y[0] >> Cell.FINEST)
              : portion.irregular().get(0));
    }
    Cut cut = Bisection.cut(new long[] {x[0], y[0]}, new long[] {x[1], y[1]});
    int axis = cut.axis();
    Region below = portion.region().below(axis, cut.position());
    Region above = portion.region().above(axis, cut.position());
    return merges.merged(
        subtree(portion.within(below)),
        subtree(portion.within(above)),
        axis,
        portion.edgesAcross(mesh, axis, below));
  }
}
