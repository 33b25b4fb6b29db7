package hps.internal.elimination.contract;

import java.io.Serializable;

/**
 * What the maps of all leaves have in common.
 *
 * @param faceSize the rows of a map for each face
 * @param complex whether any map may have complex entries
 * @param compression the tolerance of the merges, or 0 if they are exact
 * @param modesPerRow the half wavelengths that fall to one row, each of which adds one to a rank
 */
public record MapTraits(
    int faceSize,
    MapKind kind,
    boolean symmetric,
    boolean complex,
    double compression,
    double modesPerRow)
    implements Serializable {

  /**
   * The {@code modesPerRow} of faces that are surfaces. Two halves of one meet along a line, and
   * their rank is never low.
   */
  public static final double SURFACES = 1;

  /** Whether the maps are dense, and each half is a copy of the other. */
  public boolean isMirrored() {
    return symmetric && compression == 0;
  }
}
