package hps.internal.runtime.field;

import hps.internal.discretization.field.Exterior;
import hps.internal.discretization.field.FarField;
import hps.internal.discretization.field.SubtreeFunction;
import hps.internal.discretization.leaf.MeshLeaves;
import hps.internal.discretization.leaf.PlaneFeature;
import hps.internal.discretization.load.LoadCase;
import hps.internal.numerics.dense.Matrix;
import hps.internal.runtime.solve.MeshTree;
import hps.internal.runtime.spark.Shared;
import hps.internal.runtime.spark.SparkJobs;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.numbers.complex.Complex;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;

/** The far fields of some solutions, which the executors sum block by block. */
@SuppressWarnings("serial")
public final class FarFieldPattern {
  /** So many angles in one job keep each task's result to a few megabytes. */
  private static final int MOST_ANGLES = 2048;

  private final MeshTree tree;
  private final Complex wavenumber;
  private final double[] angles;

  /** Refuses a field that has no far field. */
  public FarFieldPattern(DistributedField field, List<LoadCase> cases, double[] angles) {
    this.angles = angles;
    tree = field.operator.tree();
    wavenumber = Exterior.wavenumber(tree.discretization().inPlane(PlaneFeature.FAR_FIELDS), cases);
  }

  /** With a row for each angle and a column for each case of a block. */
  public Matrix of(CaseRange block, JavaRDD<SubtreeFunction> function) {
    Shared<MeshLeaves> leaves = tree.inPlane(PlaneFeature.FAR_FIELDS);
    Matrix values = Matrix.zeros(angles.length, block.to() - block.from(), true);
    for (int from = 0; from < angles.length; from += MOST_ANGLES) {
      int to = Math.min(angles.length, from + MOST_ANGLES);
      FarField far = new FarField(wavenumber, Arrays.copyOfRange(angles, from, to));
      JavaRDD<List<Matrix>> parts =
          function.map(f -> far.of(leaves.get(), TaskContext.getPartitionId(), f));
      for (List<Matrix> part : SparkJobs.collectLists(tree.spark(), parts, "Far field")) {
        for (Matrix sum : part) {
          values.add(from, 0, sum);
        }
      }
    }
    return values;
  }
}
