package hps.internal.discretization.leaf;

import hps.internal.discretization.mesh.Cell;
import hps.internal.discretization.mesh.Edge;
import hps.internal.elimination.contract.FaceId;
import hps.internal.elimination.contract.LeafId;
import hps.internal.input.model.RectangleSide;
import hps.internal.numerics.encoding.PieceInput;
import hps.internal.numerics.encoding.PieceOutput;
import java.io.IOException;

/** Cells and edges in a store. */
final class MeshLeafCodec extends LeafFactorsCodec {
  private static final int IN_A_PATCH = 256;

  MeshLeafCodec() {
    super(2);
  }

  @Override
  public void writeLeaf(PieceOutput out, LeafId leaf) throws IOException {
    Cell cell = (Cell) leaf;
    Cell.Root root = cell.root();
    out.int32(cell.level() + (root == null ? 0 : IN_A_PATCH));
    out.int64(cell.i());
    out.int64(cell.j());
    if (root != null) {
      out.int32(root.patch());
      out.int64(root.x());
      out.int64(root.y());
    }
  }

  @Override
  public Cell readLeaf(PieceInput in) throws IOException {
    int level = in.int32();
    return new Cell(
        level % IN_A_PATCH,
        in.int64(),
        in.int64(),
        level < IN_A_PATCH ? null : new Cell.Root(in.int32(), in.int64(), in.int64()));
  }

  @Override
  public void writeFace(PieceOutput out, FaceId face) throws IOException {
    writeLeaf(out, ((Edge) face).cell());
    out.int32(((Edge) face).side().axis() + 2 * ((Edge) face).side().end());
  }

  @Override
  public Edge readFace(PieceInput in) throws IOException {
    Cell cell = readLeaf(in);
    int side = in.int32();
    return new Edge(cell, RectangleSide.of(side % 2, side / 2));
  }
}
