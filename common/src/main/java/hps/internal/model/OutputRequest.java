package hps.internal.model;

import java.io.Serializable;
import java.util.Set;

/**
 * The {@code output} section.
 *
 * @param gridX the lattice's points along x, both ends included, or 0 for no lattice
 * @param drawMesh whether the picture shows the leaves
 */
public record OutputRequest(
    PointList points,
    int gridX,
    int gridY,
    boolean gradient,
    Set<Format> formats,
    Part part,
    boolean drawMesh)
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
