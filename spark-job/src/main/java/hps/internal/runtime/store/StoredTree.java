package hps.internal.runtime.store;

import hps.error.BadInputException;
import hps.internal.elimination.contract.LeafSet;
import hps.internal.elimination.subtree.Subtree;
import hps.internal.elimination.tile.FactoredStrip;
import hps.internal.numerics.encoding.DamagedPieceException;
import hps.internal.runtime.spark.Shared;
import hps.internal.runtime.spark.SparkJobs;
import hps.internal.runtime.store.OperatorFolder.BegunBuild;
import hps.internal.runtime.tree.DenseLevel;
import hps.internal.runtime.tree.LevelFronts;
import hps.internal.runtime.tree.MergeTree;
import hps.internal.runtime.tree.TiledLevel;
import hps.internal.runtime.tree.TiledLevel.OfStrip;
import hps.internal.runtime.tree.TreeLayout;
import hps.internal.runtime.tree.TreeLevel;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;

/** A tree whose operators are read from a store, once whatever that lacks has been built. */
@SuppressWarnings("serial")
public final class StoredTree {
  private static final int MOST_NAMED = 8;

  private final JavaSparkContext spark;
  private final StoreLayout store;
  private final Set<String> faults = new LinkedHashSet<>();
  private boolean built;

  /** The leaves must be those that the build's manifest describes. */
  public StoredTree(JavaSparkContext spark, Shared<? extends LeafSet> leaves, BegunBuild build) {
    this.spark = spark;
    TreeLayout layout = new TreeLayout(leaves, build.manifest().plan());
    store =
        new StoreLayout(
            layout,
            LevelFronts.of(spark, layout, build.manifest().tiles()),
            new Shared<>(spark, build.pieces()));
  }

  /** Whether any piece had to be built. */
  public boolean hasBuilt() {
    return built;
  }

  /** Names the damaged pieces that were built again. */
  public List<String> warnings() {
    return faults.isEmpty()
        ? List.of()
        : List.of("the store was damaged, and has been repaired: " + namedFaults());
  }

  private String namedFaults() {
    String more =
        faults.size() > MOST_NAMED ? "; and " + (faults.size() - MOST_NAMED) + " more" : "";
    return String.join("; ", faults.stream().limit(MOST_NAMED).toList()) + more;
  }

  /**
   * Reads and checks every piece.
   *
   * @param cached whether the executors keep what they read
   */
  public MergeTree open(boolean cached) {
    boolean whole = store.pieces().isComplete();
    // A second build deletes the maps of each level that it finishes, perhaps under our feet.
    for (int triesLeft = store.bottom() + 4; ; triesLeft--) {
      try {
        if (!whole) {
          catchUp();
        }
        return read(cached);
      } catch (Exception e) {
        DamagedPieceException damage =
            ExceptionUtils.throwableOfType(e, DamagedPieceException.class);
        if (damage == null) {
          throw e;
        } else if (triesLeft == 0) {
          throw new BadInputException(
              damage.getMessage() + ", and building it again did not help; check that file system",
              e);
        }
        whole = false;
      }
    }
  }

  private void catchUp() {
    MissingPieces missing = MissingPieces.of(spark, store);
    faults.addAll(missing.faults());
    if (!missing.isEmpty()) {
      refuseIfReadOnly();
      built = true;
      new StoredBuild(spark, store, missing).build();
    }
    if (built) {
      store.pieces().delete(StoredPieces.SCRATCH);
    }
  }

  private void refuseIfReadOnly() {
    try {
      store.pieces().probe();
    } catch (IOException e) {
      throw new BadInputException(
          "%s, and the store cannot be written (%s); run hps build on it as a user who may write there, or on a copy"
              .formatted(
                  faults.isEmpty() ? store.pieces().locate("") + " is unfinished" : namedFaults(),
                  e),
          e);
    }
  }

  private MergeTree read(boolean cached) {
    StoreLayout from = store;
    JavaRDD<Subtree> subtrees =
        SparkJobs.indices(spark, from.partitions(from.bottom()))
            .map(
                k ->
                    from.pieces()
                        .read(from.operators(from.bottom(), k), PieceCodec.subtree(from.codec())));
    List<TreeLevel> levels = new ArrayList<>();
    for (int depth = 0; depth < from.bottom(); depth++) {
      levels.add(level(depth));
    }
    if (cached) {
      SparkJobs.keep(subtrees, "stored subtrees");
      for (int depth = 0; depth < levels.size(); depth++) {
        SparkJobs.keep(levels.get(depth).operators(), "stored merges at depth " + depth);
      }
    }
    try {
      var statistics =
          SparkJobs.named(
              spark, "Reading stored operators", () -> MergeTree.statistics(subtrees, levels));
      return new MergeTree(
          spark, from.tree(), subtrees, List.copyOf(levels), statistics, List.of(), List::of);
    } catch (Exception e) {
      SparkJobs.forget(subtrees);
      levels.forEach(level -> SparkJobs.forget(level.operators()));
      throw e;
    }
  }

  private TreeLevel level(int depth) {
    StoreLayout from = store;
    JavaRDD<Integer> partitions = SparkJobs.indices(spark, from.partitions(depth));
    if (!from.tree().isTiled(depth)) {
      return new DenseLevel(
          partitions.map(k -> from.pieces().read(from.operators(depth, k), PieceCodec.MERGE)));
    }
    Shared<LevelFronts> fronts = from.fronts().get(depth);
    return new TiledLevel(
        fronts,
        partitions.map(
            k -> {
              int box = fronts.get().boxOf(k);
              FactoredStrip strip = from.pieces().read(from.operators(depth, k), PieceCodec.STRIP);
              return new OfStrip<>(box, k - fronts.get().partition(box, 0), strip);
            }));
  }

  /** Writes the operators of a tree that has this one's layout. */
  public void write(MergeTree tree) {
    MissingPieces missing = MissingPieces.of(spark, store);
    if (missing.isEmpty()) {
      return;
    }
    refuseIfReadOnly();
    try {
      new StoredBuild(spark, store, missing).copy(tree);
    } catch (Exception e) {
      // A second build that finishes first takes the drafts away.
      if (ExceptionUtils.throwableOfType(e, DamagedPieceException.class) == null
          || !MissingPieces.of(spark, store).isEmpty()) {
        throw e;
      }
    }
  }
}
