package hps.internal.runtime.output;

import hps.internal.discretization.geometry.ElementMap;
import hps.internal.discretization.leaf.MeshLeaves;
import hps.internal.discretization.mesh.Mesh;
import hps.internal.input.formula.SamplePoints;
import hps.internal.runtime.solve.MeshTree;
import hps.internal.runtime.spark.Shared;
import hps.internal.runtime.spark.SparkJobs;
import java.util.Arrays;
import org.apache.spark.api.java.JavaRDD;

/** The leaves as closed polygons, for drawing. */
public final class LeafOutlines {
  private static final int SEGMENTS_OF_A_CURVE = 8;

  private LeafOutlines() {}

  /** Each as x0, y0, x1, y1 and so on. */
  public static JavaRDD<double[]> of(MeshTree tree) {
    Shared<MeshLeaves> leaves = tree.leaves();
    return SparkJobs.indices(tree.spark(), tree.subtrees())
        .flatMap(
            index -> {
              Mesh mesh = leaves.get().discretization().mesh();
              return leaves.get().inDomain(index).stream()
                  .map(mesh::shape)
                  .map(LeafOutlines::polygon)
                  .iterator();
            });
  }

  private static double[] polygon(ElementMap shape) {
    int n = shape.chart().isBox() ? 1 : SEGMENTS_OF_A_CURVE;
    double[] line = new double[n + 1];
    Arrays.setAll(line, k -> -1 + 2.0 * k / n);
    SamplePoints grid = shape.positions(line, line);
    double[] polygon = new double[2 * (4 * n + 1)];
    int[] steps = {1, n + 1, -1, -n - 1};
    for (int k = 0, at = 0; k <= 4 * n; at += steps[k / n % 4], k++) {
      polygon[2 * k] = grid.x(at);
      polygon[2 * k + 1] = grid.y(at);
    }
    return polygon;
  }
}
