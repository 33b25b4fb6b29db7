package hps.internal.store;

import hps.internal.leaf.DenseInterior;
import hps.internal.leaf.Interior;
import hps.internal.leaf.LeafFactors;
import hps.internal.leaf.SeparableInterior;
import hps.internal.sweep.Node;
import hps.internal.sweep.Subtree;
import java.io.IOException;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;

/** A subtree. A node that equal boxes share is written once, and is one node again when read. */
final class SubtreeCodec {
  private static final int EARLIER_NODE = 0;
  private static final int BRANCH = 1;
  private static final int TIP = 2;
  private static final int STUB = 3;

  private static final int DENSE_INTERIOR = 1;
  private static final int SEPARABLE_INTERIOR = 2;

  private SubtreeCodec() {}

  static void write(PieceOutput out, Subtree subtree) throws IOException {
    out.list(subtree.cells(), MapCodec::writeCell);
    writeNode(out, subtree.root(), new IdentityHashMap<>());
    out.real(subtree.condition());
    out.int64(subtree.bytes());
  }

  static Subtree read(PieceInput in) throws IOException {
    return new Subtree(
        in.list(MapCodec::readCell),
        readNode(in, new ArrayList<>()),
        in.real(),
        in.int64(),
        List.of());
  }

  private static void writeNode(PieceOutput out, Node node, IdentityHashMap<Node, Integer> written)
      throws IOException {
    Integer earlier = written.get(node);
    if (earlier != null) {
      out.tag(EARLIER_NODE);
      out.int32(earlier);
      return;
    }
    if (node instanceof Node.Branch branch) {
      out.tag(BRANCH);
      MergeCodec.write(out, branch.merge());
      writeNode(out, branch.a(), written);
      writeNode(out, branch.b(), written);
      out.int32(branch.leaves());
    } else if (node instanceof Node.Tip tip) {
      out.tag(TIP);
      writeLeaf(out, tip.factors());
    } else {
      out.tag(STUB);
      out.int32(((Node.Stub) node).leaves());
    }
    written.put(node, written.size());
  }

  private static Node readNode(PieceInput in, List<Node> read) throws IOException {
    int tag = in.tag();
    if (tag == EARLIER_NODE) {
      return read.get(in.int32());
    }
    Node node =
        switch (tag) {
          case BRANCH ->
              new Node.Branch(
                  MergeCodec.read(in), readNode(in, read), readNode(in, read), in.int32());
          case TIP -> new Node.Tip(readLeaf(in));
          case STUB -> new Node.Stub(in.int32());
          default -> throw in.unknown(tag);
        };
    read.add(node);
    return node;
  }

  private static void writeLeaf(PieceOutput out, LeafFactors leaf) throws IOException {
    writeInterior(out, leaf.interior());
    out.real(leaf.robin());
    MatrixCodec.writeLu(out, leaf.fold());
    out.real(leaf.growth());
  }

  private static LeafFactors readLeaf(PieceInput in) throws IOException {
    return new LeafFactors(readInterior(in), in.real(), MatrixCodec.readOptionalLu(in), in.real());
  }

  private static void writeInterior(PieceOutput out, Interior interior) throws IOException {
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

  private static Interior readInterior(PieceInput in) throws IOException {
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
