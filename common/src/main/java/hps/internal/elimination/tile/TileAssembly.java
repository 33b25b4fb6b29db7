package hps.internal.elimination.tile;

import hps.internal.elimination.merge.Coupling;
import hps.internal.numerics.dense.Lu;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.MatrixBlocks;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;

/** Sums the blocks of two boxes' maps into one tile of their front. */
public final class TileAssembly {
  private final Front front;
  private final int gridRow;
  private final int gridColumn;
  private final int[] rows;
  private final int height;
  private final Map<Integer, Matrix> panels = new TreeMap<>();

  /** For each of this tile's rows of K, the largest term that was summed into it. */
  private final double[] rowSizes;

  private TileAssembly(Front front, int tile) {
    this.front = front;
    gridRow = tile / front.tiling().gridColumns();
    gridColumn = tile % front.tiling().gridColumns();
    rows = front.rowsOf(gridRow);
    height = rows.length + ConditionProbes.rows(front);
    for (int panel : front.panelsOf(gridColumn, 0)) {
      panels.put(panel, Matrix.zeros(height, front.width(panel), front.complex()));
    }
    rowSizes = new double[(int) Arrays.stream(rows).filter(row -> row < front.innerSize()).count()];
  }

  /** An entry has two terms at most, so the order of the blocks does not change a bit. */
  public static FrontTile assemble(Front front, int tile, Iterator<ContributionBlock> blocks) {
    TileAssembly assembly = new TileAssembly(front, tile);
    blocks.forEachRemaining(assembly::add);
    assembly.addCoupling();
    return assembly.bordered(new SplittableRandom(tile));
  }

  private void add(ContributionBlock block) {
    int faceSize = front.faceSize();
    int panel = front.panelOf(block.columns()[0]);
    int[] faces =
        Arrays.stream(block.rows()).map(face -> face / front.tiling().gridRows()).toArray();
    Matrix entries = block.entries();
    Matrix target = panels.get(panel);
    for (int j = 0; j < entries.cols(); j++) {
      int column = block.columns()[j / faceSize] * faceSize + j % faceSize;
      MatrixBlocks.addColumn(entries, j, faceSize, faces, target, column - front.start(panel));
    }
    if (panel < front.tiling().steps()) {
      double[] sizes = new double[entries.rows()];
      Lu.measureRows(entries, sizes);
      for (int i = 0; i < sizes.length; i++) {
        int row = faces[i / faceSize] * faceSize + i % faceSize;
        if (row < rowSizes.length) {
          rowSizes[row] = Math.max(rowSizes[row], sizes[i]);
        }
      }
    }
  }

  /** The entries of K that belong to neither map. */
  private void addCoupling() {
    for (int i = 0; i < rowSizes.length; i++) {
      int column = Coupling.unitColumn(front.kind(), rows[i], front.innerSize());
      if (column >= 0 && front.gridColumnOf(column / front.faceSize()) == gridColumn) {
        int panel = front.panelOf(column / front.faceSize());
        panels.get(panel).add(i, column - front.start(panel), Matrix.column(1));
        rowSizes[i] = Math.max(rowSizes[i], 1);
      }
    }
  }

  private FrontTile bordered(SplittableRandom random) {
    panels.forEach(
        (panel, entries) -> {
          if (panel < front.tiling().steps()) {
            ConditionProbes.writeRows(front, gridRow, panel, entries, random);
          }
        });
    List<Matrix> all = new ArrayList<>(panels.values());
    all.add(ConditionProbes.columns(front, height, rowSizes, random));
    return new FrontTile(gridRow, gridColumn, 0, rows, all, new int[0], null, 0);
  }
}
