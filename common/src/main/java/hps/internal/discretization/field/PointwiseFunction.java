package hps.internal.discretization.field;

import hps.internal.discretization.geometry.Projection;
import hps.internal.elimination.contract.LeafId;
import hps.internal.input.formula.Formula;
import hps.internal.input.formula.SamplePoints;
import hps.internal.input.formula.SampleValues;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.Pointwise;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/** A formula of some functions. One with a single case goes with every case of the others. */
public record PointwiseFunction(
    LeafGeometry geometry, Formula formula, List<SubtreeFunction> operands)
    implements SubtreeFunction {

  @Override
  public Matrix onGaussNodes(LeafId leaf, int order) {
    return at(geometry.grid(leaf, geometry.gaussLines(order)), false)[0];
  }

  @Override
  public Matrix[] at(LeafProbe probe, boolean gradient) {
    List<Matrix[]> fields =
        operands.stream().map(own -> own.at(probe, gradient || formula.readsGradient())).toList();
    int cases = fields.stream().mapToInt(own -> own[0].cols()).max().orElseThrow();
    SamplePoints sites = geometry.sites(probe);
    Matrix[] values = new Matrix[probe.components(gradient)];
    Arrays.setAll(
        values,
        k -> {
          Formula own = k == 0 ? formula : formula.derivative(k - 1);
          return evaluate(Collections.nCopies(cases, own), sites, fields);
        });
    return values;
  }

  @Override
  public List<double[]> sources(LeafId leaf) {
    return operands.stream().flatMap(own -> own.sources(leaf).stream()).toList();
  }

  @Override
  public SubtreeFunction ofCase(int column) {
    return new PointwiseFunction(
        geometry, formula, operands.stream().map(own -> own.ofCase(column)).toList());
  }

  /** A column for each formula, which reads that column of each field, or its only one. */
  static Matrix evaluate(List<Formula> formulas, SamplePoints sites, List<Matrix[]> fields) {
    int rows = sites.size();
    Matrix values =
        Matrix.zeros(rows, formulas.size(), formulas.stream().anyMatch(Formula::isComplex));
    for (int k = 0; k < formulas.size(); k++) {
      int column = k;
      SamplePoints reading =
          sites.with(
              (field, component) -> {
                Matrix all = fields.get(field)[component];
                int from = Math.min(column, all.cols() - 1);
                Matrix own = all.columnRange(from, from + 1).widened(true);
                return new SampleValues(own.part(0), own.part(1));
              });
      values.add(0, k, Pointwise.expanded(Projection.sample(formulas.get(k), reading), rows));
    }
    return values;
  }
}
