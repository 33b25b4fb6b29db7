package hps.internal.runtime.field;

import hps.error.BadInputException;
import hps.internal.discretization.field.PointwiseFunction;
import hps.internal.discretization.field.SubtreeFunction;
import hps.internal.discretization.leaf.PartitionedLeaves;
import hps.internal.discretization.scheme.Scheme;
import hps.internal.input.formula.FieldFormula;
import hps.internal.input.formula.Formula;
import hps.internal.input.formula.KeyLocation;
import hps.internal.input.formula.Variable;
import hps.internal.runtime.solve.SolvedBlock;
import hps.internal.runtime.solve.TargetPoints;
import hps.internal.runtime.spark.Shared;
import hps.internal.runtime.spark.SparkJobs;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;

/** A formula of one field or two. It has no storage, and is computed as it is read. */
@SuppressWarnings("serial")
public final class PointwiseField extends DistributedField {
  private final Formula formula;

  private PointwiseField(Formula formula, List<DistributedField> operands) {
    super(
        operands.get(0).operator,
        together(operands.get(0).cases(), operands.get(operands.size() - 1).cases()),
        false,
        operands);
    this.formula = formula;
  }

  /** The formula reads the fields as u and v. */
  public static PointwiseField of(String text, List<DistributedField> fields) {
    boolean[] complex = new boolean[fields.size()];
    for (int k = 0; k < complex.length; k++) {
      complex[k] = fields.get(k).isComplex();
    }
    Formula formula =
        new FieldFormula(
                text,
                Map.of(),
                fields.get(0).operator.discretization().dimension(),
                KeyLocation.NONE)
            .of(complex);
    if (Stream.of(Variable.NX, Variable.NY, Variable.NZ).anyMatch(formula::uses)) {
      throw new BadInputException(
          "'" + formula + "' uses the normal (nx, ny), which exists only on a curve; use x and y");
    }
    return new PointwiseField(formula, fields);
  }

  @Override
  public boolean isComplex() {
    return formula.isComplex();
  }

  @Override
  public boolean needsAdaptiveQuadrature() {
    return true;
  }

  @Override
  public int terms() {
    return 1 + operands.stream().mapToInt(DistributedField::terms).sum();
  }

  @Override
  JavaRDD<SubtreeFunction> on(
      CaseRange block, @Nullable TargetPoints only, List<SolvedBlock> scratch) {
    Shared<? extends PartitionedLeaves> leaves = operator.tree().leaves();
    Formula shipped = formula;
    List<JavaRDD<SubtreeFunction>> parts = operandsOn(block, only, scratch);
    JavaRDD<List<SubtreeFunction>> together =
        parts.size() == 1
            ? parts.get(0).map(u -> List.of(u))
            : SparkJobs.zip(parts.get(0), parts.get(1), (u, v) -> List.of(u, v));
    return together.map(
        own -> new PointwiseFunction(Scheme.of(leaves.get()).geometry(), shipped, own));
  }
}
