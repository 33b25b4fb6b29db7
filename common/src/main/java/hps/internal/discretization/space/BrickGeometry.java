package hps.internal.discretization.space;

import hps.internal.discretization.field.Integrand;
import hps.internal.discretization.field.LeafGeometry;
import hps.internal.discretization.field.LeafProbe;
import hps.internal.discretization.field.OutputGrid;
import hps.internal.discretization.geometry.Projection;
import hps.internal.discretization.spectral.Gauss;
import hps.internal.discretization.spectral.Kronecker;
import hps.internal.elimination.contract.LeafId;
import hps.internal.input.formula.Formula;
import hps.internal.input.formula.SamplePoints;
import hps.internal.input.model.Domain;
import hps.internal.input.model.IntegralRequest;
import hps.internal.input.shape.PointList;
import hps.internal.numerics.dense.Matrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;

/** Where the leaves of a lattice in space lie. */
public record BrickGeometry(SpaceDiscretization discretization) implements LeafGeometry {
  /** Along each axis of a probe, whose readings then stay within a few megabytes. */
  private static final int MOST_LINES = 16;

  private Domain domain() {
    return discretization.operator().domain();
  }

  @Override
  public List<LeafProbe> locate(PointList points, IntToLongFunction index) {
    return LeafProbe.byLeaf(
        points,
        index,
        k -> {
          double[] point = points.position(k);
          if (!domain().reaches(point)) {
            return null;
          }
          Brick leaf = discretization.leafAt(point);
          BrickMap shape = discretization.shape(leaf);
          return new LeafProbe.LocatedPoint(
              leaf,
              IntStream.range(0, 3)
                  .mapToDouble(axis -> shape.reference(axis, point[axis]))
                  .toArray());
        });
  }

  /** A part is a row of leaves along x. */
  @Override
  public long parts(OutputGrid lattice) {
    return (long) discretization.axes().get(1).count() * discretization.axes().get(2).count();
  }

  @Override
  public List<LeafProbe> locate(OutputGrid lattice, long part) {
    int rows = discretization.axes().get(1).count();
    List<LeafProbe> probes = new ArrayList<>();
    for (int i = 0; i < discretization.axes().get(0).count(); i++) {
      Brick leaf = new Brick(i, (int) (part % rows), (int) (part / rows));
      List<List<int[]>> runs =
          IntStream.range(0, 3).mapToObj(axis -> runs(lattice, axis, leaf.index(axis))).toList();
      for (int[] z : runs.get(2)) {
        for (int[] y : runs.get(1)) {
          for (int[] x : runs.get(0)) {
            probes.addAll(locate(lattice, leaf, List.of(x, y, z)));
          }
        }
      }
    }
    return probes;
  }

  /** A lattice's lines that are nearest to one cell of an axis, a few at a time. */
  private List<int[]> runs(OutputGrid lattice, int axis, int cell) {
    int[] lines =
        IntStream.range(0, lattice.shape().get(axis))
            .filter(
                line -> discretization.axes().get(axis).cellAt(lattice.along(axis, line)) == cell)
            .toArray();
    return IntStream.iterate(0, from -> from < lines.length, from -> from + MOST_LINES)
        .mapToObj(
            from -> Arrays.copyOfRange(lines, from, Math.min(lines.length, from + MOST_LINES)))
        .toList();
  }

  private List<LeafProbe> locate(OutputGrid lattice, Brick leaf, List<int[]> lines) {
    long[] indices = new long[lines.get(0).length * lines.get(1).length * lines.get(2).length];
    int next = 0;
    for (int k : lines.get(2)) {
      for (int j : lines.get(1)) {
        for (int i : lines.get(0)) {
          indices[next++] = ((long) i * lattice.ny() + j) * lattice.nz() + k;
        }
      }
    }
    // A sweep may shrink the domain under the lattice.
    PointList corners = lattice.points(2, k -> indices[k * (indices.length - 1)]);
    if (!domain().reaches(corners.position(0)) || !domain().reaches(corners.position(1))) {
      return locate(lattice.points(indices.length, k -> indices[k]), k -> indices[k]);
    }
    BrickMap shape = discretization.shape(leaf);
    List<double[]> positions =
        each(
            axis ->
                Arrays.stream(lines.get(axis))
                    .mapToDouble(line -> lattice.along(axis, line))
                    .toArray());
    return List.of(
        new LeafProbe(
            leaf,
            indices,
            positions,
            each(
                axis ->
                    Arrays.stream(positions.get(axis))
                        .map(own -> shape.reference(axis, own))
                        .toArray()),
            true));
  }

  private static List<double[]> each(IntFunction<double[]> alongAxis) {
    return IntStream.range(0, 3).mapToObj(alongAxis).toList();
  }

  @Override
  public LeafProbe grid(LeafId leaf, List<double[]> lines) {
    BrickMap shape = discretization.shape((Brick) leaf);
    return new LeafProbe(
        leaf,
        new long[lines.get(0).length * lines.get(1).length * lines.get(2).length],
        each(axis -> shape.spans().get(axis).parameters(lines.get(axis))),
        lines,
        true);
  }

  @Override
  public SamplePoints sites(LeafProbe probe) {
    List<double[]> along = probe.positions();
    return probe.tensor()
        ? SamplePoints.tensor(along.get(0), along.get(1), along.get(2))
        : SamplePoints.of(PointList.of(3, along::get));
  }

  @Override
  public Matrix onGaussNodes(Formula formula, LeafId leaf, int order) {
    return Projection.onBrick(formula, discretization.shape((Brick) leaf), order);
  }

  @Override
  public LeafRule rule(LeafId leaf, int side, List<double[]> lines) {
    BrickMap shape = discretization.shape((Brick) leaf);
    SamplePoints sites = shape.medium(lines);
    Matrix weights =
        Kronecker.product(
            IntStream.range(0, 3)
                .filter(axis -> side == WHOLE_LEAF || axis != side / 2)
                .mapToObj(axis -> Gauss.rule(lines.get(axis).length).weights())
                .toList());
    return side == WHOLE_LEAF
        ? new LeafRule(sites, weights.scaled(shape.area(0).abs(0) * shape.half(0).abs(0)))
        : new LeafRule(
            sites.withNormal(side / 2, BrickBoundary.sign(side)),
            weights.scaled(shape.area(side / 2).abs(0)));
  }

  @Override
  public Integrand integrand(IntegralRequest request, boolean complex) {
    return new BrickIntegrand(discretization, request, complex);
  }
}
