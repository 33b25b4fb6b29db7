package hps.internal.input.model;

import java.io.Serializable;
import java.util.Set;

/**
 * The {@code output} section.
 *
 * @param gridX the lattice's points along x, both ends included, or 0 for no lattice
 * @param drawMesh whether the picture shows the leaves
 * @param drawMedium whether there is a picture of the medium
 * @param depthDown whether y points down in the picture: the key {@code output.depth}
 */
public record OutputRequest(
    PointList points,
    int gridX,
    int gridY,
    boolean gradient,
    Set<Format> formats,
    Part part,
    boolean drawMesh,
    boolean drawMedium,
    boolean depthDown)
    implements Serializable {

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
