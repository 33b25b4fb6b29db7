package hps.internal.runtime.store;

import hps.internal.elimination.contract.LeafCodec;
import hps.internal.elimination.hodlr.Hodlr;
import hps.internal.elimination.merge.Box;
import hps.internal.elimination.tile.ContributionBlock;
import hps.internal.numerics.encoding.MatrixCodec;
import hps.internal.numerics.encoding.PieceInput;
import hps.internal.numerics.encoding.PieceOutput;
import java.io.IOException;

/** The maps of boxes, from which an unfinished build goes on. */
final class MapCodec {
  private static final int DENSE_BOX = 1;
  private static final int HIERARCHICAL_BOX = 2;

  private MapCodec() {}

  static void writeBox(PieceOutput out, Box box, LeafCodec leaves) throws IOException {
    boolean dense = box.operator() instanceof Hodlr.Dense;
    out.tag(dense ? DENSE_BOX : HIERARCHICAL_BOX);
    out.list(box.faces(), leaves::writeFace);
    if (dense) {
      MatrixCodec.write(out, box.map());
    } else {
      HodlrCodec.write(out, box.operator());
    }
  }

  static Box readBox(PieceInput in, LeafCodec leaves) throws IOException {
    int tag = in.tag();
    return switch (tag) {
      case DENSE_BOX -> new Box(in.list(leaves::readFace), MatrixCodec.read(in));
      case HIERARCHICAL_BOX -> new Box(in.list(leaves::readFace), HodlrCodec.read(in));
      default -> throw in.unknown(tag);
    };
  }

  static void writeBlock(PieceOutput out, ContributionBlock block) throws IOException {
    out.ints(block.rows());
    out.ints(block.columns());
    MatrixCodec.write(out, block.entries());
  }

  static ContributionBlock readBlock(PieceInput in) throws IOException {
    return new ContributionBlock(in.ints(), in.ints(), MatrixCodec.read(in));
  }
}
