package hps.internal.elimination.tile;

import hps.internal.elimination.contract.MapKind;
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
 * <p>The layout is block-cyclic in both directions. Rows are dealt to the rows of the grid face by
 * face, and columns to its columns panel by panel. What one task gets is a {@link FrontTile}.
 * Positions count faces, and indices count single rows or columns.
 */
public record Front(SharedFaces shared, MapKind kind, boolean complex, Tiling tiling)
    implements Serializable {

  /** The size of K, in faces. */
  public static int inner(SharedFaces shared, MapKind kind) {
    return shared.a().shared().length * Coupling.unknownsPerFace(kind);
  }

  /** The size of D, in faces. */
  public static int outer(SharedFaces shared) {
    return shared.a().outer().length + shared.b().outer().length;
  }

  private int inner() {
    return inner(shared, kind);
  }

  int faceSize() {
    return shared.a().faceSize();
  }

  /** The rows of K. */
  public int innerSize() {
    return inner() * faceSize();
  }

  public int size() {
    return innerSize() + shared.outerSize();
  }

  /** The index of a panel's first column. A small front may have empty panels. */
  public int start(int panel) {
    long outerPanel = (long) panel - tiling.steps();
    long position =
        outerPanel < 0
            ? (long) panel * inner() / tiling.steps()
            : inner() + outerPanel * outer(shared) / tiling.outerPanels();
    return (int) position * faceSize();
  }

  public int width(int panel) {
    return start(panel + 1) - start(panel);
  }

  int panelOf(int position) {
    return position < inner()
        ? (int) (((position + 1L) * tiling.steps() - 1) / inner())
        : tiling.steps()
            + (int) (((position - inner() + 1L) * tiling.outerPanels() - 1) / outer(shared));
  }

  int gridRowOf(int position) {
    return position % tiling.gridRows();
  }

  int gridColumnOf(int position) {
    return panelOf(position) % tiling.gridColumns();
  }

  /** The indices of a grid row's rows. */
  public int[] rowsOf(int gridRow) {
    return IntStream.range(0, size())
        .filter(row -> gridRowOf(row / faceSize()) == gridRow)
        .toArray();
  }

  /** A grid column's panels, from some panel on. */
  public int[] panelsOf(int gridColumn, int from) {
    return IntStream.range(from, tiling.steps() + tiling.outerPanels())
        .filter(panel -> panel % tiling.gridColumns() == gridColumn)
        .toArray();
  }

  /** The indices of the columns in those panels. */
  int[] columnsOf(int gridColumn, int from) {
    return Arrays.stream(panelsOf(gridColumn, from))
        .flatMap(panel -> IntStream.range(start(panel), start(panel + 1)))
        .toArray();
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
    int[] positions = positions(box);
    int[] indices = new int[columns.rows()];
    Arrays.setAll(indices, i -> positions[i / faceSize()] * faceSize() + i % faceSize());
    return new IndexedRows(indices, columns);
  }
}
