package hps.internal.runtime.store;

import hps.internal.elimination.contract.LeafCodec;
import hps.internal.elimination.subtree.Subtree;
import hps.internal.elimination.subtree.TreeNode;
import hps.internal.elimination.subtree.TreeNode.DroppedNode;
import hps.internal.elimination.subtree.TreeNode.LeafNode;
import hps.internal.elimination.subtree.TreeNode.MergeNode;
import hps.internal.numerics.encoding.PieceInput;
import hps.internal.numerics.encoding.PieceOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;

/** A subtree. A node that equal boxes share is written once, and is one node again when read. */
record SubtreeCodec(LeafCodec leaves) {
  private static final int EARLIER_NODE = 0;
  private static final int BRANCH = 1;
  private static final int TIP = 2;
  private static final int STUB = 3;

  void write(PieceOutput out, Subtree subtree) throws IOException {
    out.list(subtree.leaves(), leaves::writeLeaf);
    writeNode(out, subtree.root(), new IdentityHashMap<>());
    out.real(subtree.condition());
    out.int64(subtree.bytes());
  }

  Subtree read(PieceInput in) throws IOException {
    return new Subtree(
        in.list(leaves::readLeaf),
        readNode(in, new ArrayList<>()),
        in.real(),
        in.int64(),
        List.of());
  }

  private void writeNode(PieceOutput out, TreeNode node, IdentityHashMap<TreeNode, Integer> written)
      throws IOException {
    Integer earlier = written.get(node);
    if (earlier != null) {
      out.tag(EARLIER_NODE);
      out.int32(earlier);
      return;
    }
    if (node instanceof MergeNode branch) {
      out.tag(BRANCH);
      MergeCodec.write(out, branch.merge());
      writeNode(out, branch.a(), written);
      writeNode(out, branch.b(), written);
      out.int32(branch.leaves());
    } else if (node instanceof LeafNode tip) {
      out.tag(TIP);
      leaves.writeOperators(out, tip.operators());
    } else {
      out.tag(STUB);
      out.int32(((DroppedNode) node).leaves());
    }
    written.put(node, written.size());
  }

  private TreeNode readNode(PieceInput in, List<TreeNode> read) throws IOException {
    int tag = in.tag();
    if (tag == EARLIER_NODE) {
      return read.get(in.int32());
    }
    TreeNode node =
        switch (tag) {
          case BRANCH ->
              new MergeNode(
                  MergeCodec.read(in), readNode(in, read), readNode(in, read), in.int32());
          case TIP -> new LeafNode(leaves.readOperators(in));
          case STUB -> new DroppedNode(in.int32());
          default -> throw in.unknown(tag);
        };
    read.add(node);
    return node;
  }
}
