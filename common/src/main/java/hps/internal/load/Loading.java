package hps.internal.load;

import hps.internal.dense.Matrix;
import hps.internal.dense.Pointwise;
import hps.internal.formula.Formula;
import hps.internal.geometry.Projection;
import hps.internal.geometry.Shape;
import hps.internal.leaf.Discretization;
import hps.internal.leaf.Leaf;
import hps.internal.leaf.LeafData;
import hps.internal.leaf.Medium;
import hps.internal.leaf.Rim;
import hps.internal.leaf.Rim.Traces;
import hps.internal.leaf.Wall;
import hps.internal.load.Excitation.Shot;
import hps.internal.load.SourcePatch.Member;
import hps.internal.mesh.Cell;
import hps.internal.model.Forcing;
import hps.internal.spectral.Gauss;
import hps.internal.spectral.ReferenceLeaf;
import hps.internal.spectral.Tensor;
import hps.internal.sweep.Drive;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A block of cases on the leaves of one subtree. */
public final class Loading implements Drive {
  private final Discretization discretization;
  private final List<Cell> cells;
  private final List<Excitation> cases;
  private final List<Matrix> tabulated;
  private final boolean anyLoad;
  private final boolean anyWallData;
  private final Map<Cell, Integer> indices = new HashMap<>();
  private final Map<Integer, List<Singularity>> singularities = new HashMap<>();

  /**
   * Places the cases' sources.
   *
   * @param tabulated nothing, or for each leaf a further load on a square grid of Gauss nodes
   */
  public Loading(
      Discretization discretization,
      List<Cell> cells,
      List<Excitation> cases,
      List<Matrix> tabulated) {
    this.discretization = discretization;
    this.cells = cells;
    this.cases = cases;
    this.tabulated = tabulated;
    anyLoad = cases.stream().anyMatch(Loading::hasLoad);
    anyWallData = cases.stream().anyMatch(Loading::hasWallData);
    for (int k = 0; k < cells.size(); k++) {
      indices.put(cells.get(k), k);
    }
    for (int column = 0; column < cases.size(); column++) {
      for (Shot shot : cases.get(column).shots()) {
        place(shot, column);
      }
    }
  }

  private void place(Shot shot, int column) {
    SourcePatch patch = new SourcePatch(discretization, shot.x(), shot.y());
    Green green = null;
    for (Member member : patch.members()) {
      Integer index = indices.get(member.cell());
      if (index != null) {
        // Only now is the medium read, so that a task touches no part of a model but its own.
        green = green == null ? patch.green(shot.strength()) : green;
        singularities
            .computeIfAbsent(index, k -> new ArrayList<>())
            .add(new Singularity(column, green, member));
      }
    }
  }

  /** The leaves near the cases' point sources, or null if other leaves have data too. */
  public static @Nullable List<Cell> onlyDriven(
      Discretization discretization, List<Excitation> cases) {
    List<Cell> near = new ArrayList<>();
    for (Excitation excitation : cases) {
      if (hasLoad(excitation) || hasWallData(excitation)) {
        return null;
      }
      for (Shot shot : excitation.shots()) {
        new SourcePatch(discretization, shot.x(), shot.y())
            .members()
            .forEach(m -> near.add(m.cell()));
      }
    }
    return near;
  }

  private static boolean hasLoad(Excitation excitation) {
    return !excitation.forcing().load().isZero();
  }

  private static boolean hasWallData(Excitation excitation) {
    return !excitation.forcing().boundaryValues().stream().allMatch(Formula::isZero);
  }

  public Discretization discretization() {
    return discretization;
  }

  public List<Excitation> cases() {
    return cases;
  }

  public List<Cell> cells() {
    return cells;
  }

  public int indexOf(Cell cell) {
    return indices.get(cell);
  }

  /** The Green's functions that are part of the solution on a leaf. */
  public List<Singularity> singularities(int leaf) {
    return singularities.getOrDefault(leaf, List.of());
  }

  @Override
  public BitSet driven() {
    BitSet driven = new BitSet();
    singularities.keySet().forEach(driven::set);
    if (anyLoad || !tabulated.isEmpty()) {
      driven.set(0, cells.size());
    } else if (anyWallData) {
      IntStream.range(0, cells.size()).filter(k -> hasWall(cells.get(k))).forEach(driven::set);
    }
    return driven;
  }

  private boolean hasWall(Cell cell) {
    return IntStream.range(0, 4)
        .anyMatch(side -> discretization.mesh().border(cell, side).isClosed());
  }

  @Override
  public @Nullable Matrix outgoing(int index, Supplier<Leaf> supplier) {
    Leaf leaf = supplier.get();
    return leaf.outgoingAlone(on(index, leaf.rim()), cases.size(), Leaf.EXACT);
  }

  /** The data of a leaf, at the order of the given rim. */
  public LeafData on(int index, Rim rim) {
    int q = rim.order();
    Columns load = new Columns(q * q);
    Columns walls = new Columns(4 * q);
    Shape shape = rim.shape();
    if (anyLoad && shape.isInDomain()) {
      load.addEach(
          0, forcing -> Pointwise.expanded(Projection.onLeaf(forcing.load(), shape, q), q * q));
    }
    if (!tabulated.isEmpty() && shape.isInDomain()) {
      Matrix values = tabulated.get(index);
      Matrix move =
          ReferenceLeaf.of((int) Math.sqrt(values.rows())).inner().at(Gauss.rule(q).nodes());
      load.add(0, 0, Tensor.apply(move, move, values));
    }
    for (int side = 0; side < 4; side++) {
      Wall wall = rim.wall(side);
      if (wall != null && anyWallData) {
        walls.addEach(side * q, forcing -> wall.data(forcing.boundaryValues()));
      }
    }
    if (singularities(index).isEmpty()) {
      return new LeafData(load.values, walls.values, null, null);
    }
    Traces known = subtract(singularities(index), rim, load, walls);
    return new LeafData(load.values, walls.values, rim.incoming(known), rim.outgoing(known));
  }

  /** Adds the remainder's load and wall data, and gives the Green's functions' on the edges. */
  private Traces subtract(List<Singularity> near, Rim rim, Columns load, Columns walls) {
    int q = rim.order();
    double[] nodes = Gauss.rule(q).nodes();
    Medium medium =
        Medium.onLeaf(discretization.operator(), rim.shape(), rim.shape().metric(nodes, nodes), q);
    boolean divergenceForm = discretization.operator().equation().diffusion() != null;
    Columns values = new Columns(rim.ports().size() * q);
    Columns fluxes = new Columns(rim.ports().size() * q);
    for (Singularity singularity : near) {
      int column = singularity.column();
      load.add(0, column, singularity.load(rim.shape(), medium, q));
      for (int side = 0; side < 4; side++) {
        Wall wall = rim.wall(side);
        walls.add(side * q, column, wall == null ? null : singularity.wallData(rim, side, wall));
      }
      for (int k = 0; k < rim.ports().size(); k++) {
        Traces edge = singularity.onEdge(rim, rim.ports().get(k), divergenceForm);
        values.add(k * q, column, edge == null ? null : edge.values());
        fluxes.add(k * q, column, edge == null ? null : edge.fluxes());
      }
    }
    return new Traces(values.orZeros(), fluxes.orZeros());
  }

  /** A column for each case, which is not allocated while it is all zeros. */
  private final class Columns {
    private final int rows;
    private @Nullable Matrix values;

    Columns(int rows) {
      this.rows = rows;
    }

    void add(int row, int column, @Nullable Matrix block) {
      if (block != null) {
        values = orZeros().widened(block.complex());
        values.add(row, column, block);
      }
    }

    /** Cases with one forcing, as a survey's sources are, evaluate it once. */
    void addEach(int row, Function<Forcing, Matrix> evaluate) {
      IdentityHashMap<Forcing, Matrix> known = new IdentityHashMap<>();
      for (int column = 0; column < cases.size(); column++) {
        add(row, column, known.computeIfAbsent(cases.get(column).forcing(), evaluate));
      }
    }

    Matrix orZeros() {
      return values == null ? Matrix.zeros(rows, cases.size(), false) : values;
    }
  }
}
