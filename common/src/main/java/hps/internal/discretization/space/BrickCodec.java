package hps.internal.discretization.space;

import hps.internal.discretization.leaf.LeafFactorsCodec;
import hps.internal.elimination.contract.FaceId;
import hps.internal.elimination.contract.LeafId;
import hps.internal.numerics.encoding.PieceInput;
import hps.internal.numerics.encoding.PieceOutput;
import java.io.IOException;

/** Bricks and their faces in a store. */
final class BrickCodec extends LeafFactorsCodec {
  BrickCodec() {
    super(3);
  }

  @Override
  public void writeLeaf(PieceOutput out, LeafId leaf) throws IOException {
    for (int axis = 0; axis < 3; axis++) {
      out.int32(((Brick) leaf).index(axis));
    }
  }

  @Override
  public Brick readLeaf(PieceInput in) throws IOException {
    return new Brick(in.int32(), in.int32(), in.int32());
  }

  @Override
  public void writeFace(PieceOutput out, FaceId face) throws IOException {
    writeLeaf(out, ((Brick.BrickFace) face).above());
    out.int32(((Brick.BrickFace) face).axis());
  }

  @Override
  public FaceId readFace(PieceInput in) throws IOException {
    return new Brick.BrickFace(readLeaf(in), in.int32());
  }
}
