package hps.internal.runtime.field;

import hps.internal.discretization.field.FieldOperation;
import hps.internal.discretization.field.SubtreeFunction;
import hps.internal.runtime.solve.SolvedBlock;
import hps.internal.runtime.solve.TargetPoints;
import hps.internal.runtime.spark.SparkJobs;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;

/**
 * The result of an operation on one or two fields. It has no storage, and is computed as it is
 * read.
 */
@SuppressWarnings("serial")
public final class CombinedField extends DistributedField {
  private final FieldOperation operation;

  public CombinedField(FieldOperation operation, DistributedField... operands) {
    super(
        operands[0].operator,
        together(operands[0].cases(), operands[operands.length - 1].cases()),
        false,
        List.of(operands));
    this.operation = operation;
  }

  @Override
  public int terms() {
    return 1 + operands.stream().mapToInt(DistributedField::terms).sum();
  }

  @Override
  JavaRDD<SubtreeFunction> on(
      CaseRange block, @Nullable TargetPoints only, List<SolvedBlock> scratch) {
    FieldOperation shipped = operation;
    List<JavaRDD<SubtreeFunction>> parts = operandsOn(block, only, scratch);
    return parts.size() == 1
        ? parts.get(0).map(f -> shipped.of(f, f))
        : SparkJobs.zip(parts.get(0), parts.get(1), shipped::of);
  }
}
