package hps.internal.runtime.store;

import hps.internal.elimination.tile.IndexedRows;
import hps.internal.elimination.tile.InverseStrip;
import hps.internal.elimination.tile.InverseStrip.InverseColumns;
import hps.internal.elimination.tile.InverseStrip.SolutionColumns;
import hps.internal.elimination.tile.StepFactors;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.encoding.MatrixCodec;
import hps.internal.numerics.encoding.PieceInput;
import hps.internal.numerics.encoding.PieceOutput;
import hps.internal.runtime.tree.LevelPivots;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** The operators of tiled merges. */
final class TileCodec {
  private static final int DENSE_FACTORS = 1;
  private static final int ROW_PIVOTS = 1;
  private static final int DENSE_STRIP = 1;

  private TileCodec() {}

  static void writeFactors(PieceOutput out, StepFactors factors) throws IOException {
    out.tag(DENSE_FACTORS);
    out.int32(factors.history());
    writeRows(out, factors.lower());
    writeRows(out, factors.upper());
    MatrixCodec.writeLu(out, factors.diagonal());
  }

  static StepFactors readFactors(PieceInput in) throws IOException {
    in.expect(DENSE_FACTORS);
    return new StepFactors(in.int32(), readRows(in), readRows(in), MatrixCodec.readOptionalLu(in));
  }

  private static void writeRows(PieceOutput out, @Nullable IndexedRows rows) throws IOException {
    MatrixCodec.write(out, rows == null ? null : rows.values());
    if (rows != null) {
      out.ints(rows.indices());
    }
  }

  private static @Nullable IndexedRows readRows(PieceInput in) throws IOException {
    Matrix values = MatrixCodec.readOptional(in);
    return values == null ? null : new IndexedRows(in.ints(), values);
  }

  static void writePivots(PieceOutput out, LevelPivots pivots) throws IOException {
    out.tag(ROW_PIVOTS);
    out.list(pivots.rows(), PieceOutput::ints);
    out.real(pivots.condition());
  }

  static LevelPivots readPivots(PieceInput in) throws IOException {
    in.expect(ROW_PIVOTS);
    return new LevelPivots(in.list(PieceInput::ints), in.real());
  }

  /** Of format versions 1 and 2. */
  static InverseStrip readStrip(PieceInput in) throws IOException {
    in.expect(DENSE_STRIP);
    return new InverseStrip(
        in.list(from -> new InverseColumns(from.ints(), MatrixCodec.read(from))),
        in.list(from -> new SolutionColumns(from.int32(), MatrixCodec.read(from))),
        in.real());
  }
}
