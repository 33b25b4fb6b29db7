package hps.internal.runtime.field;

import hps.internal.discretization.field.SubtreeFunction;
import hps.internal.discretization.leaf.DiscreteOperator;
import hps.internal.discretization.leaf.PartitionedLeaves;
import hps.internal.discretization.scheme.Scheme;
import hps.internal.elimination.contract.LeafId;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.MatrixBlocks;
import hps.internal.runtime.build.FactoredOperator;
import hps.internal.runtime.solve.SolvedBlock;
import hps.internal.runtime.solve.TargetPoints;
import hps.internal.runtime.spark.Shared;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;

/** Polynomials that were found elsewhere, such as modes. It takes over their storage. */
@SuppressWarnings("serial")
public final class NodalField extends DistributedField {
  private final JavaRDD<Matrix> nodal;
  private final int[] columns;

  /**
   * Makes a case of each of some columns.
   *
   * @param nodal for each subtree, its leaves' nodal columns one below the other
   */
  public NodalField(
      FactoredOperator operator, JavaRDD<Matrix> nodal, int[] columns, boolean complex) {
    super(operator, columns.length, complex, List.of());
    this.nodal = nodal;
    this.columns = columns;
    cached.add(nodal);
  }

  @Override
  JavaRDD<SubtreeFunction> on(
      CaseRange block, @Nullable TargetPoints only, List<SolvedBlock> scratch) {
    Shared<? extends PartitionedLeaves> leaves = operator.tree().leaves();
    int[] wanted = Arrays.copyOfRange(columns, matching(block).from(), matching(block).to());
    boolean complex = isComplex();
    return nodal.map(
        all -> {
          DiscreteOperator d = leaves.get().discretization();
          List<? extends LeafId> cells = leaves.get().inSubtree(TaskContext.getPartitionId());
          int rows = (int) d.nodalSize();
          return Scheme.of(d)
              .function(
                  cells,
                  List.of(),
                  leaf -> {
                    Matrix own =
                        MatrixBlocks.gatherColumns(
                            all.rowRange(leaf * rows, (leaf + 1) * rows), wanted);
                    return complex ? own : Matrix.fromParts(rows, wanted.length, own.part(0), null);
                  });
        });
  }
}
