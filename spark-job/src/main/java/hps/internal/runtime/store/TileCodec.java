package hps.internal.runtime.store;

import hps.internal.elimination.tile.InverseStrip;
import hps.internal.elimination.tile.InverseStrip.InverseColumns;
import hps.internal.elimination.tile.InverseStrip.SolutionColumns;
import hps.internal.elimination.tile.StepFactors;
import hps.internal.elimination.tile.StepMessage.FactorBlock;
import hps.internal.elimination.tile.StepMessage.PivotBlock;
import hps.internal.numerics.dense.Lu;
import hps.internal.numerics.encoding.MatrixCodec;
import hps.internal.numerics.encoding.PieceInput;
import hps.internal.numerics.encoding.PieceOutput;
import java.io.IOException;
import java.util.List;

/** The operators of tiled merges. */
final class TileCodec {
  private static final int BLOCK_FACTORS = 1;
  private static final int DENSE_STRIP = 1;

  private TileCodec() {}

  static void writeFactors(PieceOutput out, StepFactors factors) throws IOException {
    out.tag(BLOCK_FACTORS);
    out.list(
        factors.blocks(),
        (to, own) -> {
          to.int32(own.step());
          to.int32(own.panel());
          to.tag(own.lower() ? 1 : 0);
          HodlrCodec.writeBlock(to, own.entries());
        });
    MatrixCodec.writeLu(out, factors.pivot() == null ? null : factors.pivot().lu());
    out.real(factors.condition());
  }

  static StepFactors readFactors(PieceInput in) throws IOException {
    in.expect(BLOCK_FACTORS);
    List<FactorBlock> blocks =
        in.list(
            from ->
                new FactorBlock(
                    from.int32(), from.int32(), from.tag() == 1, HodlrCodec.readBlock(from)));
    Lu lu = MatrixCodec.readOptionalLu(in);
    double condition = in.real();
    return new StepFactors(blocks, lu == null ? null : new PivotBlock(lu, condition));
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
