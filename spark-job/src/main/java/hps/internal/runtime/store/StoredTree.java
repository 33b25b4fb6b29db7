package hps.internal.runtime.store;

import hps.error.BadInputException;
import hps.internal.elimination.contract.LeafSet;
import hps.internal.elimination.subtree.Subtree;
import hps.internal.elimination.tile.InverseStrip;
import hps.internal.elimination.tile.StepFactors;
import hps.internal.numerics.encoding.DamagedPieceException;
import hps.internal.runtime.spark.Shared;
import hps.internal.runtime.spark.SparkJobs;
import hps.internal.runtime.store.OperatorFolder.BegunBuild;
import hps.internal.runtime.tree.DenseLevel;
import hps.internal.runtime.tree.LevelFronts;
import hps.internal.runtime.tree.MergeTree;
import hps.internal.runtime.tree.OfTile;
import hps.internal.runtime.tree.StripLevel;
import hps.internal.runtime.tree.TiledLevel;
import hps.internal.runtime.tree.TreeLayout;
import hps.internal.runtime.tree.TreeLevel;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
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
            LevelFronts.of(spark, layout, build.manifest()::tiling),
            build.manifest().strips(),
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
      missing.obsolete().forEach(store.pieces()::delete);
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
    Set<String> listed = from.strips().isEmpty() ? Set.of() : from.pieces().present("");
    for (int depth = 0; depth < from.bottom(); depth++) {
      levels.add(from.stripsAmong(depth, listed).isEmpty() ? level(depth) : strips(depth));
    }
    if (cached) {
      SparkJobs.keep(subtrees, "stored subtrees");
      for (int depth = 0; depth < levels.size(); depth++) {
        for (JavaRDD<?> operators : levels.get(depth).cached()) {
          SparkJobs.keep(operators, "stored merges at depth " + depth);
        }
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
      levels.forEach(level -> level.cached().forEach(SparkJobs::forget));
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
    List<JavaRDD<StepFactors>> factors =
        IntStream.range(0, from.fronts().get(depth).get().tiling().steps())
            .mapToObj(
                step ->
                    partitions
                        .filter(k -> from.hasFactors(depth, k, step))
                        .map(
                            k ->
                                from.pieces()
                                    .read(StoreLayout.factors(depth, k, step), PieceCodec.FACTORS)))
            .toList();
    return new TiledLevel(from.fronts().get(depth), factors);
  }

  private StripLevel strips(int depth) {
    StoreLayout from = store;
    List<Integer> first = from.firstStrips(depth);
    JavaRDD<OfTile<InverseStrip>> strips =
        SparkJobs.indices(spark, Collections.max(first))
            .map(
                k -> {
                  int found = Collections.binarySearch(first, k);
                  int box = found >= 0 ? found : -found - 2;
                  InverseStrip strip =
                      from.pieces().read(StoreLayout.strip(depth, k), TileCodec::readStrip);
                  return new OfTile<>(box, k - first.get(box), strip);
                });
    return new StripLevel(from.fronts().get(depth), first, strips);
  }

  /** Writes the operators of a tree that has this one's layout, and builds any that do not fit. */
  public void write(MergeTree tree) {
    MissingPieces missing = MissingPieces.of(spark, store);
    if (missing.isEmpty()) {
      return;
    }
    refuseIfReadOnly();
    missing.obsolete().forEach(store.pieces()::delete);
    try {
      if (!new StoredBuild(spark, store, missing).copy(tree)) {
        catchUp();
      }
    } catch (Exception e) {
      // A second build that finishes first takes the drafts away.
      if (ExceptionUtils.throwableOfType(e, DamagedPieceException.class) == null
          || !MissingPieces.of(spark, store).isEmpty()) {
        throw e;
      }
    }
  }
}
