package hps.internal.runtime.field;

import hps.internal.discretization.field.SubtreeFunction;
import hps.internal.discretization.leaf.DiscreteOperator;
import hps.internal.discretization.leaf.PartitionedLeaves;
import hps.internal.discretization.scheme.Scheme;
import hps.internal.discretization.spectral.Kronecker;
import hps.internal.discretization.spectral.ReferenceLeaf;
import hps.internal.elimination.contract.LeafId;
import hps.internal.numerics.dense.Matrix;
import hps.internal.runtime.solve.MeshTree;
import hps.internal.runtime.solve.SolvedBlock;
import hps.internal.runtime.solve.TargetPoints;
import hps.internal.runtime.spark.Shared;
import hps.internal.runtime.spark.SparkJobs;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;

/**
 * A field's interpolant in the space of the solutions: on each leaf, a polynomial of degree q + 1
 * each way. It is stored with no lineage, or each time step's would hold all the steps before it.
 */
@SuppressWarnings("serial")
public final class InterpolatedField extends DistributedField {
  private final Map<CaseRange, JavaRDD<Map<LeafId, Matrix>>> byBlock = new HashMap<>();

  public InterpolatedField(DistributedField field) {
    super(field.operator, field.cases(), field.isComplex(), List.of());
    MeshTree tree = operator.tree();
    try {
      field.forEachBlock(
          null,
          (block, function) -> {
            JavaRDD<Map<LeafId, Matrix>> values = SolvedBlock.tabulated(tree, function);
            values.rdd().localCheckpoint();
            cached.add(values);
            byBlock.put(block, values);
            SparkJobs.named(tree.spark(), "Interpolating a field", values::count);
          });
    } catch (Exception e) {
      release();
      throw e;
    }
  }

  /** For each subtree, the values at each leaf's Gauss nodes of order q + 2. */
  JavaRDD<Map<LeafId, Matrix>> onGaussNodes(CaseRange block) {
    return byBlock.get(matching(block));
  }

  @Override
  JavaRDD<SubtreeFunction> on(
      CaseRange block, @Nullable TargetPoints only, List<SolvedBlock> scratch) {
    Shared<? extends PartitionedLeaves> leaves = operator.tree().leaves();
    return onGaussNodes(block)
        .map(
            values -> {
              DiscreteOperator d = leaves.get().discretization();
              List<LeafId> cells = List.copyOf(values.keySet());
              Matrix move =
                  ReferenceLeaf.of(d.order() + 2)
                      .inner()
                      .at(ReferenceLeaf.of(d.order()).full().nodes());
              return Scheme.of(d)
                  .function(
                      cells,
                      List.of(),
                      k ->
                          Kronecker.apply(
                              Collections.nCopies(d.dimension(), move), values.get(cells.get(k))));
            });
  }
}
