package hps.internal.discretization.tangent;

import hps.internal.numerics.dense.Matrix;
import java.util.ArrayList;
import java.util.List;

/** A matrix of tangents that is put together from blocks, which may overlap. */
public final class TangentBlocks {
  private record PlacedTangent(int row, int col, Tangent tangent) {}

  private final int rows;
  private final int cols;
  private final List<PlacedTangent> blocks = new ArrayList<>();

  public TangentBlocks(int rows, int cols) {
    this.rows = rows;
    this.cols = cols;
  }

  /** Adds a block with its corner at the given entry. */
  public void add(int row, int col, Tangent block) {
    if (!block.isZero()) {
      blocks.add(new PlacedTangent(row, col, block));
    }
  }

  public Tangent sum() {
    List<PlacedTangent> all = List.copyOf(blocks);
    if (all.isEmpty()) {
      return Tangent.ZERO;
    }
    Tangent first = all.get(0).tangent;
    if (all.size() == 1 && first.rows() == rows && first.cols() == cols) {
      return first;
    }
    return new Tangent(
        rows,
        cols,
        all.stream().map(PlacedTangent::tangent).toList(),
        () -> assembled(all),
        c -> all.stream().map(own -> part(c, own)).toList());
  }

  private Matrix assembled(List<PlacedTangent> all) {
    Matrix sum =
        Matrix.zeros(rows, cols, all.stream().anyMatch(own -> own.tangent.value().complex()));
    all.forEach(own -> sum.add(own.row, own.col, own.tangent.value()));
    return sum;
  }

  private static Matrix part(Matrix whole, PlacedTangent own) {
    return whole
        .columnRange(own.col, own.col + own.tangent.cols())
        .rowRange(own.row, own.row + own.tangent.rows());
  }
}
