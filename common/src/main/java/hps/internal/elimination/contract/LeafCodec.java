package hps.internal.elimination.contract;

import hps.internal.numerics.encoding.PieceInput;
import hps.internal.numerics.encoding.PieceOutput;
import java.io.IOException;

/** How a store writes a discretization's ids and operators. */
public interface LeafCodec {
  void writeLeaf(PieceOutput out, LeafId leaf) throws IOException;

  LeafId readLeaf(PieceInput in) throws IOException;

  void writeFace(PieceOutput out, FaceId face) throws IOException;

  FaceId readFace(PieceInput in) throws IOException;

  void writeOperators(PieceOutput out, LeafOperators operators) throws IOException;

  LeafOperators readOperators(PieceInput in) throws IOException;
}
