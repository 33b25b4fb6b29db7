package hps.internal.elimination.tile;

import hps.internal.elimination.contract.MapTraits;
import hps.internal.elimination.merge.Coupling;
import hps.internal.elimination.merge.SharedFaces;
import hps.internal.elimination.merge.SharedFaces.BoxFaces;
import hps.internal.numerics.dense.Matrix;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A merge as one square matrix [K B; C D], with the unknowns on the shared faces first. Both boxes'
 * maps are added into it, and the elimination of K leaves the merged box's map in place of D.
 *
 * <p>Rows and columns are cut alike, into panels of whole faces, and the blocks between them are
 * dealt to a grid of tasks, cyclically in both directions. A symmetric front has no blocks above
 * its diagonal. Positions count faces, and indices count single rows or columns.
 */
public record Front(SharedFaces shared, MapTraits maps, Tiling tiling) implements Serializable {
  int faceSize() {
    return maps.faceSize();
  }

  private int sharedFaces() {
    return shared.a().shared().length;
  }

  /**
   * The size of K, in faces. With impedance maps, the first box's unknowns precede the second's.
   */
  private int inner() {
    return sharedFaces() * Coupling.unknownsPerFace(maps.kind());
  }

  /** The rows of K. */
  public int innerSize() {
    return inner() * faceSize();
  }

  public int size() {
    return innerSize() + shared.outerSize();
  }

  /** The first shared face of a panel through K, or the first outer face of a later one. */
  private int firstFace(int panel, boolean ofK) {
    return (int)
        (ofK
            ? (long) panel * sharedFaces() / tiling.steps()
            : (long) (panel - tiling.steps()) * shared.outerFaces() / tiling.outerPanels());
  }

  private int faces(int panel) {
    return firstFace(panel + 1, tiling.isInner(panel)) - firstFace(panel, tiling.isInner(panel));
  }

  /** A small front may have empty panels. */
  public int width(int panel) {
    return faces(panel)
        * faceSize()
        * (tiling.isInner(panel) ? Coupling.unknownsPerFace(maps.kind()) : 1);
  }

  /** A panel has all the unknowns of its faces, so that eliminating it joins the boxes there. */
  int panelOf(int position) {
    return position < inner()
        ? (int) (((position % sharedFaces() + 1L) * tiling.steps() - 1) / sharedFaces())
        : tiling.steps()
            + (int) (((position - inner() + 1L) * tiling.outerPanels() - 1) / shared.outerFaces());
  }

  /** A position's place in its panel. */
  int placeOf(int position) {
    int panel = panelOf(position);
    return position < inner()
        ? position / sharedFaces() * faces(panel)
            + position % sharedFaces()
            - firstFace(panel, true)
        : position - inner() - firstFace(panel, false);
  }

  /** The positions in a panel, by their places. */
  int[] positionsIn(int panel) {
    boolean ofK = tiling.isInner(panel);
    int first = firstFace(panel, ofK) + (ofK ? 0 : inner());
    int faces = faces(panel);
    return IntStream.range(0, width(panel) / faceSize())
        .map(place -> first + place / faces * sharedFaces() + place % faces)
        .toArray();
  }

  /** The same for the outer faces, which count from zero in the merged box's map. */
  int[] outerFacesIn(int panel) {
    return Arrays.stream(positionsIn(panel)).map(position -> position - inner()).toArray();
  }

  int[] indicesIn(int panel) {
    return indices(positionsIn(panel));
  }

  private int[] indices(int[] positions) {
    int[] indices = new int[positions.length * faceSize()];
    Arrays.setAll(indices, i -> positions[i / faceSize()] * faceSize() + i % faceSize());
    return indices;
  }

  /** The panels that are not empty, in one of the so many rows or columns of the grid. */
  public int[] panelsOf(int line, int lines) {
    return IntStream.range(0, tiling.steps() + tiling.outerPanels())
        .filter(panel -> panel % lines == line && width(panel) > 0)
        .toArray();
  }

  /** Whether it has a block between two panels. */
  public boolean has(int row, int column) {
    return row >= column || !maps.symmetric();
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

  /** Columns on the faces of the first (0) or the second (1) box, with their indices here. */
  public IndexedRows place(int box, Matrix columns) {
    return new IndexedRows(indices(positions(box)), columns);
  }
}
