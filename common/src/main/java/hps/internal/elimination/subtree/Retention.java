package hps.internal.elimination.subtree;

import java.io.Serializable;

/**
 * Which operators are kept after the build. Memory runs out before time does, and the lowest levels
 * cost the least to build again for the bytes that they take.
 *
 * @param denseLeaves whether leaves keep their operators even if those are large
 * @param largestDropped boxes of this many leaves or fewer keep nothing; 0 keeps all
 */
public record Retention(boolean denseLeaves, int largestDropped) implements Serializable {
  public static final Retention ALL = new Retention(true, 0);
}
