package hps.internal.discretization.fitting;

import hps.internal.discretization.fitting.CurveArrangement.Strand;
import hps.internal.discretization.fitting.Segmentation.Segment;
import hps.internal.discretization.fitting.SizeField.SizedPoint;
import hps.internal.input.shape.Vec;
import java.util.List;
import java.util.function.Function;

/** Fills the gap that curves leave in the lattice with curved triangles and quadrilaterals. */
public final class GapMesher {
  static final int MOST_VERTICES = 4_000_000;

  private static final int MOST_ROUNDS = 60;

  /**
   * A strand with the gap on one side or on both.
   *
   * @param fixed whether it is the side of a lattice's leaf, which must stay whole
   */
  public record Border(Strand strand, boolean left, boolean right, boolean fixed) {}

  /**
   * What is to be filled.
   *
   * @param images gives the points across the periodic sides on which a point lies
   * @param aspect the width of the lattice's cells over their height
   */
  public record Gap(
      List<Border> borders,
      SizeField sizes,
      Function<Vec, List<Vec>> images,
      double aspect,
      double tolerance) {}

  private GapMesher() {}

  /**
   * Triangulates, and starts again with shorter segments wherever an element would be poor.
   *
   * @throws FittingFailure with a place where that does not end
   */
  public static PlanarMesh fill(Gap gap, CurveArrangement arrangement) {
    Segmentation segmentation = new Segmentation(gap, arrangement.vertices());
    List<SizedPoint> inner = List.of();
    for (int round = 1; ; round++) {
      List<Segment> segments = segmentation.segments();
      var triangles = new CurvedTriangulation(segmentation.vertices(), inner, segments, gap.aspect);
      if (triangles.tooLong.isEmpty()) {
        DelaunayRefinement.run(triangles, gap.sizes);
      }
      if (triangles.tooLong.isEmpty()) {
        PlanarMesh mesh = QuadPairing.elements(triangles);
        if (triangles.tooLong.isEmpty()) {
          return mesh;
        }
      }
      inner = triangles.innerPoints();
      if (round == MOST_ROUNDS) {
        throw new FittingFailure(
            triangles.tooLong.iterator().next().middle(), "is too fine or too close to another");
      }
      segmentation.halve(triangles.tooLong);
    }
  }
}
