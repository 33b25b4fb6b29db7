package hps.internal.sweep;

import hps.internal.hodlr.Hodlr;
import hps.internal.leaf.DenseInterior;
import hps.internal.leaf.Discretization;
import hps.internal.leaf.LeafBuild;
import hps.internal.merge.Box;
import hps.internal.merge.Interface;
import hps.internal.merge.Join;
import hps.internal.merge.Merger;
import hps.internal.mesh.Cell;
import hps.internal.mesh.Edge;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Builds a subtree depth first. Equal leaves, and equal boxes of them, are built once. */
public final class SubtreeBuild {
  /** The most memory in maps held in case an equal box turns up. */
  private static final long REMEMBERED_BYTES = 128L << 20;

  /** The operators, and the box that the next merge takes. */
  public record Result(Subtree subtree, Box box) {}

  /** The work done for a box, wherever it lies. Two of them are equal only if they are one. */
  private static final class Work {
    final Node node;
    final Hodlr map;
    final double condition;
    boolean remembered;

    Work(Node node, Hodlr map, double condition) {
      this.node = node;
      this.map = map;
      this.condition = condition;
    }
  }

  private record Placed(Work work, List<Edge> edges, int position) {}

  private final Discretization discretization;
  private final Retention retention;
  private final Runnable afterEachLeaf;
  private final Merger merger;
  private final Map<Object, Work> byLikeness = new HashMap<>();
  private final List<Reusable> reusable = new ArrayList<>();
  private long rememberedBytes;
  private boolean refining;
  private boolean lasting = true;

  /** The callback may throw to stop the build. */
  public SubtreeBuild(Discretization discretization, Retention retention, Runnable afterEachLeaf) {
    this(discretization, Merger.of(discretization), retention, afterEachLeaf);
  }

  SubtreeBuild(
      Discretization discretization, Merger merger, Retention retention, Runnable afterEachLeaf) {
    this.discretization = discretization;
    this.retention = retention;
    this.afterEachLeaf = afterEachLeaf;
    this.merger = merger;
  }

  /** For operators that are dropped after use, and so are not worth packing. */
  SubtreeBuild forOnePass() {
    lasting = false;
    return this;
  }

  /** Takes unchanged boxes from a build on a coarser mesh, and keeps its own for the next one. */
  public SubtreeBuild reusing(List<Reusable> earlier) {
    refining = true;
    List<Work> works = new ArrayList<>();
    for (Reusable box : earlier) {
      Work work = new Work(box.node(), box.map(), box.condition());
      work.remembered = true;
      works.add(work);
      if (box.leaf() != null) {
        byLikeness.put(box.leaf(), work);
      } else if (box.node() instanceof Node.Branch branch) {
        byLikeness.put(
            List.of(works.get(box.a()), works.get(box.b()), branch.merge().shared().likeness()),
            work);
      }
    }
    return this;
  }

  public Result build(List<Cell> leaves) {
    List<Cell> cells = new ArrayList<>(leaves);
    if (cells.isEmpty()) {
      return new Result(new Subtree(cells, new Node.Stub(0), 0, 0, List.of()), Box.EMPTY);
    }
    Placed whole = box(cells);
    Node root = whole.work.node;
    long bytes = bytes(root, Collections.newSetFromMap(new IdentityHashMap<>()));
    return new Result(
        new Subtree(cells, root, whole.work.condition, bytes, reusable),
        new Box(whole.edges, whole.work.map));
  }

  private Placed box(List<Cell> cells) {
    if (cells.size() == 1) {
      LeafBuild leaf = new LeafBuild(discretization, cells.get(0));
      Reusable.Key key = new Reusable.Key(cells.get(0), leaf.rim().edges());
      Object likeness = refining && byLikeness.containsKey(key) ? key : leaf.likeness();
      Work work = once(likeness, () -> leaf(leaf.run(), likeness != null));
      afterEachLeaf.run();
      return place(work, key.edges(), key, -1, -1);
    }
    int cut = Bisection.split(cells);
    Placed a = box(cells.subList(0, cut));
    Placed b = box(cells.subList(cut, cells.size()));
    Interface shared = Interface.between(a.edges, b.edges, discretization.order());
    Object likeness =
        a.work.remembered && b.work.remembered ? List.of(a.work, b.work, shared.likeness()) : null;
    Work work = once(likeness, () -> merged(shared, a.work, b.work));
    return place(work, shared.outerEdges(a.edges, b.edges), null, a.position, b.position);
  }

  private Placed place(Work work, List<Edge> edges, Reusable.@Nullable Key leaf, int a, int b) {
    if (refining) {
      reusable.add(new Reusable(work.node, work.map, work.condition, leaf, a, b));
    }
    return new Placed(work, edges, reusable.size() - 1);
  }

  private Work leaf(LeafBuild.Result leaf, boolean likelyShared) {
    boolean large = leaf.factors().interior() instanceof DenseInterior && !likelyShared;
    boolean kept = retention.largestDropped() == 0 && (retention.denseLeaves() || !large);
    return new Work(
        kept ? new Node.Tip(leaf.factors()) : new Node.Stub(1),
        new Hodlr.Dense(leaf.map()),
        leaf.factors().growth());
  }

  private Work merged(Interface shared, Work a, Work b) {
    Join merge = merger.merge(shared, a.map, b.map);
    int leaves = a.node.leaves() + b.node.leaves();
    return new Work(
        leaves <= retention.largestDropped()
            ? new Node.Stub(leaves)
            : new Node.Branch(
                lasting ? merger.packed(merge, a.map, b.map) : merge, a.node, b.node, leaves),
        merger.mergedMap(merge, a.map, b.map),
        Math.max(merge.condition(), Math.max(a.condition, b.condition)));
  }

  private Work once(@Nullable Object likeness, Supplier<Work> build) {
    Work known = likeness == null ? null : byLikeness.get(likeness);
    if (known != null) {
      return known;
    }
    Work work = build.get();
    if (likeness != null && rememberedBytes + work.map.bytes() <= REMEMBERED_BYTES) {
      rememberedBytes += work.map.bytes();
      work.remembered = true;
      byLikeness.put(likeness, work);
    }
    return work;
  }

  private static long bytes(Node node, Set<Node> counted) {
    if (!counted.add(node)) {
      return 0;
    }
    if (node instanceof Node.Branch branch) {
      return branch.merge().bytes() + bytes(branch.a(), counted) + bytes(branch.b(), counted);
    }
    return node instanceof Node.Tip tip ? tip.factors().bytes() : 0;
  }
}
