package hps.internal.elimination.subtree;

import hps.internal.elimination.contract.FaceId;
import hps.internal.elimination.contract.LeafId;
import hps.internal.elimination.contract.LeafSet;
import hps.internal.elimination.contract.LeafSet.BuiltLeaf;
import hps.internal.elimination.contract.LeafSet.LeafRecipe;
import hps.internal.elimination.hodlr.Hodlr;
import hps.internal.elimination.merge.Box;
import hps.internal.elimination.merge.MergeFactors;
import hps.internal.elimination.merge.Merger;
import hps.internal.elimination.merge.SharedFaces;
import hps.internal.elimination.subtree.TreeNode.DroppedNode;
import hps.internal.elimination.subtree.TreeNode.LeafNode;
import hps.internal.elimination.subtree.TreeNode.MergeNode;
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
  public record BuiltSubtree(Subtree subtree, Box box) {}

  /** The work done for a box, wherever it lies. Two of them are equal only if they are one. */
  private static final class SharedWork {
    final TreeNode node;
    final Hodlr map;
    final double condition;
    boolean remembered;

    SharedWork(TreeNode node, Hodlr map, double condition) {
      this.node = node;
      this.map = map;
      this.condition = condition;
    }
  }

  private record PlacedBox(SharedWork work, List<FaceId> faces, int position) {}

  private final LeafSet set;
  private final int faceSize;
  private final Retention retention;
  private final Runnable afterEachLeaf;
  private final Merger merger;
  private final Map<Object, SharedWork> byLikeness = new HashMap<>();
  private final List<ReusableBox> reusable = new ArrayList<>();
  private long rememberedBytes;
  private boolean refining;
  private boolean lasting = true;

  /** The callback may throw to stop the build. */
  public SubtreeBuild(LeafSet set, Retention retention, Runnable afterEachLeaf) {
    this(set, Merger.of(set.maps()), retention, afterEachLeaf);
  }

  SubtreeBuild(LeafSet set, Merger merger, Retention retention, Runnable afterEachLeaf) {
    this.set = set;
    faceSize = set.maps().faceSize();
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
  public SubtreeBuild reusing(List<ReusableBox> earlier) {
    refining = true;
    List<SharedWork> works = new ArrayList<>();
    for (ReusableBox box : earlier) {
      SharedWork work = new SharedWork(box.node(), box.map(), box.condition());
      work.remembered = true;
      works.add(work);
      if (box.leaf() != null) {
        byLikeness.put(box.leaf(), work);
      } else if (box.node() instanceof MergeNode branch) {
        byLikeness.put(
            List.of(works.get(box.a()), works.get(box.b()), branch.merge().shared().likeness()),
            work);
      }
    }
    return this;
  }

  public BuiltSubtree build(List<? extends LeafId> given) {
    List<LeafId> leaves = new ArrayList<>(given);
    if (leaves.isEmpty()) {
      return new BuiltSubtree(new Subtree(leaves, new DroppedNode(0), 0, 0, List.of()), Box.EMPTY);
    }
    PlacedBox whole = box(leaves);
    TreeNode root = whole.work.node;
    long bytes = bytes(root, Collections.newSetFromMap(new IdentityHashMap<>()));
    return new BuiltSubtree(
        new Subtree(leaves, root, whole.work.condition, bytes, reusable),
        new Box(whole.faces, whole.work.map));
  }

  private PlacedBox box(List<LeafId> leaves) {
    if (leaves.size() == 1) {
      LeafRecipe leaf = set.recipe(leaves.get(0));
      ReusableBox.Key key = new ReusableBox.Key(leaves.get(0), set.faces(leaves.get(0)));
      Object likeness = refining && byLikeness.containsKey(key) ? key : leaf.likeness();
      SharedWork work = once(likeness, () -> leaf(leaf.build().get(), likeness != null));
      afterEachLeaf.run();
      return place(work, key.faces(), key, -1, -1);
    }
    int cut = set.split(leaves);
    PlacedBox a = box(leaves.subList(0, cut));
    PlacedBox b = box(leaves.subList(cut, leaves.size()));
    SharedFaces shared = SharedFaces.between(a.faces, b.faces, faceSize);
    Object likeness =
        a.work.remembered && b.work.remembered ? List.of(a.work, b.work, shared.likeness()) : null;
    SharedWork work = once(likeness, () -> merged(shared, a.work, b.work));
    return place(work, shared.outerFaces(a.faces, b.faces), null, a.position, b.position);
  }

  private PlacedBox place(
      SharedWork work, List<FaceId> faces, ReusableBox.@Nullable Key leaf, int a, int b) {
    if (refining) {
      reusable.add(new ReusableBox(work.node, work.map, work.condition, leaf, a, b));
    }
    return new PlacedBox(work, faces, reusable.size() - 1);
  }

  private SharedWork leaf(BuiltLeaf leaf, boolean likelyShared) {
    boolean large = leaf.operators().isLarge() && !likelyShared;
    boolean kept = retention.largestDropped() == 0 && (retention.denseLeaves() || !large);
    return new SharedWork(
        kept ? new LeafNode(leaf.operators()) : new DroppedNode(1),
        new Hodlr.Dense(leaf.map()),
        leaf.operators().condition());
  }

  private SharedWork merged(SharedFaces shared, SharedWork a, SharedWork b) {
    MergeFactors merge = merger.merge(shared, a.map, b.map);
    int leaves = a.node.leaves() + b.node.leaves();
    return new SharedWork(
        leaves <= retention.largestDropped()
            ? new DroppedNode(leaves)
            : new MergeNode(
                lasting ? merger.packed(merge, a.map, b.map) : merge, a.node, b.node, leaves),
        merger.mergedMap(merge, a.map, b.map),
        Math.max(merge.condition(), Math.max(a.condition, b.condition)));
  }

  private SharedWork once(@Nullable Object likeness, Supplier<SharedWork> build) {
    SharedWork known = likeness == null ? null : byLikeness.get(likeness);
    if (known != null) {
      return known;
    }
    SharedWork work = build.get();
    if (likeness != null && rememberedBytes + work.map.bytes() <= REMEMBERED_BYTES) {
      rememberedBytes += work.map.bytes();
      work.remembered = true;
      byLikeness.put(likeness, work);
    }
    return work;
  }

  private static long bytes(TreeNode node, Set<TreeNode> counted) {
    if (!counted.add(node)) {
      return 0;
    }
    if (node instanceof MergeNode branch) {
      return branch.merge().bytes() + bytes(branch.a(), counted) + bytes(branch.b(), counted);
    }
    return node instanceof LeafNode tip ? tip.operators().bytes() : 0;
  }
}
