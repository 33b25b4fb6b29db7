package hps.internal.store;

import hps.internal.hodlr.Hodlr;
import hps.internal.merge.Box;
import hps.internal.mesh.Cell;
import hps.internal.mesh.Edge;
import hps.internal.tile.Shard;
import java.io.IOException;

/** The maps of boxes, from which an unfinished build goes on. */
final class MapCodec {
  private static final int DENSE_BOX = 1;
  private static final int HIERARCHICAL_BOX = 2;

  private MapCodec() {}

  static void writeBox(PieceOutput out, Box box) throws IOException {
    boolean dense = box.operator() instanceof Hodlr.Dense;
    out.tag(dense ? DENSE_BOX : HIERARCHICAL_BOX);
    out.list(box.edges(), MapCodec::writeEdge);
    if (dense) {
      MatrixCodec.write(out, box.map());
    } else {
      HodlrCodec.write(out, box.operator());
    }
  }

  static Box readBox(PieceInput in) throws IOException {
    int tag = in.tag();
    return switch (tag) {
      case DENSE_BOX -> new Box(in.list(MapCodec::readEdge), MatrixCodec.read(in));
      case HIERARCHICAL_BOX -> new Box(in.list(MapCodec::readEdge), HodlrCodec.read(in));
      default -> throw in.unknown(tag);
    };
  }

  static void writeShard(PieceOutput out, Shard shard) throws IOException {
    out.int32(shard.box());
    out.int32(shard.panel());
    out.ints(shard.positions());
    MatrixCodec.write(out, shard.columns());
  }

  static Shard readShard(PieceInput in) throws IOException {
    return new Shard(in.int32(), in.int32(), in.ints(), MatrixCodec.read(in));
  }

  private static void writeEdge(PieceOutput out, Edge edge) throws IOException {
    writeCell(out, edge.above());
    out.int32(edge.axis());
  }

  private static Edge readEdge(PieceInput in) throws IOException {
    return new Edge(readCell(in), in.int32());
  }

  static void writeCell(PieceOutput out, Cell cell) throws IOException {
    out.int32(cell.level());
    out.int64(cell.i());
    out.int64(cell.j());
  }

  static Cell readCell(PieceInput in) throws IOException {
    return new Cell(in.int32(), in.int64(), in.int64());
  }
}
