package hps.internal.discretization.leaf;

import hps.internal.discretization.mesh.Cell;
import hps.internal.discretization.mesh.Edge;
import hps.internal.discretization.spectral.LineEigenmodes;
import hps.internal.elimination.contract.FaceId;
import hps.internal.elimination.contract.LeafCodec;
import hps.internal.elimination.contract.LeafId;
import hps.internal.elimination.contract.LeafOperators;
import hps.internal.input.model.RectangleSide;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.encoding.MatrixCodec;
import hps.internal.numerics.encoding.PieceInput;
import hps.internal.numerics.encoding.PieceOutput;
import java.io.IOException;
import java.util.List;

/** Cells, edges and leaves' factorizations in a store. */
final class MeshLeafCodec implements LeafCodec {
  private static final int IN_A_PATCH = 256;
  private static final int DENSE_INTERIOR = 1;
  private static final int SEPARABLE_INTERIOR = 2;
  private static final int SEPARABLE_WITH_MODES = 3;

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
    if (separable.modes().equals(LeafModes.plain(separable.order(), 2))) {
      out.tag(SEPARABLE_INTERIOR);
      out.int32(separable.order());
    } else {
      out.tag(SEPARABLE_WITH_MODES);
      for (LineEigenmodes line : separable.modes().axes()) {
        MatrixCodec.write(out, Matrix.column(line.eigenvalues()));
        MatrixCodec.write(out, line.vectors());
      }
    }
    for (Matrix stiffness : separable.stiffness()) {
      MatrixCodec.write(out, stiffness);
    }
    MatrixCodec.write(out, separable.mean());
    MatrixCodec.write(out, separable.variation());
    out.ints(separable.near());
    MatrixCodec.write(out, separable.nearInverse());
  }

  private static InteriorSolver readInterior(PieceInput in) throws IOException {
    int tag = in.tag();
    return switch (tag) {
      case DENSE_INTERIOR -> new DenseInterior(MatrixCodec.readLu(in), MatrixCodec.read(in));
      case SEPARABLE_INTERIOR, SEPARABLE_WITH_MODES ->
          new SeparableInterior(
              tag == SEPARABLE_INTERIOR
                  ? LeafModes.plain(in.int32(), 2)
                  : new LeafModes(List.of(readModes(in), readModes(in))),
              List.of(MatrixCodec.read(in), MatrixCodec.read(in)),
              MatrixCodec.read(in),
              MatrixCodec.read(in),
              in.ints(),
              MatrixCodec.read(in));
      default -> throw in.unknown(tag);
    };
  }

  private static LineEigenmodes readModes(PieceInput in) throws IOException {
    return new LineEigenmodes(MatrixCodec.read(in).data(), MatrixCodec.read(in));
  }
}
