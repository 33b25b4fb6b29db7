package hps.internal.field;

import hps.internal.dense.Matrix;
import hps.internal.dense.Pointwise;
import hps.internal.formula.Formula;
import hps.internal.formula.Sites;
import hps.internal.geometry.Metric;
import hps.internal.geometry.Projection;
import hps.internal.geometry.Shape;
import hps.internal.load.Green;
import hps.internal.load.Loading;
import hps.internal.load.Singularity;
import hps.internal.spectral.Basis;
import hps.internal.spectral.Gauss;
import hps.internal.spectral.ReferenceLeaf;
import hps.internal.spectral.Tensor;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;

/**
 * Reads the whole field on a subtree: the computed polynomial on each leaf, plus the Green's
 * functions of the sources near it, plus any incident wave.
 */
public final class FieldReader {
  private final Loading loading;
  private final IntFunction<Matrix> nodal;
  private final Basis basis;
  private final Map<Formula, List<Formula>> withGradient = new HashMap<>();

  /** Reads the nodal columns that the function gives for each leaf. */
  public FieldReader(Loading loading, IntFunction<Matrix> nodal) {
    this.loading = loading;
    this.nodal = nodal;
    basis = ReferenceLeaf.of(loading.discretization().order()).full();
  }

  /** The values at a leaf's Gauss nodes of any order, with a column for each case. */
  public Matrix onGaussNodes(int leaf, int order) {
    double[] nodes = Gauss.rule(order).nodes();
    Matrix move = basis.at(nodes);
    Matrix[] values = {Tensor.apply(move, move, nodal.apply(leaf))};
    addKnownFields(leaf, shape(leaf).positions(nodes, nodes), values);
    return values[0];
  }

  /** The values at a probe's points, which are NaN outside the domain. */
  public Readings read(Probe probe, int[] caseNumbers, boolean gradient) {
    int count = probe.indices().length;
    int components = gradient ? 3 : 1;
    Readings readings =
        new Readings(
            caseNumbers,
            probe.indices(),
            components,
            new double[2 * count * components * caseNumbers.length]);
    if (probe.cell() == null) {
      Arrays.fill(readings.values(), Double.NaN);
      return readings;
    }
    int leaf = loading.indexOf(probe.cell());
    Matrix[] values = gradient ? withGradient(leaf) : new Matrix[] {nodal.apply(leaf)};
    Matrix alongXi = basis.at(probe.xi());
    Matrix alongEta = basis.at(probe.eta());
    Arrays.setAll(values, k -> interpolate(alongXi, alongEta, values[k]));
    addKnownFields(leaf, Sites.scattered(probe.x(), probe.y()), values);
    for (int component = 0; component < components; component++) {
      for (int k = 0; k < values[component].size(); k++) {
        int at = readings.offset(k / count, k % count, component);
        readings.values()[at] = values[component].re(k);
        readings.values()[at + 1] = values[component].im(k);
      }
    }
    return readings;
  }

  private Shape shape(int leaf) {
    return loading.discretization().mesh().shape(loading.cells().get(leaf));
  }

  private Matrix[] withGradient(int leaf) {
    Matrix u = nodal.apply(leaf);
    Matrix same = Matrix.identity(basis.nodes().length);
    Matrix byXi = Tensor.apply(basis.derivative(), same, u);
    Matrix byEta = Tensor.apply(same, basis.derivative(), u);
    Metric metric = shape(leaf).metric(basis.nodes(), basis.nodes());
    return new Matrix[] {
      u,
      Pointwise.times(byXi, metric.gradient(0).x())
          .plus(Pointwise.times(byEta, metric.gradient(1).x())),
      Pointwise.times(byXi, metric.gradient(0).y())
          .plus(Pointwise.times(byEta, metric.gradient(1).y()))
    };
  }

  private static Matrix interpolate(Matrix alongXi, Matrix alongEta, Matrix columns) {
    int count = alongXi.rows();
    int p = alongXi.cols();
    Matrix lines = alongXi.times(columns.reshaped(p, p * columns.cols()));
    Matrix result = Matrix.zeros(count, columns.cols(), columns.complex());
    int shift = result.width() - 1;
    int run = count * result.width();
    for (int line = 0; line < lines.cols(); line++) {
      int write = line / p * run;
      int weights = line % p * count;
      for (int k = 0; k < run; k++) {
        result.data()[write + k] +=
            alongEta.data()[weights + (k >> shift)] * lines.data()[line * run + k];
      }
    }
    return result;
  }

  /** To the values, and to the two derivatives if they are there. */
  private void addKnownFields(int leaf, Sites sites, Matrix[] values) {
    for (Singularity singularity : loading.singularities(leaf)) {
      Green.Field green = singularity.green().at(sites, values.length == 1 ? 0 : 1);
      List<Matrix> terms = List.of(green.value(), green.gradient().x(), green.gradient().y());
      add(values, singularity.column(), terms::get);
    }
    for (int column = 0; column < loading.cases().size(); column++) {
      Formula incident = loading.cases().get(column).forcing().incident();
      if (incident != null && shape(leaf).isInDomain()) {
        add(
            values,
            column,
            k -> Projection.sample(k == 0 ? incident : gradient(incident).get(k - 1), sites));
      }
    }
  }

  private List<Formula> gradient(Formula formula) {
    return withGradient.computeIfAbsent(formula, f -> List.of(f.derivative(0), f.derivative(1)));
  }

  private static void add(Matrix[] values, int column, IntFunction<Matrix> terms) {
    for (int k = 0; k < values.length; k++) {
      Matrix term = Pointwise.expanded(terms.apply(k), values[k].rows());
      values[k] = values[k].widened(term.complex());
      values[k].add(0, column, term);
    }
  }
}
