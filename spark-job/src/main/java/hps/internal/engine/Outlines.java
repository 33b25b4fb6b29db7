package hps.internal.engine;

import hps.internal.formula.Sites;
import hps.internal.geometry.Shape;
import hps.internal.mesh.Mesh;
import hps.internal.tree.Layout;
import hps.internal.tree.Shared;
import hps.internal.tree.Tasks;
import hps.internal.tree.Tree;
import java.util.Arrays;
import org.apache.spark.api.java.JavaRDD;

/** The leaves as closed polygons, for drawing. */
public final class Outlines {
  private static final int SEGMENTS_OF_A_CURVE = 8;

  private Outlines() {}

  /** Each as x0, y0, x1, y1 and so on. */
  public static JavaRDD<double[]> of(Tree tree) {
    Shared<Layout> layout = tree.shared();
    return Tasks.indices(tree.spark(), tree.layout().subtrees())
        .flatMap(
            index -> {
              Mesh mesh = layout.get().discretization().mesh();
              return mesh.leavesIn(layout.get().division().regions().get(index)).stream()
                  .map(mesh::shape)
                  .filter(Shape::isInDomain)
                  .map(Outlines::polygon)
                  .iterator();
            });
  }

  private static double[] polygon(Shape shape) {
    int n = shape.chart().isBox() ? 1 : SEGMENTS_OF_A_CURVE;
    double[] line = new double[n + 1];
    Arrays.setAll(line, k -> -1 + 2.0 * k / n);
    Sites grid = shape.positions(line, line);
    double[] polygon = new double[2 * (4 * n + 1)];
    int[] steps = {1, n + 1, -1, -n - 1};
    for (int k = 0, at = 0; k <= 4 * n; at += steps[k / n % 4], k++) {
      polygon[2 * k] = grid.x(at);
      polygon[2 * k + 1] = grid.y(at);
    }
    return polygon;
  }
}
