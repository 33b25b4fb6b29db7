package hps.internal.runtime.output;

import hps.internal.discretization.geometry.ElementMap;
import hps.internal.discretization.leaf.Discretization;
import hps.internal.discretization.leaf.MeshLeaves;
import hps.internal.discretization.leaf.PlaneFeature;
import hps.internal.discretization.mesh.Mesh;
import hps.internal.input.formula.SamplePoints;
import hps.internal.input.model.RectangleSide;
import hps.internal.input.reader.PointsReader;
import hps.internal.runtime.solve.MeshTree;
import hps.internal.runtime.spark.Shared;
import hps.internal.runtime.spark.SparkJobs;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;

/**
 * The leaves, or the interfaces between them, as lines for drawing. Each is x0, y0, x1, y1 and so
 * on.
 */
@SuppressWarnings("serial")
public final class LeafOutlines {
  private static final int SEGMENTS_OF_A_CURVE = 8;

  private LeafOutlines() {}

  /**
   * What a picture shows: the leaves or the interfaces in the plane, and nothing on slices through
   * space.
   */
  public static JavaRDD<double[]> drawn(MeshTree tree, boolean everyLeaf) {
    if (tree.discretization().dimension() == 3) {
      return tree.spark().emptyRDD();
    }
    return everyLeaf ? of(tree) : interfaces(tree);
  }

  /** A closed polygon for each leaf. */
  public static JavaRDD<double[]> of(MeshTree tree) {
    Shared<MeshLeaves> leaves = tree.inPlane(PlaneFeature.OUTLINES);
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

  /** A line for each side of a leaf across which a coefficient takes another branch. */
  private static JavaRDD<double[]> interfaces(MeshTree tree) {
    Shared<MeshLeaves> leaves = tree.inPlane(PlaneFeature.OUTLINES);
    return SparkJobs.indices(tree.spark(), tree.subtrees())
        .flatMap(
            index -> {
              Discretization d = leaves.get().discretization();
              return leaves.get().inDomain(index).stream()
                  .flatMap(
                      leaf ->
                          RectangleSide.ALL.stream()
                              .filter(
                                  side ->
                                      d.mesh().border(leaf, side).contacts().stream()
                                          .anyMatch(
                                              other -> d.materialsDiffer(leaf, other.neighbour())))
                              .map(side -> along(d.mesh().shape(leaf), side)))
                  .iterator();
            });
  }

  private static double[] line(ElementMap shape) {
    return PointsReader.evenly(-1, 1, shape.chart().isBox() ? 2 : SEGMENTS_OF_A_CURVE + 1);
  }

  private static double[] along(ElementMap shape, RectangleSide side) {
    SamplePoints points = side.at(line(shape), shape::positions);
    return IntStream.range(0, 2 * points.size())
        .mapToDouble(k -> k % 2 == 0 ? points.x(k / 2) : points.y(k / 2))
        .toArray();
  }

  private static double[] polygon(ElementMap shape) {
    double[] line = line(shape);
    int n = line.length - 1;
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
