package hps.internal.elimination.tile;

import hps.internal.elimination.contract.MapKind;
import hps.internal.elimination.merge.Coupling;
import hps.internal.elimination.merge.SharedFaces;
import hps.internal.elimination.merge.SharedFaces.BoxFaces;
import java.io.Serializable;

/**
 * A merge as one square matrix [K B; C D], with the unknowns on the shared faces first. Both boxes'
 * maps are added into it, and Gauss-Jordan elimination of K turns it into [inverse of K, -S; minus
 * C times that inverse, T]. It is cut into panels of whole columns, so that a pivot can be sought
 * down a whole column, as Helmholtz needs. Positions and widths count faces.
 *
 * @param innerWidth the width of the panels through K
 * @param outerWidth the width of the others
 * @param strips the number of tasks that the panels are dealt to
 */
public record Front(
    SharedFaces shared, MapKind kind, boolean complex, int innerWidth, int outerWidth, int strips)
    implements Serializable {

  /** Wide enough for gemm's full speed; a wider pivot panel would only be serial work. */
  private static final int MOST_COLUMNS = 768;

  private static final int FEWEST_STEPS = 6;

  /**
   * A pivot panel reaches the strips through a tree of tasks, each of which writes this many
   * copies.
   */
  public static final int FAN_OUT = 4;

  /** Tasks are never cut for less than this, since smaller ones would only add stages. */
  private static final double LEAST_MEMORY = 128e6;

  /** A strip is one of Spark's blocks, which must stay well below 2 GB. */
  private static final double LARGEST_STRIP = 700e6;

  /** Cuts a merge for the cores that it can expect, and for a task's memory. */
  public static Front of(
      SharedFaces shared, MapKind kind, boolean complex, int slots, long taskMemory) {
    Front whole = new Front(shared, kind, complex, 1, 1, 1);
    double faceBytes = (complex ? 16.0 : 8.0) * whole.size() * whole.faceSize() * whole.faceSize();
    // A step holds a strip before and after, and the pivot panel.
    double stripBytes = Math.min(LARGEST_STRIP, Math.max(LEAST_MEMORY, (double) taskMemory) / 4);
    int strips = (int) Math.max(slots, Math.ceil(faceBytes * whole.size() / stripBytes));
    int widest =
        (int) Math.min((double) MOST_COLUMNS / whole.faceSize(), stripBytes / 2 / faceBytes);
    // Every strip gets as many panels, or the others would wait for it in every step.
    int steps =
        strips
            * ceilDiv(Math.max(FEWEST_STEPS, ceilDiv(whole.inner(), Math.max(1, widest))), strips);
    int inner = Math.max(1, ceilDiv(whole.inner(), steps));
    int outer = Math.max(1, Math.min(widest, ceilDiv(whole.size() - whole.inner(), 2 * strips)));
    int panels = new Front(shared, kind, complex, inner, outer, 1).panels();
    return new Front(shared, kind, complex, inner, outer, Math.max(1, Math.min(strips, panels)));
  }

  private static int ceilDiv(int a, int b) {
    return (a + b - 1) / b;
  }

  public int faceSize() {
    return shared.a().faceSize();
  }

  /** The size of K. */
  public int inner() {
    return shared.a().shared().length * Coupling.unknownsPerFace(kind);
  }

  public int size() {
    return inner() + shared.a().outer().length + shared.b().outer().length;
  }

  /** The number of panels through K, each of which is one step of the elimination. */
  public int steps() {
    return ceilDiv(inner(), innerWidth);
  }

  int panels() {
    return steps() + ceilDiv(size() - inner(), outerWidth);
  }

  int start(int panel) {
    return panel < steps()
        ? panel * innerWidth
        : Math.min(size(), inner() + (panel - steps()) * outerWidth);
  }

  int panelOf(int position) {
    return position < inner() ? position / innerWidth : steps() + (position - inner()) / outerWidth;
  }

  /** The number of shuffles in which a pivot panel reaches every strip. */
  public int hops() {
    int hops = 1;
    for (long reached = FAN_OUT; reached < strips; reached *= FAN_OUT) {
      hops++;
    }
    return hops;
  }

  public int stripOf(int panel) {
    return panel % strips;
  }

  /** The position of each face of the first (0) or the second (1) box. */
  int[] positions(int box) {
    BoxFaces part = box == 0 ? shared.a() : shared.b();
    int[] positions = new int[part.outer().length + part.shared().length];
    for (int k = 0; k < part.shared().length; k++) {
      positions[part.shared()[k]] = k + box * (inner() - part.shared().length);
    }
    for (int k = 0; k < part.outer().length; k++) {
      positions[part.outer()[k]] = inner() + k + box * shared.a().outer().length;
    }
    return positions;
  }
}
