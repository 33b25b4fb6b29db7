package hps.internal.discretization.space;

import hps.internal.discretization.field.LeafGeometry;
import hps.internal.discretization.field.LeafProbe;
import hps.internal.discretization.field.SubtreeFunction;
import hps.internal.discretization.geometry.Projection;
import hps.internal.discretization.load.LoadCase;
import hps.internal.discretization.spectral.Kronecker;
import hps.internal.discretization.spectral.LagrangeBasis;
import hps.internal.discretization.spectral.Quadrature;
import hps.internal.discretization.spectral.ReferenceLeaf;
import hps.internal.elimination.contract.LeafId;
import hps.internal.input.formula.Formula;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.Pointwise;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Reads the whole field on a subtree in space: each leaf's polynomial, the waves of the sources
 * near it, and any incident wave.
 */
public final class BrickField implements SubtreeFunction {
  private static final int EVERY_CASE = -1;

  /** The rule that projects a source's wave is graded down to this share of half a leaf. */
  private static final double FINEST = 0.03;

  private final BrickGeometry geometry;
  private final BrickCases cases;
  private final Function<Brick, Matrix> nodal;
  private final int onlyCase;
  private final LagrangeBasis basis;

  private BrickField(
      BrickGeometry geometry, BrickCases cases, Function<Brick, Matrix> nodal, int onlyCase) {
    this.geometry = geometry;
    this.cases = cases;
    this.nodal = nodal;
    this.onlyCase = onlyCase;
    basis = ReferenceLeaf.of(geometry.discretization().order()).full();
  }

  /** Reads the nodal columns that the function gives for each index of a leaf. */
  public static BrickField of(
      SpaceDiscretization d,
      List<? extends LeafId> leaves,
      List<LoadCase> cases,
      IntFunction<Matrix> nodal) {
    Map<LeafId, Integer> indices = new HashMap<>();
    leaves.forEach(leaf -> indices.put(leaf, indices.size()));
    return new BrickField(
        new BrickGeometry(d),
        new BrickCases(d, leaves, cases, Map.of()),
        leaf -> nodal.apply(indices.get(leaf)),
        EVERY_CASE);
  }

  /** The sources' waves and the incident ones alone. */
  static BrickField known(SpaceDiscretization d, BrickCases cases) {
    Matrix none = Matrix.zeros((int) d.nodalSize(), cases.count(), false);
    return new BrickField(new BrickGeometry(d), cases, leaf -> none, EVERY_CASE);
  }

  @Override
  public Matrix onGaussNodes(LeafId leaf, int order) {
    return at(geometry.grid(leaf, geometry.gaussLines(order)), false)[0];
  }

  @Override
  public Matrix projected(LeafId leaf, int order) {
    BrickMap shape = geometry.discretization().shape((Brick) leaf);
    return read(
        geometry.grid(leaf, geometry.gaussLines(order)),
        false,
        wave -> projected(wave, shape, order))[0];
  }

  private static Matrix projected(SphericalWave wave, BrickMap shape, int order) {
    List<Quadrature> rules =
        RemainderData.rules(shape, wave, order, LeafGeometry.WHOLE_LEAF, FINEST);
    return Kronecker.apply(
        rules.stream().map(own -> own.projection(order)).toList(),
        wave.on(shape, rules.stream().map(Quadrature::nodes).toList(), false));
  }

  @Override
  public Matrix[] at(LeafProbe probe, boolean gradient) {
    BrickMap shape = geometry.discretization().shape((Brick) probe.leaf());
    return read(probe, gradient, wave -> wave.at(shape, probe, gradient));
  }

  /** With a column of each wave for each component. */
  private Matrix[] read(LeafProbe probe, boolean gradient, Function<SphericalWave, Matrix> ofWave) {
    Matrix[] values = new Matrix[probe.components(gradient)];
    Arrays.setAll(values, k -> polynomial(probe, k - 1));
    for (BrickCases.CaseWave own : cases.waves((Brick) probe.leaf())) {
      if (reads(own.column())) {
        Matrix wave = ofWave.apply(own.source().wave());
        add(values, own.column(), k -> wave.columnRange(k, k + 1));
      }
    }
    for (int column = 0; column < cases.count(); column++) {
      Formula incident = cases.cases().get(column).forcing().incident();
      if (incident != null && reads(column)) {
        add(
            values,
            column,
            k ->
                Projection.sample(
                    k == 0 ? incident : incident.derivative(k - 1), geometry.sites(probe)));
      }
    }
    return values;
  }

  /** Its derivative along an axis, or for -1 its values. */
  private Matrix polynomial(LeafProbe probe, int axis) {
    Brick leaf = (Brick) probe.leaf();
    List<Matrix> along = new ArrayList<>(probe.reference().stream().map(basis::at).toList());
    if (axis >= 0) {
      along.set(
          axis,
          along
              .get(axis)
              .times(basis.derivative())
              .scaled(1 / geometry.discretization().shape(leaf).half(axis).re(0)));
    }
    return probe.tensor()
        ? Kronecker.apply(along, nodal.apply(leaf))
        : Kronecker.atPoints(along, nodal.apply(leaf));
  }

  private boolean reads(int column) {
    return onlyCase == EVERY_CASE || onlyCase == column;
  }

  private void add(Matrix[] values, int column, IntFunction<Matrix> terms) {
    for (int k = 0; k < values.length; k++) {
      Matrix term = Pointwise.expanded(terms.apply(k), values[k].rows());
      values[k] = values[k].widened(term.complex());
      values[k].add(0, onlyCase == EVERY_CASE ? column : 0, term);
    }
  }

  @Override
  public List<double[]> sources(LeafId leaf) {
    BrickMap shape = geometry.discretization().shape((Brick) leaf);
    return cases.waves((Brick) leaf).stream()
        .filter(own -> reads(own.column()))
        .map(own -> own.source().wave().poles().get(0).position())
        .map(
            point ->
                IntStream.range(0, 3)
                    .mapToDouble(axis -> shape.reference(axis, point.get(axis)))
                    .toArray())
        .toList();
  }

  @Override
  public SubtreeFunction ofCase(int column) {
    return onlyCase != EVERY_CASE
        ? this
        : new BrickField(
            geometry,
            cases,
            nodal.andThen(all -> all.cols() == 1 ? all : all.columnRange(column, column + 1)),
            cases.count() == 1 ? 0 : column);
  }
}
