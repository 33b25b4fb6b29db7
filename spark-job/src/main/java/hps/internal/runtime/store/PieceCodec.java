package hps.internal.runtime.store;

import hps.internal.elimination.contract.LeafCodec;
import hps.internal.elimination.merge.Box;
import hps.internal.elimination.merge.MergeFactors;
import hps.internal.elimination.subtree.Subtree;
import hps.internal.elimination.tile.ContributionBlock;
import hps.internal.elimination.tile.StepFactors;
import hps.internal.numerics.encoding.PieceInput.Decoder;
import hps.internal.numerics.encoding.PieceOutput.Encoder;
import java.util.List;

/** The encoding of one kind of piece. A tag, once released, keeps its meaning for good. */
record PieceCodec<T>(Encoder<T> encoder, Decoder<T> decoder) {
  static final PieceCodec<MergeFactors> MERGE =
      new PieceCodec<>(MergeCodec::write, MergeCodec::read);
  static final PieceCodec<StepFactors> FACTORS =
      new PieceCodec<>(TileCodec::writeFactors, TileCodec::readFactors);

  static final PieceCodec<List<ContributionBlock>> CONTRIBUTIONS =
      new PieceCodec<>(
          (out, blocks) -> out.list(blocks, MapCodec::writeBlock),
          in -> in.list(MapCodec::readBlock));

  static PieceCodec<Subtree> subtree(LeafCodec leaves) {
    SubtreeCodec codec = new SubtreeCodec(leaves);
    return new PieceCodec<>(codec::write, codec::read);
  }

  static PieceCodec<Box> box(LeafCodec leaves) {
    return new PieceCodec<>(
        (out, box) -> MapCodec.writeBox(out, box, leaves), in -> MapCodec.readBox(in, leaves));
  }
}
