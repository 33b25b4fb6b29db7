package hps.internal.discretization.leaf;

import hps.internal.discretization.mesh.Cell;
import hps.internal.discretization.mesh.Edge;
import hps.internal.elimination.contract.FaceId;
import hps.internal.elimination.contract.LeafCodec;
import hps.internal.elimination.contract.LeafId;
import hps.internal.elimination.contract.LeafOperators;
import hps.internal.numerics.encoding.MatrixCodec;
import hps.internal.numerics.encoding.PieceInput;
import hps.internal.numerics.encoding.PieceOutput;
import java.io.IOException;

/** Cells, edges and leaves' factorizations in a store. */
final class MeshLeafCodec implements LeafCodec {
  private static final int DENSE_INTERIOR = 1;
  private static final int SEPARABLE_INTERIOR = 2;

  @Override
  public void writeLeaf(PieceOutput out, LeafId leaf) throws IOException {
    Cell cell = (Cell) leaf;
    out.int32(cell.level());
    out.int64(cell.i());
    out.int64(cell.j());
  }

  @Override
  public Cell readLeaf(PieceInput in) throws IOException {
    return new Cell(in.int32(), in.int64(), in.int64());
  }

  @Override
  public void writeFace(PieceOutput out, FaceId face) throws IOException {
    writeLeaf(out, ((Edge) face).above());
    out.int32(((Edge) face).axis());
  }

  @Override
  public Edge readFace(PieceInput in) throws IOException {
    return new Edge(readLeaf(in), in.int32());
  }

  @Override
  public void writeOperators(PieceOutput out, LeafOperators operators) throws IOException {
    LeafFactors leaf = (LeafFactors) operators;
    writeInterior(out, leaf.interior());
    out.real(leaf.robin());
    MatrixCodec.writeLu(out, leaf.fold());
    out.real(leaf.condition());
  }

  @Override
  public LeafFactors readOperators(PieceInput in) throws IOException {
    return new LeafFactors(readInterior(in), in.real(), MatrixCodec.readOptionalLu(in), in.real());
  }

  private static void writeInterior(PieceOutput out, InteriorSolver interior) throws IOException {
    if (interior instanceof DenseInterior dense) {
      out.tag(DENSE_INTERIOR);
      MatrixCodec.writeLu(out, dense.lu());
      MatrixCodec.write(out, dense.response());
      return;
    }
    SeparableInterior separable = (SeparableInterior) interior;
    out.tag(SEPARABLE_INTERIOR);
    out.int32(separable.order());
    MatrixCodec.write(out, separable.xiXi());
    MatrixCodec.write(out, separable.etaEta());
    MatrixCodec.write(out, separable.mean());
    MatrixCodec.write(out, separable.variation());
    out.ints(separable.near());
    MatrixCodec.write(out, separable.nearInverse());
  }

  private static InteriorSolver readInterior(PieceInput in) throws IOException {
    int tag = in.tag();
    return switch (tag) {
      case DENSE_INTERIOR -> new DenseInterior(MatrixCodec.readLu(in), MatrixCodec.read(in));
      case SEPARABLE_INTERIOR ->
          new SeparableInterior(
              in.int32(),
              MatrixCodec.read(in),
              MatrixCodec.read(in),
              MatrixCodec.read(in),
              MatrixCodec.read(in),
              in.ints(),
              MatrixCodec.read(in));
      default -> throw in.unknown(tag);
    };
  }
}
