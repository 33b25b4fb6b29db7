package hps.internal.runtime.eigen;

import hps.internal.discretization.eigen.ModeTail;
import hps.internal.discretization.eigen.ModeTransfer;
import hps.internal.discretization.eigen.Pencil;
import hps.internal.discretization.eigen.SubtreeVectors;
import hps.internal.discretization.leaf.DiscreteOperator;
import hps.internal.discretization.leaf.MeshLeaves;
import hps.internal.discretization.leaf.PartitionedLeaves;
import hps.internal.discretization.leaf.PlaneFeature;
import hps.internal.discretization.mesh.Cell;
import hps.internal.elimination.contract.LeafId;
import hps.internal.numerics.dense.Matrix;
import hps.internal.runtime.build.FactoredOperator;
import hps.internal.runtime.solve.MeshTree;
import hps.internal.runtime.spark.Shared;
import hps.internal.runtime.spark.SparkJobs;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.numbers.complex.Complex;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.Function2;
import scala.Tuple2;

/**
 * The eigenpairs on one mesh at one order, nearest first. A few more follow those that were asked
 * for, and are less accurate.
 *
 * @param errors the relative errors that the iteration left in those asked for
 * @param nodal for each subtree, the modes' nodal columns
 */
@SuppressWarnings({"serial", "ArrayRecordComponent"})
record MeshModes(
    FactoredOperator operator,
    List<Complex> values,
    double[] errors,
    boolean converged,
    boolean hermitian,
    JavaRDD<Matrix> nodal)
    implements AutoCloseable {

  static MeshModes of(FactoredOperator operator, KrylovIteration iteration, ShiftAttempt found) {
    KrylovResult result = found.result();
    return new MeshModes(
        operator,
        iteration.eigenvalues(result),
        result.errors(),
        result.converged(),
        result.hermitian(),
        found.modes());
  }

  DiscreteOperator discretization() {
    return operator.discretization();
  }

  /**
   * The relative error below which no eigenvalue that is missing here could be among those asked
   * for.
   */
  double margin(Pencil pencil) {
    Complex near = pencil.request().near();
    Complex last = values.get(errors.length - 1);
    Complex later = values.get((errors.length + values.size()) / 2);
    return (later.subtract(near).abs() - last.subtract(near).abs()) / pencil.magnitude(later) / 3;
  }

  /** Of every leaf, for adaptive refinement. */
  List<ModeTail> tails(Pencil pencil) {
    Shared<MeshLeaves> leaves = operator.tree().inPlane(PlaneFeature.REFINEMENT);
    double[] magnitudes =
        values.stream().limit(errors.length).mapToDouble(pencil::magnitude).toArray();
    var tails =
        onLeaves(
            (leaf, own) ->
                List.of(ModeTail.of(leaves.get().discretization(), (Cell) leaf, own, magnitudes)));
    return SparkJobs.named(operator.tree().spark(), "Finding where to refine", tails::collect);
  }

  /** The modes as the start of an iteration on a finer mesh or at a higher order. */
  JavaRDD<KrylovBlocks> carriedTo(MeshTree fine, JavaRDD<SubtreeVectors> spaces) {
    Shared<? extends PartitionedLeaves> leaves = fine.leaves();
    Shared<? extends PartitionedLeaves> coarse = operator.tree().leaves();
    int columns = values.size();
    var keyed =
        onLeaves(
                (leaf, own) ->
                    ModeTransfer.of(
                        leaf, coarse.get().discretization(), own, leaves.get().discretization()))
            .mapToPair(part -> new Tuple2<>(leaves.get().subtreeOf(part.leaf()), part));
    return spaces.zipPartitions(
        SparkJobs.route(keyed, fine.subtrees(), "Interpolating the modes"),
        (own, parts) -> {
          SubtreeVectors space = SparkJobs.only(own);
          Map<LeafId, Matrix> byLeaf = new HashMap<>();
          parts.forEachRemaining(part -> byLeaf.put(part.leaf(), part.values()));
          return SparkJobs.one(
              KrylovBlocks.startingFrom(
                  space, space.fromValues(leaf -> byLeaf.get(space.leaves().get(leaf)), columns)));
        });
  }

  private <T> JavaRDD<T> onLeaves(Function2<LeafId, Matrix, List<T>> work) {
    Shared<? extends PartitionedLeaves> leaves = operator.tree().leaves();
    return nodal.flatMap(
        all -> {
          List<? extends LeafId> cells = leaves.get().inSubtree(TaskContext.getPartitionId());
          List<T> results = new ArrayList<>();
          for (int k = 0; k < cells.size(); k++) {
            int rows = all.rows() / cells.size();
            results.addAll(work.call(cells.get(k), all.rowRange(k * rows, (k + 1) * rows)));
          }
          return results.iterator();
        });
  }

  @Override
  public void close() {
    SparkJobs.forget(nodal);
    operator.close();
  }
}
