package hps.internal.discretization.space;

import hps.internal.discretization.estimate.ResidualTerms;
import hps.internal.discretization.estimate.SubtreeCases;
import hps.internal.discretization.estimate.SubtreeSolution.LeafSolution;
import hps.internal.discretization.geometry.Projection;
import hps.internal.discretization.leaf.BoundaryRows;
import hps.internal.discretization.leaf.FactoredLeaf;
import hps.internal.discretization.leaf.LeafFactors;
import hps.internal.discretization.leaf.LeafRightHandSide;
import hps.internal.discretization.leaf.MeanPin;
import hps.internal.discretization.load.LeafColumns;
import hps.internal.discretization.load.LoadCase;
import hps.internal.discretization.load.LoadCase.PointSource;
import hps.internal.discretization.space.SourceBox.NearSource;
import hps.internal.discretization.spectral.Gauss;
import hps.internal.discretization.spectral.Kronecker;
import hps.internal.discretization.spectral.ReferenceLeaf;
import hps.internal.elimination.contract.LeafId;
import hps.internal.elimination.contract.LeafOperators;
import hps.internal.input.formula.Formula;
import hps.internal.input.model.Forcing;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.Pointwise;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A block of cases on the leaves of one subtree in space: their data, and what a solution leaves of
 * those.
 */
public final class BrickCases implements SubtreeCases {
  /** A source's wave on a leaf, and the case that it belongs to. */
  record CaseWave(int column, NearSource source) {}

  private final SpaceDiscretization discretization;
  private final List<Brick> leaves;
  private final List<LoadCase> cases;
  private final Map<Brick, List<CaseWave>> waves = new HashMap<>();
  private final Map<LeafId, Matrix> tabulated;
  private final IdentityHashMap<Forcing, BrickIncidentFlux> incident = new IdentityHashMap<>();
  private final boolean anyLoad;
  private final boolean anyWallData;

  /**
   * Places the sources of some cases, which may have a further load at Gauss nodes of each leaf.
   */
  public BrickCases(
      SpaceDiscretization discretization,
      List<? extends LeafId> ids,
      List<LoadCase> cases,
      Map<LeafId, Matrix> tabulated) {
    this.tabulated = tabulated;
    this.discretization = discretization;
    this.cases = cases;
    leaves = BrickLeaves.bricks(ids);
    cases.forEach(
        own ->
            incident.computeIfAbsent(
                own.forcing(),
                forcing -> BrickIncidentFlux.of(discretization.operator(), forcing)));
    anyLoad = !incident.isEmpty() || cases.stream().anyMatch(own -> !own.forcing().load().isZero());
    anyWallData =
        !cases.stream()
            .flatMap(own -> own.forcing().boundaryValues().stream())
            .allMatch(Formula::isZero);
    Set<Brick> here = new HashSet<>(leaves);
    for (int column = 0; column < cases.size(); column++) {
      for (PointSource shot : cases.get(column).shots()) {
        for (NearSource near : new SourceBox(discretization, shot).members(here::contains)) {
          waves
              .computeIfAbsent(near.leaf(), leaf -> new ArrayList<>())
              .add(new CaseWave(column, near));
        }
      }
    }
  }

  /** The leaves near the cases' point sources, or null if other leaves have data too. */
  public static @Nullable List<Brick> onlyDriven(SpaceDiscretization d, List<LoadCase> cases) {
    BrickCases data = new BrickCases(d, List.of(), cases, Map.of());
    return data.anyLoad || data.anyWallData
        ? null
        : cases.stream()
            .flatMap(own -> own.shots().stream())
            .flatMap(shot -> new SourceBox(d, shot).leaves().stream())
            .toList();
  }

  List<LoadCase> cases() {
    return cases;
  }

  List<CaseWave> waves(Brick leaf) {
    return waves.getOrDefault(leaf, List.of());
  }

  @Override
  public List<Brick> leaves() {
    return leaves;
  }

  @Override
  public int count() {
    return cases.size();
  }

  @Override
  public BitSet loaded() {
    BitSet driven = new BitSet();
    for (int k = 0; k < leaves.size(); k++) {
      Brick leaf = leaves.get(k);
      driven.set(k, hasForcing(leaf) || tabulated.containsKey(leaf) || waves.containsKey(leaf));
    }
    return driven;
  }

  /** Whether a load or a wall may give data to every case on a leaf. */
  boolean hasForcing(Brick leaf) {
    return anyLoad
        || (anyWallData
            && IntStream.range(0, Brick.SIDES)
                .anyMatch(side -> !discretization.isOpen(leaf, side)));
  }

  @Override
  public PosedLeaf on(int index, Supplier<LeafOperators> operators) {
    BrickBoundary boundary = new BrickBoundary(discretization, leaves.get(index));
    FactoredLeaf solver = boundary.with((LeafFactors) operators.get());
    return new PosedLeaf(solver, () -> data(boundary), piece -> measured(boundary, solver, piece));
  }

  /** At the order of the given boundary. */
  LeafRightHandSide data(BrickBoundary boundary) {
    int q = boundary.order();
    BrickMap shape = boundary.shape();
    List<LeafColumns> parts =
        IntStream.of(q * q * q, Brick.SIDES * q * q, boundary.openRows(), boundary.openRows())
            .mapToObj(rows -> new LeafColumns(rows, cases.size()))
            .toList();
    if (anyLoad && shape.isInDomain()) {

      parts
          .get(0)
          .addEach(
              0,
              cases,
              forcing ->
                  Pointwise.expanded(Projection.onBrick(forcing.load(), shape, q), q * q * q));
    }
    if (tabulated.containsKey(boundary.leaf())) {
      parts.get(0).addTabulated(tabulated.get(boundary.leaf()), q, 3);
    }
    for (int side = 0; side < Brick.SIDES && anyWallData; side++) {
      BoundaryRows wall = boundary.wall(side);
      if (wall != null) {
        parts.get(1).addEach(side * q * q, cases, forcing -> wall.data(forcing.boundaryValues()));
      }
    }
    List<CaseWave> near = waves(boundary.leaf());
    boolean scatters = !incident.isEmpty() && shape.isInDomain();
    BrickCoefficients medium =
        near.isEmpty() && !scatters
            ? null
            : BrickCoefficients.on(discretization.operator(), shape, q);
    for (CaseWave wave : near) {
      add(
          new RemainderData(discretization.operator(), boundary, wave.source).of(medium),
          wave.column,
          parts);
    }
    for (int column = 0; column < cases.size() && scatters; column++) {
      BrickIncidentFlux flux = incident.get(cases.get(column).forcing());
      if (flux != null) {
        add(flux.on(discretization, boundary, medium), column, parts);
      }
    }
    return LeafRightHandSide.of(k -> parts.get(k).orNull());
  }

  private static void add(LeafRightHandSide term, int column, List<LeafColumns> parts) {
    List<@Nullable Matrix> own = term.parts();
    IntStream.range(0, parts.size()).forEach(k -> parts.get(k).add(0, column, own.get(k)));
  }

  /** As in the plane, a finer grid sees the coefficients and the data afresh. */
  private LeafSolution measured(BrickBoundary coarse, FactoredLeaf solver, LeafSolution piece) {
    int q = coarse.order();
    ResidualTerms legendre = new ResidualTerms(q, 3);
    int fine = legendre.fine();
    BrickMap shape = coarse.shape();
    BrickBoundary boundary = new BrickBoundary(discretization.withOrder(fine), coarse.leaf());
    LeafRightHandSide wanted = data(boundary);
    Matrix lift = ReferenceLeaf.of(q).full().at(ReferenceLeaf.of(fine).full().nodes());
    Matrix lifted = Kronecker.apply(List.of(lift, lift, lift), piece.nodal());
    BrickCoefficients pde =
        BrickCoefficients.on(discretization.operator(), shape, fine).onReference(shape);
    Matrix residual = pde.apply(lifted).minus(wanted.load());
    if (!pde.mixed().stream().allMatch(Pointwise::isZero)) {
      Matrix intended =
          BrickCoefficients.on(discretization.operator(), shape, q)
              .onReference(shape)
              .leftToFluxes(piece.nodal());
      Matrix liftInner = ReferenceLeaf.of(q).inner().at(Gauss.rule(fine).nodes());
      residual =
          residual.minus(
              intended == null
                  ? null
                  : Kronecker.apply(List.of(liftInner, liftInner, liftInner), intended));
    }
    MeanPin pin = discretization.pin(coarse.leaf());
    if (pin != null) {
      residual =
          residual.minus(
              Matrix.of(residual.rows(), 1, (k, j) -> 1)
                  .times(pin.from(null, piece.nodal()).rowRange(0, 1)));
    }
    Matrix terms = legendre.of(residual);
    double[] local =
        legendre.localErrors(
            terms,
            IntStream.range(0, 3)
                .mapToObj(axis -> legendre.stiffness(pde.second().get(axis), pde.first().get(axis)))
                .toList(),
            ResidualTerms.reaction(pde.c(), pde.second().get(0)),
            0,
            new int[] {fine, fine, fine});
    Matrix walls = null;
    if (coarse.openSides().length < Brick.SIDES) {
      Matrix missed = boundary.onWalls(boundary.traces(lifted)).minus(wanted.walls());
      walls = legendre.wallData(missed, side -> true, local).plus(layerEnds(coarse, piece.nodal()));
    }
    return ResidualTerms.measured(
        solver,
        piece,
        new LeafRightHandSide(legendre.carried(terms, piece.nodal()), walls, null, null),
        local);
  }

  /** A wave that reaches the far end of a layer is reflected there, as if by data of its size. */
  private static Matrix layerEnds(BrickBoundary boundary, Matrix nodal) {
    Matrix slope =
        ReferenceLeaf.of(boundary.order()).full().derivative().scaled(1.0 / boundary.order());
    return ReferenceCube.stacked(
        side ->
            boundary.isLayerEnd(side)
                ? boundary.cube().atEnd(slope, side, nodal).scaled(BrickBoundary.sign(side))
                : Matrix.zeros(boundary.cube().faceSize(), nodal.cols(), false));
  }
}
