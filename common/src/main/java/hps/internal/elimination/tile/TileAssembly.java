package hps.internal.elimination.tile;

import hps.internal.elimination.merge.Coupling;
import hps.internal.numerics.dense.Lu;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.MatrixBlocks;
import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Sums the blocks of two boxes' maps into one tile of their front. An entry has two terms at most,
 * so their order does not change a bit.
 */
public final class TileAssembly {
  private final Front front;
  private final Map<List<Integer>, FrontBlock> blocks = new LinkedHashMap<>();
  private final double[] rowSizes;

  private TileAssembly(Front front, int tile, boolean ofD, Iterator<ContributionBlock> terms) {
    this.front = front;
    rowSizes = new double[ofD ? 0 : front.innerSize()];
    Tiling tiling = front.tiling();
    int[] rows = front.panelsOf(tile / tiling.gridColumns(), tiling.gridRows());
    for (int column : front.panelsOf(tile % tiling.gridColumns(), tiling.gridColumns())) {
      for (int row : rows) {
        if (front.has(row, column) && tiling.isInner(Math.min(row, column)) != ofD) {
          Matrix zeros =
              Matrix.zeros(front.width(row), front.width(column), front.maps().complex());
          blocks.put(List.of(row, column), new FrontBlock(row, column, zeros));
        }
      }
    }
    terms.forEachRemaining(this::add);
  }

  /** A tile's share of K, B and C. */
  public static FrontTile border(Front front, int tile, Iterator<ContributionBlock> terms) {
    TileAssembly assembly = new TileAssembly(front, tile, false, terms);
    List<FrontBlock> blocks = List.copyOf(assembly.blocks.values());
    blocks.stream().filter(own -> own.row() == own.column()).forEach(assembly::addCoupling);
    return new FrontTile(tile, 0, blocks, assembly.rowSizes, null);
  }

  /** A tile's share of D. */
  public static List<FrontBlock> outer(Front front, int tile, Iterator<ContributionBlock> terms) {
    return List.copyOf(new TileAssembly(front, tile, true, terms).blocks.values());
  }

  private void add(ContributionBlock term) {
    int faceSize = front.faceSize();
    FrontBlock block =
        blocks.get(List.of(front.panelOf(term.rows()[0]), front.panelOf(term.columns()[0])));
    int[] rows = Arrays.stream(term.rows()).map(front::placeOf).toArray();
    int[] columns = Arrays.stream(term.columns()).map(front::placeOf).toArray();
    Matrix entries = term.entries();
    for (int j = 0; j < entries.cols(); j++) {
      MatrixBlocks.addColumn(
          entries,
          j,
          faceSize,
          rows,
          block.entries(),
          columns[j / faceSize] * faceSize + j % faceSize);
    }
    if (block.row() == block.column() && front.tiling().isInner(block.row())) {
      double[] sizes = new double[entries.rows()];
      Lu.measureRows(entries, sizes);
      for (int i = 0; i < sizes.length; i++) {
        int row = term.rows()[i / faceSize] * faceSize + i % faceSize;
        rowSizes[row] = Math.max(rowSizes[row], sizes[i]);
      }
    }
  }

  /** The entries of a pivot block that belong to neither map. */
  private void addCoupling(FrontBlock block) {
    int[] rows = front.indicesIn(block.row());
    for (int i = 0; i < rows.length; i++) {
      int column = Coupling.unitColumn(front.maps().kind(), i, rows.length);
      if (column >= 0) {
        block.entries().add(i, column, Matrix.column(1));
        rowSizes[rows[i]] = Math.max(rowSizes[rows[i]], 1);
      }
    }
  }
}
