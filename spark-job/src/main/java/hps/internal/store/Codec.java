package hps.internal.store;

import hps.internal.merge.Box;
import hps.internal.merge.Join;
import hps.internal.store.PieceInput.Decoder;
import hps.internal.store.PieceOutput.Encoder;
import hps.internal.sweep.Subtree;
import hps.internal.tile.MergeStrip;
import hps.internal.tile.Shard;
import java.util.List;

/** The encoding of one kind of piece. A tag, once released, keeps its meaning for good. */
public final class Codec<T> {
  public static final Codec<Subtree> SUBTREE = new Codec<>(SubtreeCodec::write, SubtreeCodec::read);
  public static final Codec<Join> MERGE = new Codec<>(MergeCodec::write, MergeCodec::read);
  public static final Codec<MergeStrip> STRIP =
      new Codec<>(MergeCodec::writeStrip, MergeCodec::readStrip);
  public static final Codec<Box> BOX = new Codec<>(MapCodec::writeBox, MapCodec::readBox);
  public static final Codec<List<Shard>> SHARDS =
      new Codec<>(
          (out, shards) -> out.list(shards, MapCodec::writeShard),
          in -> in.list(MapCodec::readShard));

  final Encoder<T> encoder;
  final Decoder<T> decoder;

  private Codec(Encoder<T> encoder, Decoder<T> decoder) {
    this.encoder = encoder;
    this.decoder = decoder;
  }
}
