package hps.internal.discretization.field;

import hps.internal.discretization.geometry.ElementMap;
import hps.internal.discretization.geometry.Metric;
import hps.internal.discretization.geometry.Projection;
import hps.internal.discretization.load.GreensFunction;
import hps.internal.discretization.load.LoadAssembler;
import hps.internal.discretization.load.SourceSingularity;
import hps.internal.discretization.mesh.Cell;
import hps.internal.discretization.spectral.Gauss;
import hps.internal.discretization.spectral.Kronecker;
import hps.internal.discretization.spectral.LagrangeBasis;
import hps.internal.discretization.spectral.ReferenceLeaf;
import hps.internal.elimination.contract.LeafId;
import hps.internal.input.formula.Formula;
import hps.internal.input.formula.SamplePoints;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.Pointwise;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;

/**
 * Reads the whole field on a subtree: the computed polynomial on each leaf, plus the Green's
 * functions of the sources near it, plus any incident wave.
 */
public final class SolutionEvaluator implements SubtreeFunction {
  private static final int EVERY_CASE = -1;

  private final LoadAssembler loads;
  private final IntFunction<Matrix> nodal;
  private final int onlyCase;
  private final LagrangeBasis basis;
  private final Map<Formula, List<Formula>> withGradient = new HashMap<>();

  /** Reads the nodal columns that the function gives for each leaf. */
  public SolutionEvaluator(LoadAssembler loads, IntFunction<Matrix> nodal) {
    this(loads, nodal, EVERY_CASE);
  }

  private SolutionEvaluator(LoadAssembler loads, IntFunction<Matrix> nodal, int onlyCase) {
    this.onlyCase = onlyCase;
    this.loads = loads;
    this.nodal = nodal;
    basis = ReferenceLeaf.of(loads.discretization().order()).full();
  }

  @Override
  public Matrix onGaussNodes(LeafId cell, int order) {
    int leaf = loads.indexOf((Cell) cell);
    double[] nodes = Gauss.rule(order).nodes();
    Matrix move = basis.at(nodes);
    Matrix[] values = {Kronecker.apply(move, move, nodal.apply(leaf))};
    addKnownFields(leaf, shape(leaf).positions(nodes, nodes), values);
    return values[0];
  }

  @Override
  public Matrix[] at(LeafProbe probe, boolean gradient) {
    int leaf = loads.indexOf(probe.cell());
    Matrix[] values = gradient ? withGradient(leaf) : new Matrix[] {nodal.apply(leaf)};
    List<Matrix> along = probe.reference().stream().map(basis::at).toList();
    Arrays.setAll(values, k -> Kronecker.atPoints(along, values[k]));
    addKnownFields(leaf, MeshGeometry.sites(loads.discretization().mesh(), probe), values);
    return values;
  }

  @Override
  public SubtreeFunction ofCase(int column) {
    if (onlyCase != EVERY_CASE) {
      return this;
    }
    return new SolutionEvaluator(
        loads,
        leaf -> {
          Matrix all = nodal.apply(leaf);
          return all.cols() == 1 ? all : all.columnRange(column, column + 1);
        },
        loads.cases().size() == 1 ? 0 : column);
  }

  private boolean reads(int column) {
    return onlyCase == EVERY_CASE || onlyCase == column;
  }

  private ElementMap shape(int leaf) {
    return loads.discretization().mesh().shape(loads.cells().get(leaf));
  }

  private Matrix[] withGradient(int leaf) {
    Matrix u = nodal.apply(leaf);
    ReferenceLeaf reference = ReferenceLeaf.of(loads.discretization().order());
    // The metric is singular on a side that is a point and at a cusp, so the gradient is found
    // inside.
    boolean inside = !loads.cells().get(leaf).isOnLattice() || shape(leaf).hasCollapsedSide();
    LagrangeBasis on = inside ? reference.inner() : basis;
    Matrix same = inside ? reference.inside() : Matrix.identity(basis.nodes().length);
    Matrix slope = inside ? reference.first() : basis.derivative();
    Metric metric = shape(leaf).metric(on.nodes(), on.nodes());
    Matrix byXi = Kronecker.apply(slope, same, u);
    Matrix byEta = Kronecker.apply(same, slope, u);
    Matrix[] values = {
      u,
      Pointwise.times(byXi, metric.gradient(0).x())
          .plus(Pointwise.times(byEta, metric.gradient(1).x())),
      Pointwise.times(byXi, metric.gradient(0).y())
          .plus(Pointwise.times(byEta, metric.gradient(1).y()))
    };
    for (int k = 1; k < values.length && inside; k++) {
      values[k] = Kronecker.apply(on.at(basis.nodes()), on.at(basis.nodes()), values[k]);
    }
    return values;
  }

  /** To the values, and to the two derivatives if they are there. */
  private void addKnownFields(int leaf, SamplePoints sites, Matrix[] values) {
    for (SourceSingularity singularity : loads.singularities(leaf)) {
      if (!reads(singularity.column())) {
        continue;
      }
      GreensFunction.Derivatives green = singularity.green().at(sites, values.length == 1 ? 0 : 1);
      List<Matrix> terms = List.of(green.value(), green.gradient().x(), green.gradient().y());
      add(values, singularity.column(), terms::get);
    }
    for (int column = 0; column < loads.cases().size(); column++) {
      Formula incident = loads.cases().get(column).forcing().incident();
      if (incident != null && reads(column) && shape(leaf).isInDomain()) {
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

  private void add(Matrix[] values, int column, IntFunction<Matrix> terms) {
    for (int k = 0; k < values.length; k++) {
      Matrix term = Pointwise.expanded(terms.apply(k), values[k].rows());
      values[k] = values[k].widened(term.complex());
      values[k].add(0, onlyCase == EVERY_CASE ? column : 0, term);
    }
  }
}
