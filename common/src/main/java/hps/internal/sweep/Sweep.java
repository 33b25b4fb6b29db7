package hps.internal.sweep;

import hps.internal.dense.Matrix;
import hps.internal.leaf.Discretization;
import hps.internal.leaf.Leaf;
import hps.internal.leaf.Rim;
import hps.internal.merge.Interface.Halves;
import hps.internal.merge.Merge;
import java.io.Serializable;
import java.util.BitSet;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The upward and downward passes through a subtree, which skip the boxes that they don't need. */
public final class Sweep {
  /** What the upward pass leaves on the shared edges of each merge, for the downward one. */
  public record Trail(Matrix inner, @Nullable Trail a, @Nullable Trail b) implements Serializable {}

  /** A box's h, and the trail below it. Null stands for zeros. */
  public record Risen(@Nullable Matrix outgoing, @Nullable Trail trail) implements Serializable {
    static final Risen NOTHING = new Risen(null, null);
  }

  /** Takes each leaf that the downward pass reaches. */
  @FunctionalInterface
  public interface Visitor {
    /** Asking for the leaf may mean building it again. */
    void visit(int index, Supplier<Leaf> leaf, Matrix incoming);
  }

  private final Discretization discretization;
  private final Subtree subtree;
  private final Drive drive;
  private final BitSet driven;
  private final Runnable afterEachLeaf;
  private final SubtreeBuild rebuild;

  /** The callback may throw to stop a pass. */
  public Sweep(
      Discretization discretization, Subtree subtree, Drive drive, Runnable afterEachLeaf) {
    this.discretization = discretization;
    this.subtree = subtree;
    this.drive = drive;
    this.afterEachLeaf = afterEachLeaf;
    driven = drive.driven();
    rebuild = new SubtreeBuild(discretization, Retention.ALL, afterEachLeaf).forOnePass();
  }

  public Risen up() {
    return up(subtree.root(), 0);
  }

  private Risen up(Node node, int first) {
    if (!holds(driven, node, first)) {
      return Risen.NOTHING;
    }
    if (node.leaves() == 1) {
      afterEachLeaf.run();
      return new Risen(drive.outgoing(first, () -> leaf(node, first)), null);
    }
    if (!(node instanceof Node.Branch branch)) {
      return new Risen(up(rebuilt(node, first), first).outgoing, null);
    }
    Risen a = up(branch.a(), first);
    Risen b = up(branch.b(), first + branch.a().leaves());
    if (a.outgoing == null && b.outgoing == null) {
      return Risen.NOTHING;
    }
    Merge.Rise rise = branch.merge().up(a.outgoing, b.outgoing);
    return new Risen(rise.outgoing(), new Trail(rise.inner(), a.trail, b.trail));
  }

  /** Takes the wanted leaves their incoming data, in their order. */
  public void down(Matrix incoming, @Nullable Trail trail, BitSet wanted, Visitor visitor) {
    down(subtree.root(), 0, incoming, trail, wanted, visitor);
  }

  private void down(
      Node node,
      int first,
      Matrix incoming,
      @Nullable Trail trail,
      BitSet wanted,
      Visitor visitor) {
    if (!holds(wanted, node, first)) {
      return;
    }
    if (node.leaves() == 1) {
      afterEachLeaf.run();
      visitor.visit(first, () -> leaf(node, first), incoming);
    } else if (node instanceof Node.Branch branch) {
      Halves halves = branch.merge().down(incoming, trail == null ? null : trail.inner);
      int second = first + branch.a().leaves();
      down(branch.a(), first, halves.a(), trail == null ? null : trail.a, wanted, visitor);
      down(branch.b(), second, halves.b(), trail == null ? null : trail.b, wanted, visitor);
    } else {
      Node whole = rebuilt(node, first);
      down(whole, first, incoming, up(whole, first).trail, wanted, visitor);
    }
  }

  private static boolean holds(BitSet leaves, Node node, int first) {
    int next = leaves.nextSetBit(first);
    return next >= 0 && next < first + node.leaves();
  }

  private Leaf leaf(Node node, int index) {
    Node.Tip tip = (Node.Tip) (node instanceof Node.Stub ? rebuilt(node, index) : node);
    return new Leaf(new Rim(discretization, subtree.cells().get(index)), tip.factors());
  }

  private Node rebuilt(Node stub, int first) {
    return rebuild.build(subtree.cells().subList(first, first + stub.leaves())).subtree().root();
  }
}
