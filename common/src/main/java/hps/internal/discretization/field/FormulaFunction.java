package hps.internal.discretization.field;

import hps.internal.discretization.geometry.Projection;
import hps.internal.elimination.contract.LeafId;
import hps.internal.input.formula.Formula;
import hps.internal.input.formula.SamplePoints;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.Pointwise;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/** A formula for each case. */
public record FormulaFunction(LeafGeometry geometry, List<Formula> formulas)
    implements SubtreeFunction {

  @Override
  public Matrix onGaussNodes(LeafId leaf, int order) {
    return columns(
        (int) Math.pow(order, geometry.discretization().dimension()),
        formula -> geometry.onGaussNodes(formula, leaf, order));
  }

  @Override
  public Matrix[] at(LeafProbe probe, boolean gradient) {
    SamplePoints points = geometry.sites(probe);
    Matrix[] values = new Matrix[probe.components(gradient)];
    Arrays.setAll(
        values,
        k ->
            columns(
                points.size(), f -> Projection.sample(k == 0 ? f : f.derivative(k - 1), points)));
    return values;
  }

  @Override
  public SubtreeFunction ofCase(int column) {
    return formulas.size() == 1
        ? this
        : new FormulaFunction(geometry, List.of(formulas.get(column)));
  }

  private Matrix columns(int rows, Function<Formula, Matrix> evaluate) {
    boolean complex = formulas.stream().anyMatch(Formula::isComplex);
    Matrix values = Matrix.zeros(rows, formulas.size(), complex);
    for (int k = 0; k < formulas.size(); k++) {
      values.add(0, k, Pointwise.expanded(evaluate.apply(formulas.get(k)), rows));
    }
    return values;
  }
}
