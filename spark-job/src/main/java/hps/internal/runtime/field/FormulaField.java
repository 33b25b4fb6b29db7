package hps.internal.runtime.field;

import hps.internal.discretization.field.FormulaFunction;
import hps.internal.discretization.field.SubtreeFunction;
import hps.internal.discretization.leaf.PartitionedLeaves;
import hps.internal.discretization.scheme.Scheme;
import hps.internal.input.formula.Formula;
import hps.internal.runtime.build.FactoredOperator;
import hps.internal.runtime.solve.SolvedBlock;
import hps.internal.runtime.solve.TargetPoints;
import hps.internal.runtime.spark.Shared;
import hps.internal.runtime.spark.SparkJobs;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.Function0;
import org.jspecify.annotations.Nullable;

/** A formula for each case, or one for all. */
@SuppressWarnings("serial")
public final class FormulaField extends DistributedField {
  private final Function0<List<Formula>> formulas;

  public FormulaField(FactoredOperator operator, List<Formula> formulas) {
    super(operator, formulas.size(), formulas.stream().anyMatch(Formula::isComplex), List.of());
    List<Formula> own = new ArrayList<>(formulas);
    // A broadcast would cost a time step's factor more than all its other work.
    this.formulas =
        own.stream().allMatch(Formula::isConstant)
            ? () -> own
            : new Shared<>(operator.tree().spark(), own)::get;
  }

  @Override
  JavaRDD<SubtreeFunction> on(
      CaseRange block, @Nullable TargetPoints only, List<SolvedBlock> scratch) {
    Shared<? extends PartitionedLeaves> leaves = operator.tree().leaves();
    Function0<List<Formula>> all = formulas;
    return SparkJobs.indices(operator.tree().spark(), operator.tree().subtrees())
        .map(k -> new FormulaFunction(Scheme.of(leaves.get()).geometry(), block.of(all.call())));
  }
}
