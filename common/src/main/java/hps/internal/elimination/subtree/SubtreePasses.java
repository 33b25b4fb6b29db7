package hps.internal.elimination.subtree;

import hps.internal.elimination.contract.LeafOperators;
import hps.internal.elimination.contract.LeafSet;
import hps.internal.elimination.contract.LeafSolves;
import hps.internal.elimination.merge.Merge.ParticularSolution;
import hps.internal.elimination.merge.SharedFaces.Halves;
import hps.internal.elimination.subtree.TreeNode.LeafNode;
import hps.internal.elimination.subtree.TreeNode.MergeNode;
import hps.internal.numerics.dense.Matrix;
import java.io.Serializable;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** The upward and downward passes through a subtree, which skip the boxes that they don't need. */
public final class SubtreePasses {
  /** What the upward pass leaves on the shared faces of each merge, for the downward one. */
  public record InterfaceValues(
      Matrix inner, @Nullable InterfaceValues a, @Nullable InterfaceValues b)
      implements Serializable {}

  /** A box's h, and the values on the shared faces below it. Null stands for zeros. */
  public record UpwardResult(@Nullable Matrix outgoing, @Nullable InterfaceValues inside)
      implements Serializable {
    static final UpwardResult NOTHING = new UpwardResult(null, null);
  }

  private final LeafSet set;
  private final Subtree subtree;
  private final LeafSolves<?> solves;
  private final BitSet loaded;
  private final Runnable afterEachLeaf;
  private final SubtreeBuild rebuild;
  private final boolean transposed;

  /** The callback may throw to stop a pass. */
  public SubtreePasses(LeafSet set, Subtree subtree, LeafSolves<?> solves, Runnable afterEachLeaf) {
    this(set, subtree, solves, false, afterEachLeaf);
  }

  /** The same, for the system of the leaves' maps or of their transposes. */
  public SubtreePasses(
      LeafSet set,
      Subtree subtree,
      LeafSolves<?> solves,
      boolean transposed,
      Runnable afterEachLeaf) {
    this.transposed = transposed;
    this.set = set;

    this.subtree = subtree;
    this.solves = solves;
    this.afterEachLeaf = afterEachLeaf;
    loaded = solves.loaded();
    rebuild = new SubtreeBuild(set, Retention.ALL, afterEachLeaf).forOnePass();
  }

  public UpwardResult up() {
    return up(subtree.root(), 0);
  }

  private UpwardResult up(TreeNode node, int first) {
    if (!holds(loaded, node, first)) {
      return UpwardResult.NOTHING;
    }
    if (node.leaves() == 1) {
      afterEachLeaf.run();
      return new UpwardResult(solves.outgoing(first, () -> leaf(node, first)), null);
    }
    if (!(node instanceof MergeNode branch)) {
      return new UpwardResult(up(rebuilt(node, first), first).outgoing, null);
    }
    UpwardResult a = up(branch.a(), first);
    UpwardResult b = up(branch.b(), first + branch.a().leaves());
    if (a.outgoing == null && b.outgoing == null) {
      return UpwardResult.NOTHING;
    }
    ParticularSolution rise = branch.merge().passes(transposed).up(a.outgoing, b.outgoing);
    return new UpwardResult(rise.outgoing(), new InterfaceValues(rise.inner(), a.inside, b.inside));
  }

  /** Takes the wanted leaves their incoming data, in their order. */
  public void down(Matrix incoming, @Nullable InterfaceValues inside) {
    down(subtree.root(), 0, incoming, inside, solves.wanted());
  }

  private void down(
      TreeNode node, int first, Matrix incoming, @Nullable InterfaceValues inside, BitSet wanted) {
    if (!holds(wanted, node, first)) {
      return;
    }
    if (node.leaves() == 1) {
      afterEachLeaf.run();
      solves.solve(first, () -> leaf(node, first), incoming);
    } else if (node instanceof MergeNode branch) {
      Halves halves =
          branch.merge().passes(transposed).down(incoming, inside == null ? null : inside.inner);
      int second = first + branch.a().leaves();
      down(branch.a(), first, halves.a(), inside == null ? null : inside.a, wanted);
      down(branch.b(), second, halves.b(), inside == null ? null : inside.b, wanted);
    } else {
      TreeNode whole = rebuilt(node, first);
      down(whole, first, incoming, up(whole, first).inside, wanted);
    }
  }

  private static boolean holds(BitSet leaves, TreeNode node, int first) {
    int next = leaves.nextSetBit(first);
    return next >= 0 && next < first + node.leaves();
  }

  private LeafOperators leaf(TreeNode node, int index) {
    return node instanceof LeafNode kept
        ? kept.operators()
        : set.operatorsForOnePass(subtree.leaves().get(index));
  }

  private TreeNode rebuilt(TreeNode stub, int first) {
    return rebuild.build(subtree.leaves().subList(first, first + stub.leaves())).subtree().root();
  }
}
