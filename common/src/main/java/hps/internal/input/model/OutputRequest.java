package hps.internal.input.model;

import hps.internal.input.shape.PointList;
import java.io.Serializable;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * The {@code output} section.
 *
 * @param gridX the lattice's points along x, both ends included, or 0 for no lattice
 * @param gridZ 0 in the plane
 * @param drawMesh whether the picture shows the leaves
 * @param drawMedium whether there is a picture of the medium
 * @param depthDown whether y points down in the picture: the key {@code output.depth}
 * @param integrals those of each variant, in order; empty if none are asked for
 * @param farFieldCount the number of angles, or 0 for no far field
 */
public record OutputRequest(
    PointList points,
    int gridX,
    int gridY,
    int gridZ,
    boolean gradient,
    Set<Format> formats,
    Part part,
    boolean drawMesh,
    boolean drawMedium,
    boolean depthDown,
    List<List<IntegralRequest>> integrals,
    int farFieldCount)
    implements Serializable {

  /** The integrals of the variant with this index. */
  public List<IntegralRequest> integrals(int variant) {
    return integrals.isEmpty() ? List.of() : integrals.get(variant);
  }

  /** What it asks of every variant alike. */
  public OutputRequest withoutIntegrals() {
    return new OutputRequest(
        points,
        gridX,
        gridY,
        gridZ,
        gradient,
        formats,
        part,
        drawMesh,
        drawMedium,
        depthDown,
        List.of(),
        farFieldCount);
  }

  /** The lattice's count along each axis. */
  public List<Integer> gridShape() {
    return gridZ == 0 ? List.of(gridX, gridY) : List.of(gridX, gridY, gridZ);
  }

  /** What is read at each point: the value, and with a gradient a derivative for each axis. */
  public int components() {
    return gradient ? 1 + Math.max(points.dimension(), gridShape().size()) : 1;
  }

  public List<String> integralNames() {
    return integrals(0).stream().map(IntegralRequest::name).toList();
  }

  public double[] farFieldAngles() {
    return IntStream.range(0, farFieldCount)
        .mapToDouble(j -> 2 * Math.PI * j / farFieldCount)
        .toArray();
  }

  /** Files written beside the standard ones. */
  public enum Format {
    PARQUET,
    VTK
  }

  /** What the picture shows of a complex field. */
  public enum Part {
    RE,
    IM,
    ABS
  }
}
