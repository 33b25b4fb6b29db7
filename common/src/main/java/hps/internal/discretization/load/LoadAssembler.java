package hps.internal.discretization.load;

import hps.internal.discretization.geometry.ElementMap;
import hps.internal.discretization.geometry.Projection;
import hps.internal.discretization.leaf.BoundaryRows;
import hps.internal.discretization.leaf.Discretization;
import hps.internal.discretization.leaf.LeafBoundary;
import hps.internal.discretization.leaf.LeafBoundary.OpenEdge;
import hps.internal.discretization.leaf.LeafBoundary.Traces;
import hps.internal.discretization.leaf.LeafRightHandSide;
import hps.internal.discretization.leaf.PdeCoefficients;
import hps.internal.discretization.load.LoadCase.PointSource;
import hps.internal.discretization.load.SourcePatch.Member;
import hps.internal.discretization.load.SourcePatch.TwoSided;
import hps.internal.discretization.mesh.Cell;
import hps.internal.discretization.spectral.Gauss;
import hps.internal.discretization.spectral.Kronecker;
import hps.internal.discretization.spectral.ReferenceLeaf;
import hps.internal.input.formula.Formula;
import hps.internal.input.model.Forcing;
import hps.internal.input.model.RectangleSide;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.Pointwise;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A block of cases on the leaves of one subtree. */
public final class LoadAssembler {
  private final Discretization discretization;
  private final List<Cell> cells;
  private final List<LoadCase> cases;
  private final Map<Cell, Matrix> tabulated;
  private final boolean anyLoad;
  private final boolean anyWallData;
  private final IdentityHashMap<Forcing, IncidentFlux> incident = new IdentityHashMap<>();
  private final Map<Cell, Integer> indices = new HashMap<>();
  private final Map<Integer, List<SourceSingularity>> singularities = new HashMap<>();

  /**
   * Places the cases' sources.
   *
   * @param tabulated nothing, or a further load on a square grid of Gauss nodes in each leaf, with
   *     a column for each case or one for all
   */
  public LoadAssembler(
      Discretization discretization,
      List<Cell> cells,
      List<LoadCase> cases,
      Map<Cell, Matrix> tabulated) {
    this.discretization = discretization;
    this.cells = cells;
    this.cases = cases;
    this.tabulated = tabulated;
    anyLoad = cases.stream().anyMatch(own -> hasLoad(discretization, own));
    cases.stream()
        .filter(own -> hasIncidentFlux(discretization, own))
        .forEach(
            own ->
                incident.computeIfAbsent(
                    own.forcing(), forcing -> IncidentFlux.of(forcing.incident())));
    anyWallData = cases.stream().anyMatch(LoadAssembler::hasWallData);
    for (int k = 0; k < cells.size(); k++) {
      indices.put(cells.get(k), k);
    }
    for (int column = 0; column < cases.size(); column++) {
      for (PointSource shot : cases.get(column).shots()) {
        place(shot, column);
      }
    }
  }

  private void place(PointSource shot, int column) {
    SourcePatch patch = new SourcePatch(discretization, shot.x(), shot.y());
    TwoSided green = null;
    for (Member member : patch.members()) {
      Integer index = indices.get(member.cell());
      if (index != null) {
        // Only now is the medium read, so that a task touches no part of a model but its own.
        green = green == null ? patch.green(shot) : green;
        singularities
            .computeIfAbsent(index, k -> new ArrayList<>())
            .add(
                new SourceSingularity(
                    column, member.beyond() ? green.far() : green.near(), member));
      }
    }
  }

  /** The leaves near the cases' point sources, or null if other leaves have data too. */
  public static @Nullable List<Cell> onlyDriven(
      Discretization discretization, List<LoadCase> cases) {
    List<Cell> near = new ArrayList<>();
    for (LoadCase loadCase : cases) {
      if (hasLoad(discretization, loadCase) || hasWallData(loadCase)) {
        return null;
      }
      for (PointSource shot : loadCase.shots()) {
        new SourcePatch(discretization, shot.x(), shot.y())
            .members()
            .forEach(m -> near.add(m.cell()));
      }
    }
    return near;
  }

  private static boolean hasLoad(Discretization d, LoadCase own) {
    return !own.forcing().load().isZero() || hasIncidentFlux(d, own);
  }

  private static boolean hasIncidentFlux(Discretization d, LoadCase own) {
    return own.forcing().incident() != null && d.operator().equation().diffusionMayJump();
  }

  private static boolean hasWallData(LoadCase loadCase) {
    return !loadCase.forcing().boundaryValues().stream().allMatch(Formula::isZero);
  }

  public Discretization discretization() {
    return discretization;
  }

  public List<LoadCase> cases() {
    return cases;
  }

  public List<Cell> cells() {
    return cells;
  }

  public int indexOf(Cell cell) {
    return indices.get(cell);
  }

  /** The Green's functions that are part of the solution on a leaf. */
  public List<SourceSingularity> singularities(int leaf) {
    return singularities.getOrDefault(leaf, List.of());
  }

  /** The leaves that may have data. */
  public BitSet loaded() {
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
    return RectangleSide.ALL.stream()
        .anyMatch(side -> discretization.mesh().border(cell, side).isClosed());
  }

  /** The data of a leaf, at the order of the given boundary. */
  public LeafRightHandSide on(int index, LeafBoundary boundary) {
    int q = boundary.order();
    Columns load = new Columns(q * q);
    Columns walls = new Columns(4 * q);
    ElementMap shape = boundary.shape();
    if (anyLoad && shape.isInDomain()) {
      load.addEach(
          0, forcing -> Pointwise.expanded(Projection.onLeaf(forcing.load(), shape, q), q * q));
    }
    if (!tabulated.isEmpty() && shape.isInDomain()) {
      Matrix values = tabulated.get(cells.get(index));
      Matrix moved = values;
      if (values.rows() != q * q) {
        Matrix move =
            ReferenceLeaf.of((int) Math.sqrt(values.rows())).inner().at(Gauss.rule(q).nodes());
        moved = Kronecker.apply(move, move, values);
      }
      for (int column = 0; column < cases.size(); column += moved.cols()) {
        load.add(0, column, moved);
      }
    }
    for (RectangleSide side : RectangleSide.ALL) {
      BoundaryRows wall = boundary.wall(side);
      if (wall != null && anyWallData) {
        walls.addEach(side.index() * q, forcing -> wall.data(forcing.boundaryValues()));
      }
    }
    if (singularities(index).isEmpty() && (incident.isEmpty() || !shape.isInDomain())) {
      return new LeafRightHandSide(load.values, walls.values, null, null);
    }
    Traces known = subtract(singularities(index), boundary, load, walls);
    return new LeafRightHandSide(
        load.values, walls.values, boundary.incoming(known), boundary.outgoing(known));
  }

  /** Adds the remainder's load and wall data, and gives the known fields' data on the edges. */
  private Traces subtract(
      List<SourceSingularity> near, LeafBoundary boundary, Columns load, Columns walls) {
    int q = boundary.order();
    double[] nodes = Gauss.rule(q).nodes();
    PdeCoefficients medium =
        PdeCoefficients.onLeaf(
            discretization.operator(), boundary.shape(), boundary.shape().metric(nodes, nodes), q);
    boolean divergenceForm = discretization.operator().equation().diffusion() != null;
    Columns values = new Columns(boundary.openEdges().size() * q);
    Columns fluxes = new Columns(boundary.openEdges().size() * q);
    if (!incident.isEmpty() && boundary.shape().isInDomain()) {
      load.addEach(
          0,
          forcing ->
              incident.containsKey(forcing)
                  ? incident.get(forcing).load(boundary.shape(), medium, q)
                  : null);
      for (int k = 0; k < boundary.openEdges().size(); k++) {
        OpenEdge edge = boundary.openEdges().get(k);
        // The medium continues into a layer without a jump, and the wave is not followed there.
        if (discretization.mesh().shape(edge.contact().neighbour()).isInDomain()) {
          fluxes.addEach(
              k * q,
              forcing ->
                  incident.containsKey(forcing)
                      ? incident.get(forcing).onEdge(boundary, edge)
                      : null);
        }
      }
    }
    for (SourceSingularity singularity : near) {
      int column = singularity.column();
      load.add(0, column, singularity.load(boundary.shape(), medium, q));
      for (RectangleSide side : RectangleSide.ALL) {
        BoundaryRows wall = boundary.wall(side);
        walls.add(
            side.index() * q,
            column,
            wall == null || boundary.isCollapsed(side)
                ? null
                : singularity.wallData(boundary, side, wall));
      }
      for (int k = 0; k < boundary.openEdges().size(); k++) {
        Traces edge = singularity.onEdge(boundary, boundary.openEdges().get(k), divergenceForm);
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
    void addEach(int row, Function<Forcing, @Nullable Matrix> evaluate) {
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
