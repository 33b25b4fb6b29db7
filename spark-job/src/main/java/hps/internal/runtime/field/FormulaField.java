package hps.internal.runtime.field;

import hps.internal.discretization.field.FormulaFunction;
import hps.internal.discretization.field.SubtreeFunction;
import hps.internal.discretization.leaf.MeshLeaves;
import hps.internal.input.formula.Formula;
import hps.internal.runtime.build.FactoredOperator;
import hps.internal.runtime.solve.SolvedBlock;
import hps.internal.runtime.solve.TargetPoints;
import hps.internal.runtime.spark.Shared;
import hps.internal.runtime.spark.SparkJobs;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;

/** A formula for each case, or one for all. */
@SuppressWarnings("serial")
public final class FormulaField extends DistributedField {
  private final Shared<List<Formula>> formulas;

  public FormulaField(FactoredOperator operator, List<Formula> formulas) {
    super(operator, formulas.size(), formulas.stream().anyMatch(Formula::isComplex), List.of());
    this.formulas = new Shared<>(operator.tree().spark(), new ArrayList<>(formulas));
  }

  @Override
  JavaRDD<SubtreeFunction> on(
      CaseRange block, @Nullable TargetPoints only, List<SolvedBlock> scratch) {
    Shared<MeshLeaves> leaves = operator.tree().leaves();
    Shared<List<Formula>> all = formulas;
    return SparkJobs.indices(operator.tree().spark(), operator.tree().subtrees())
        .map(k -> new FormulaFunction(leaves.get().discretization().mesh(), block.of(all.get())));
  }
}
