package hps.internal.discretization.space;

import hps.internal.discretization.estimate.ErrorNorms;
import hps.internal.discretization.estimate.SubtreeSolution;
import hps.internal.discretization.estimate.SubtreeSolution.LeafSolution;
import hps.internal.discretization.field.OutputGrid;
import hps.internal.discretization.field.PointValues;
import hps.internal.discretization.geometry.Projection;
import hps.internal.discretization.load.LeafColumns;
import hps.internal.discretization.load.LoadCase;
import hps.internal.discretization.spectral.Gauss;
import hps.internal.discretization.spectral.Kronecker;
import hps.internal.discretization.spectral.LagrangeBasis;
import hps.internal.discretization.spectral.ReferenceLeaf;
import hps.internal.input.shape.PointList;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.Pointwise;
import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads the whole field on a subtree in space: each leaf's polynomial, the waves of the sources
 * near it, and any incident wave.
 */
public final class BrickField {
  private final SpaceDiscretization discretization;
  private final BrickCases cases;
  private final Map<Brick, LeafSolution> pieces = new LinkedHashMap<>();

  public BrickField(
      SpaceDiscretization discretization, List<LoadCase> all, SubtreeSolution solution) {
    this.discretization = discretization;
    cases = new BrickCases(discretization, solution.leaves(), all);
    for (int k = 0; k < cases.leaves().size(); k++) {
      if (discretization.shape(cases.leaves().get(k)).isInDomain()) {
        pieces.put(cases.leaves().get(k), solution.pieces().get(k));
      }
    }
  }

  private Matrix on(Brick leaf, List<double[]> grid) {
    BrickMap shape = discretization.shape(leaf);
    LagrangeBasis basis = ReferenceLeaf.of(discretization.order()).full();
    Matrix smooth =
        Kronecker.apply(grid.stream().map(basis::at).toList(), pieces.get(leaf).nodal());
    LeafColumns known = new LeafColumns(smooth.rows(), smooth.cols());
    cases
        .waves(leaf)
        .forEach(own -> known.add(0, own.column(), own.source().wave().on(shape, grid, false)));
    known.addEach(
        0,
        cases.cases(),
        forcing ->
            forcing.incident() == null
                ? null
                : Pointwise.expanded(
                    Projection.sample(forcing.incident(), shape.medium(grid)), smooth.rows()));
    return smooth.plus(known.orNull());
  }

  /** The points of a list that lie on this subtree. */
  private int[] here(PointList points) {
    return IntStream.range(0, points.size())
        .filter(k -> pieces.containsKey(discretization.leafAt(points.position(k))))
        .toArray();
  }

  private Matrix at(double[] point) {
    Brick leaf = discretization.leafAt(point);
    BrickMap shape = discretization.shape(leaf);
    return on(
        leaf,
        IntStream.range(0, 3)
            .mapToObj(axis -> new double[] {shape.reference(axis, point[axis])})
            .toList());
  }

  /**
   * The values at those points of a list that lie on this subtree, labelled with the given case
   * numbers.
   */
  public Iterator<PointValues> at(PointList points, int[] numbers) {
    return Arrays.stream(here(points))
        .mapToObj(k -> PointValues.of(numbers, new long[] {k}, at(points.position(k))))
        .iterator();
  }

  /** The same on a lattice. */
  public Iterator<PointValues> on(OutputGrid lattice, int[] numbers) {
    return pieces.keySet().stream()
        .map(leaf -> on(lattice, leaf, numbers))
        .filter(Objects::nonNull)
        .iterator();
  }

  private @Nullable PointValues on(OutputGrid lattice, Brick leaf, int[] numbers) {
    List<int[]> lines =
        IntStream.range(0, 3)
            .mapToObj(
                axis ->
                    IntStream.range(0, lattice.shape().get(axis))
                        .filter(
                            line ->
                                discretization.axes().get(axis).cellAt(lattice.along(axis, line))
                                    == leaf.index(axis))
                        .toArray())
            .toList();
    long[] indices =
        Arrays.stream(lines.get(2))
            .asLongStream()
            .flatMap(
                k ->
                    Arrays.stream(lines.get(1))
                        .asLongStream()
                        .flatMap(
                            j ->
                                Arrays.stream(lines.get(0))
                                    .mapToLong(
                                        i -> ((long) i * lattice.ny() + j) * lattice.nz() + k)))
            .toArray();
    BrickMap shape = discretization.shape(leaf);
    return indices.length == 0
        ? null
        : PointValues.of(
            numbers,
            indices,
            on(
                leaf,
                IntStream.range(0, 3)
                    .mapToObj(
                        axis ->
                            Arrays.stream(lines.get(axis))
                                .mapToDouble(
                                    line -> shape.reference(axis, lattice.along(axis, line)))
                                .toArray())
                    .toList()));
  }

  public ErrorNorms norms() {
    ErrorNorms norms = ErrorNorms.zeros(cases.count());
    // Between the collocation nodes, and not at the centre, where a source often lies.
    List<double[]> grid = BrickMap.grid(Gauss.rule(discretization.order() / 2 * 2 + 2).nodes());
    pieces.forEach(
        (leaf, piece) -> {
          norms.add(piece);
          norms.addValues(on(leaf, grid), discretization.shape(leaf).medium(grid), cases.cases());
        });
    PointList receivers = cases.cases().get(0).forcing().receivers();
    for (int k : here(receivers)) {
      LeafSolution piece = pieces.get(discretization.leafAt(receivers.position(k)));
      if (piece.local().length > 0) {
        norms.addReceivers(piece, at(receivers.position(k)));
      }
    }
    return norms;
  }
}
