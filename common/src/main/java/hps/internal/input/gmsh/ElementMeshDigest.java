package hps.internal.input.gmsh;

import hps.internal.input.formula.Digests;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.List;

/** The digest of a mesh. Stores keep it: any change to what goes into it makes them unusable. */
final class ElementMeshDigest {
  /** The digits that Gmsh writes in a text file. */
  private static final MathContext AS_TEXT = new MathContext(16, RoundingMode.HALF_EVEN);

  private static final int DROPPED_BITS = 8;
  private static final long HALF = 1L << (DROPPED_BITS - 1);

  /** More units in the last place than writing a number as text can move it by. */
  private static final int TEXT_ERROR = 8;

  private static final int CHUNK_CHARS = 1 << 16;

  /** The digest of all that came before, then what has been added since. */
  private final StringBuilder pending = new StringBuilder();

  private ElementMeshDigest() {}

  static String of(ElementOutlines outlines, PhysicalGroups groups) {
    ElementMeshDigest digest = new ElementMeshDigest();
    digest.add(groups.surfaceNames());
    digest.add(groups.curveNames());
    digest.add(groups.innerCurveNames());
    digest.add(outlines.nodeCount());
    for (int node = 0; node < outlines.nodeCount(); node++) {
      digest.add(rounded(outlines.x(node)));
      digest.add(rounded(outlines.y(node)));
    }
    for (int element = 0; element < outlines.size(); element++) {
      digest.add(groups.surfacesOf(element));
      digest.add(outlines.cornerCount(element));
      for (int edge = 0; edge < outlines.cornerCount(element); edge++) {
        digest.add(outlines.edgeNodes(element, edge));
        digest.add(groups.curvesOf(element, edge));
      }
    }
    return Digests.of(digest.pending.toString());
  }

  /**
   * A number to 13 digits. Among many coordinates, some lie so near a tie that their text and
   * binary forms would round apart, so those are first taken as Gmsh would write them.
   */
  private static long rounded(double value) {
    long bits = Double.doubleToLongBits(value + 0.0);
    if (Math.abs((bits & (2 * HALF - 1)) - HALF) <= TEXT_ERROR) {
      bits = Double.doubleToLongBits(Double.parseDouble(new BigDecimal(value, AS_TEXT).toString()));
    }
    return (bits + HALF) >>> DROPPED_BITS;
  }

  private void add(List<String> names) {
    add(names.size());
    for (String name : names) {
      add(name.length());
      pending.append(name);
    }
  }

  private void add(int[] values) {
    add(values.length);
    for (int value : values) {
      add(value);
    }
  }

  private void add(long value) {
    if (pending.length() > CHUNK_CHARS) {
      pending.replace(0, pending.length(), Digests.of(pending.toString()));
    }
    pending.append(value).append(' ');
  }
}
