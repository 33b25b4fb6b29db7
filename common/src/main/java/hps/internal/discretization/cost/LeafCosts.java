package hps.internal.discretization.cost;

import hps.internal.discretization.geometry.ElementMap;
import hps.internal.discretization.leaf.Discretization;
import hps.internal.discretization.leaf.LeafBuild;
import hps.internal.discretization.leaf.LeafCoefficients;
import hps.internal.discretization.mesh.AxisGrid;
import hps.internal.discretization.mesh.Cell;
import hps.internal.discretization.mesh.Mesh;
import hps.internal.discretization.mesh.SideNeighbours;
import hps.internal.discretization.mesh.SideNeighbours.Neighbour;
import hps.internal.elimination.contract.BoxModel;
import hps.internal.elimination.contract.BoxModel.StepCost;
import hps.internal.elimination.contract.MapKind;
import hps.internal.input.model.BoundaryCondition;
import hps.internal.input.model.RectangleSide;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.Pointwise;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The cost of each leaf. Its sides are taken from the mesh. Its medium is taken from a sample: each
 * axis is cut into bands, and one leaf stands for all where two bands cross.
 */
final class LeafCosts {
  /** Leaves of this order take these times on one idle core. */
  private static final double ORDER = 20;

  private static final double SEPARABLE_SECONDS = 1.05e-3;
  private static final double DENSE_SECONDS = 3e-3;
  private static final double COMPLEX_SLOWNESS = 3;
  private static final double GOLDEN = 0.6180339887498949;

  /** About as much as a separable leaf's series takes, over q^5. */
  private static final double SEPARABLE_FLOPS = 8;

  /**
   * What a leaf's coefficients imply.
   *
   * @param constants their values if they are all constant, and otherwise none
   */
  private record MediumKind(List<DoubleBuffer> constants, boolean dense, boolean complex) {}

  /**
   * All that a leaf's cost depends on.
   *
   * @param sides for each, its count of edges and what else tells it from another leaf's
   */
  private record LeafKind(MediumKind medium, double width, double height, List<SideKind> sides) {}

  /** One side; {@code boundary} counts as conditions do, and is -1 where none applies. */
  private record SideKind(int edges, int part, int boundary) {}

  private final Discretization discretization;
  private final Mesh mesh;
  private final int[] bands = new int[2];
  private final boolean everyLeaf;
  private final Map<Cell, MediumKind> byPatch = new HashMap<>();
  private final Map<List<DoubleBuffer>, MediumKind> byConstants = new HashMap<>();
  private final Map<LeafKind, BoxModel> byKind = new HashMap<>();

  /** Samples about so many leaves inside the domain, and those of the layers beside them. */
  LeafCosts(Discretization discretization, int samples) {
    this.discretization = discretization;
    mesh = discretization.mesh();
    everyLeaf = mesh.leafCount() <= samples;
    int x = mesh.axisGrid(0).inside();
    int y = mesh.axisGrid(1).inside();
    bands[0] = Math.min(x, Math.max((int) Math.sqrt(samples), samples / y));
    bands[1] = Math.min(y, Math.max(1, samples / bands[0]));
    if (everyLeaf) {
      bands[0] = x;
      bands[1] = y;
    }
  }

  /** The band of a base index, rising with it. Each cell of a layer has its own. */
  int band(int axis, long index) {
    AxisGrid axisGrid = mesh.axisGrid(axis);
    long inside = index - axisGrid.padding(0);
    if (inside >= axisGrid.inside()) {
      return (int) (index - axisGrid.inside() + bands[axis]);
    }
    return (int)
        (inside < 0 ? index : axisGrid.padding(0) + inside * bands[axis] / axisGrid.inside());
  }

  BoxModel of(Cell cell) {
    List<SideKind> sides = new ArrayList<>(4);
    for (RectangleSide side : RectangleSide.ALL) {
      SideNeighbours border = discretization.across(cell, side);
      if (!border.isClosed()) {
        Neighbour first = border.contacts().get(0);
        sides.add(
            new SideKind(
                border.contacts().size(), first.part(), first.wrap() > 0 ? side.index() : -1));
      } else {
        sides.add(new SideKind(0, SideNeighbours.WHOLE, border.boundary()));
      }
    }
    if (!cell.isOnLattice()) {
      boolean complex =
          discretization.hasComplexCoefficients()
              || (!mesh.isInDomain(cell) && mesh.shape(cell).isStretched());
      boolean column = !mesh.isInDomain(cell) && mesh.shape(cell).chart().isBox();
      return byKind.computeIfAbsent(
          new LeafKind(new MediumKind(List.of(), !column, complex), 0, 0, sides), this::model);
    }
    ElementMap shape = mesh.shape(cell);
    return byKind.computeIfAbsent(
        new LeafKind(medium(cell), shape.span(0).half(), shape.span(1).half(), sides), this::model);
  }

  private MediumKind medium(Cell cell) {
    Cell base = cell.ancestor(0);
    Cell patch = everyLeaf ? cell : new Cell(cell.level(), band(0, base.i()), band(1, base.j()));
    return byPatch.computeIfAbsent(patch, unseen -> probe(everyLeaf ? cell : sample(cell, patch)));
  }

  /** Samples are staggered, so that they do not all hit, or all miss, a straight interface. */
  private Cell sample(Cell cell, Cell patch) {
    if (cell.level() > 0) {
      return cell;
    }
    long[] index = {cell.i(), cell.j()};
    for (int axis = 0; axis < 2; axis++) {
      AxisGrid axisGrid = mesh.axisGrid(axis);
      long band = patch.index(axis) - axisGrid.padding(0);
      if (band >= 0 && band < bands[axis]) {
        double offset = (0.5 + GOLDEN * (double) (patch.index(1 - axis) + 3 * band)) % 1;
        double at = ((double) band + offset) * axisGrid.inside() / bands[axis];
        index[axis] = axisGrid.padding(0) + (long) at;
      }
    }
    Cell other = new Cell(0, index[0], index[1]);
    return mesh.has(other) && !mesh.isSplit(other) ? other : cell;
  }

  private MediumKind probe(Cell cell) {
    LeafCoefficients s =
        LeafCoefficients.onLeaf(
            discretization.operator(), mesh.shape(cell), discretization.order());
    List<Matrix> all = List.of(s.xiXi(), s.xiEta(), s.etaEta(), s.xi(), s.eta(), s.c());
    boolean complex = all.stream().anyMatch(Matrix::complex);
    if (!all.stream().allMatch(Pointwise::isConstant)) {
      return new MediumKind(List.of(), new LeafBuild(discretization, cell).isDense(), complex);
    }
    return byConstants.computeIfAbsent(
        all.stream().map(value -> DoubleBuffer.wrap(value.data())).toList(),
        constants ->
            new MediumKind(constants, new LeafBuild(discretization, cell).isDense(), complex));
  }

  private BoxModel model(LeafKind kind) {
    MediumKind medium = kind.medium;
    boolean folded = discretization.kind() == MapKind.ITI;
    boolean complex = folded || medium.complex;
    folded |= kind.sides.stream().anyMatch(side -> side.boundary == SideNeighbours.APEX);
    boolean alike = !medium.constants.isEmpty();
    int edges = 0;
    for (SideKind side : kind.sides) {
      edges += side.edges;
      for (BoundaryCondition condition : discretization.operator().conditions()) {
        if (condition.boundary() == side.boundary) {
          folded |= !condition.b().isZero();
          complex |= condition.a().isComplex() || condition.b().isComplex();
          alike &= condition.a().isConstant() && condition.b().isConstant();
        }
      }
    }
    double q = discretization.order();
    double entry = medium.complex ? 16 : 8;
    double mapEntry = complex ? 16 : 8;
    double separable = medium.constants.isEmpty() ? 1.5 * q * q : 1;
    double bytes =
        entry * (medium.dense ? q * q * (q * q + 4 * q) : separable)
            + (folded ? mapEntry * 16 * q * q : 0);
    double flops =
        medium.dense
            ? 2 * Math.pow(q, 6) / 3 + 8 * Math.pow(q, 5)
            : SEPARABLE_FLOPS * Math.pow(q, 5);
    double seconds =
        medium.dense
            ? DENSE_SECONDS * Math.pow(q / ORDER, 5)
            : SEPARABLE_SECONDS * Math.pow(q / ORDER, 4);
    flops *= medium.complex ? 4 : 1;
    seconds *= medium.complex ? COMPLEX_SLOWNESS : 1;
    double map = mapEntry * Math.pow(edges * q, 2);
    double peak = 2 * bytes + entry * 8 * q * q * q;
    var own = new StepCost(bytes, map, peak, bytes, flops, seconds, medium.dense && !alike);
    return new BoxModel(1, edges, 0, complex, alike, List.of(), own);
  }
}
