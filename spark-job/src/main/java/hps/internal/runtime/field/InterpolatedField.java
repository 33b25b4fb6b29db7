package hps.internal.runtime.field;

import hps.internal.discretization.field.SolutionEvaluator;
import hps.internal.discretization.field.SubtreeFunction;
import hps.internal.discretization.leaf.Discretization;
import hps.internal.discretization.leaf.MeshLeaves;
import hps.internal.discretization.load.LoadAssembler;
import hps.internal.discretization.mesh.Cell;
import hps.internal.discretization.spectral.Kronecker;
import hps.internal.discretization.spectral.ReferenceLeaf;
import hps.internal.numerics.dense.Matrix;
import hps.internal.runtime.solve.MeshTree;
import hps.internal.runtime.solve.SolvedBlock;
import hps.internal.runtime.solve.TargetPoints;
import hps.internal.runtime.spark.Shared;
import hps.internal.runtime.spark.SparkJobs;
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
  private final Map<CaseRange, JavaRDD<Map<Cell, Matrix>>> byBlock = new HashMap<>();

  public InterpolatedField(DistributedField field) {
    super(field.operator, field.cases(), field.isComplex(), List.of());
    MeshTree tree = operator.tree();
    try {
      field.forEachBlock(
          null,
          (block, function) -> {
            JavaRDD<Map<Cell, Matrix>> values =
                SolvedBlock.tabulated(tree, function, tree.discretization().order() + 2);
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
  JavaRDD<Map<Cell, Matrix>> onGaussNodes(CaseRange block) {
    return byBlock.get(matching(block));
  }

  @Override
  JavaRDD<SubtreeFunction> on(
      CaseRange block, @Nullable TargetPoints only, List<SolvedBlock> scratch) {
    Shared<MeshLeaves> leaves = operator.tree().leaves();
    return onGaussNodes(block)
        .map(
            values -> {
              Discretization d = leaves.get().discretization();
              List<Cell> cells = List.copyOf(values.keySet());
              Matrix move =
                  ReferenceLeaf.of(d.order() + 2)
                      .inner()
                      .at(ReferenceLeaf.of(d.order()).full().nodes());
              return new SolutionEvaluator(
                  new LoadAssembler(d, cells, List.of(), Map.of()),
                  k -> Kronecker.apply(move, move, values.get(cells.get(k))));
            });
  }
}
