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
import hps.internal.discretization.mesh.Cell;
import hps.internal.discretization.spectral.Gauss;
import hps.internal.elimination.contract.LeafId;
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
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A block of cases on the leaves of one subtree. */
public final class LoadAssembler {
  private final Discretization discretization;
  private final List<Cell> cells;
  private final List<LoadCase> cases;
  private final Map<? extends LeafId, Matrix> tabulated;
  private final boolean anyLoad;
  private final boolean anyWallData;
  private final IdentityHashMap<Forcing, IncidentFlux> incident = new IdentityHashMap<>();
  private final Map<Cell, Integer> indices = new HashMap<>();
  private final Map<Cell, PdeCoefficients> atSources = new HashMap<>();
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
      Map<? extends LeafId, Matrix> tabulated) {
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
    SourceField field = null;
    for (Member member : patch.members()) {
      Integer index = indices.get(member.cell());
      if (index != null) {
        // Only now is the medium read, so that a task touches no part of a model but its own.
        if (field == null) {
          PdeCoefficients medium =
              atSources.computeIfAbsent(
                  patch.location().cell(),
                  cell -> medium(discretization.mesh().shape(cell), discretization.order()));
          field = new SourceField(discretization, patch, shot, medium);
        }
        singularities
            .computeIfAbsent(index, k -> new ArrayList<>())
            .add(new SourceSingularity(column, field, member));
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

  /** The cases that may have data on a leaf, whatever the samples of the grids. */
  public IntStream driven(int index) {
    boolean walled = anyWallData && hasWall(cells.get(index));
    BitSet driven = new BitSet();
    singularities(index).forEach(own -> driven.set(own.column()));
    for (int column = 0; column < cases.size() && (anyLoad || walled); column++) {
      LoadCase own = cases.get(column);
      if (hasLoad(discretization, own) || (walled && hasWallData(own))) {
        driven.set(column);
      }
    }
    return driven.stream();
  }

  /** Null unless a case's incident wave has a flux that may jump. */
  @Nullable IncidentFlux incident(Forcing forcing) {
    return incident.get(forcing);
  }

  PdeCoefficients medium(ElementMap shape, int order) {
    double[] nodes = Gauss.rule(order).nodes();
    return PdeCoefficients.onLeaf(
        discretization.operator(), shape, shape.metric(nodes, nodes), order);
  }

  /** The data of a leaf, at the order of the given boundary. */
  public LeafRightHandSide on(int index, LeafBoundary boundary) {
    int q = boundary.order();
    LeafColumns load = new LeafColumns(q * q, cases.size());
    LeafColumns walls = new LeafColumns(4 * q, cases.size());
    ElementMap shape = boundary.shape();
    if (anyLoad && shape.isInDomain()) {
      load.addEach(
          0,
          cases,
          forcing -> Pointwise.expanded(Projection.onLeaf(forcing.load(), shape, q), q * q));
    }
    if (!tabulated.isEmpty() && shape.isInDomain()) {
      load.addTabulated(tabulated.get(cells.get(index)), q, 2);
    }
    for (RectangleSide side : RectangleSide.ALL) {
      BoundaryRows wall = boundary.wall(side);
      if (wall != null && anyWallData) {
        walls.addEach(side.index() * q, cases, forcing -> wall.data(forcing.boundaryValues()));
      }
    }
    if (singularities(index).isEmpty() && (incident.isEmpty() || !shape.isInDomain())) {
      return new LeafRightHandSide(load.orNull(), walls.orNull(), null, null);
    }
    int edges = boundary.openEdges().size() * q;
    List<LeafColumns> parts =
        List.of(
            load,
            walls,
            new LeafColumns(edges, cases.size()),
            new LeafColumns(edges, cases.size()));
    PdeCoefficients medium = medium(shape, q);
    if (!incident.isEmpty() && shape.isInDomain()) {
      addIncident(boundary, medium, parts);
    }
    for (SourceSingularity near : singularities(index)) {
      List<@Nullable Matrix> own =
          new SingularData(discretization.operator(), boundary, medium, near)
              .of(near.green())
              .parts();
      for (int k = 0; k < parts.size(); k++) {
        parts.get(k).add(0, near.column(), own.get(k));
      }
    }
    return LeafRightHandSide.of(k -> parts.get(k).orNull());
  }

  private void addIncident(LeafBoundary boundary, PdeCoefficients medium, List<LeafColumns> parts) {
    int q = boundary.order();
    int edges = boundary.openEdges().size() * q;
    parts
        .get(0)
        .addEach(
            0,
            cases,
            forcing ->
                incident(forcing) == null
                    ? null
                    : incident(forcing).load(boundary.shape(), medium, q));
    LeafColumns fluxes = new LeafColumns(edges, cases.size());
    for (int k = 0; k < boundary.openEdges().size(); k++) {
      OpenEdge edge = boundary.openEdges().get(k);
      if (IncidentFlux.crosses(discretization.mesh(), edge)) {
        fluxes.addEach(
            k * q,
            cases,
            forcing -> incident(forcing) == null ? null : incident(forcing).onEdge(boundary, edge));
      }
    }
    Traces known = new Traces(Matrix.zeros(edges, cases.size(), false), fluxes.orZeros());
    parts.get(2).add(0, 0, boundary.incoming(known));
    parts.get(3).add(0, 0, boundary.outgoing(known));
  }
}
