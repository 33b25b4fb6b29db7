package hps.internal.input.gmsh;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A kind of element. Gmsh lists its corners, then the nodes inside each edge in turn, and then its
 * inner nodes as if they were a smaller element of the same shape.
 *
 * @param corners 1 for a point, 2 for a line, 3 or 4 for an element of a surface
 * @param complete false for a serendipity element, which has no inner nodes
 */
record GmshElementType(int corners, int order, boolean complete) {
  static final int MAX_ORDER = 10;

  private static final Map<Integer, GmshElementType> BY_CODE = new HashMap<>();
  private static final int[][] VOLUME_CODES = {
    {4, 7}, {11, 14}, {17, 19}, {29, 33}, {35, 35}, {71, 83}, {87, 132}, {136, 137}
  };

  static {
    define(1, true, 1, 15);
    define(2, true, 1, 1, 8, 26, 27, 28, 62, 63, 64, 65, 66);
    define(3, true, 1, 2, 9, 21, 23, 25, 42, 43, 44, 45, 46);
    define(3, false, 3, 20, 22, 24, 52, 53, 54, 55, 56);
    define(4, true, 1, 3, 10, 36, 37, 38, 47, 48, 49, 50, 51);
    define(4, false, 2, 16, 39, 40, 41, 57, 58, 59, 60, 61);
  }

  private static void define(int corners, boolean complete, int firstOrder, int... codes) {
    for (int k = 0; k < codes.length; k++) {
      BY_CODE.put(codes[k], new GmshElementType(corners, firstOrder + k, complete));
    }
  }

  static @Nullable GmshElementType of(int code) {
    return BY_CODE.get(code);
  }

  static boolean isVolume(int code) {
    for (int[] range : VOLUME_CODES) {
      if (range[0] <= code && code <= range[1]) {
        return true;
      }
    }
    return false;
  }

  int nodeCount() {
    return switch (corners) {
      case 1 -> 1;
      case 2 -> order + 1;
      case 3 -> complete ? (order + 1) * (order + 2) / 2 : 3 * order;
      default -> complete ? (order + 1) * (order + 1) : 4 * order;
    };
  }

  /** Where Gmsh lists the node that is so many steps along the outline from the first corner. */
  int outlineNode(int steps) {
    int edge = steps / order;
    int along = steps % order;
    return along == 0 ? edge : corners + edge * (order - 1) + along - 1;
  }

  /** The place (i, j) of each node of the complete element, in steps of 1 / order. */
  int[][] lattice() {
    int[][] places = new int[new GmshElementType(corners, order, true).nodeCount()][];
    int[][] unit =
        corners == 3
            ? new int[][] {{0, 0}, {1, 0}, {0, 1}}
            : new int[][] {{0, 0}, {1, 0}, {1, 1}, {0, 1}};
    int listed = 0;
    for (int inset = 0, side = order; side >= 0; inset++, side -= corners == 3 ? 3 : 2) {
      if (side == 0) {
        places[listed] = new int[] {inset, inset};
      }
      GmshElementType ring = new GmshElementType(corners, side, false);
      for (int steps = 0; steps < corners * side; steps++) {
        int[] from = unit[steps / side];
        int[] to = unit[(steps / side + 1) % corners];
        int along = steps % side;
        places[listed + ring.outlineNode(steps)] =
            new int[] {
              inset + (side - along) * from[0] + along * to[0],
              inset + (side - along) * from[1] + along * to[1]
            };
      }
      listed += corners * side;
    }
    return places;
  }
}
