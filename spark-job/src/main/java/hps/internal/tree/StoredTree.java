package hps.internal.tree;

import hps.error.BadInputException;
import hps.internal.merge.Join;
import hps.internal.store.Codec;
import hps.internal.store.DamagedPieceException;
import hps.internal.store.Manifest;
import hps.internal.store.OperatorFolder;
import hps.internal.store.Pieces;
import hps.internal.sweep.Subtree;
import hps.internal.tile.MergeStrip;
import hps.internal.tree.TiledLevel.Placed;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;

/** A tree whose operators are read from a store, once whatever that lacks has been built. */
@SuppressWarnings("serial")
public final class StoredTree {
  private static final int MOST_NAMED = 8;

  private final JavaSparkContext spark;
  private final Shelf shelf;
  private final Set<String> faults = new LinkedHashSet<>();
  private boolean built;

  public StoredTree(JavaSparkContext spark, OperatorFolder.Build build) {
    this.spark = spark;
    Manifest manifest = build.manifest();
    Shared<Layout> layout =
        new Shared<>(
            spark, new Layout(manifest.discretization(), manifest.plan(), manifest.division()));
    shelf =
        new Shelf(
            layout,
            Fronts.asStored(spark, layout, manifest.tiles()),
            new Shared<>(spark, build.pieces()));
  }

  /** For a build that is yet to begin. */
  public static Manifest manifest(JavaSparkContext spark, Layout layout) {
    return manifest(layout, Fronts.plan(spark, new Shared<>(spark, layout)), List.of());
  }

  /** For a tree that is built. */
  public static Manifest manifest(Tree tree, List<String> warnings) {
    List<Shared<Fronts>> fronts = new ArrayList<>();
    for (Level level : tree.levels()) {
      if (level instanceof TiledLevel tiled) {
        fronts.add(tiled.fronts());
      }
    }
    return manifest(tree.layout(), fronts, warnings);
  }

  private static Manifest manifest(
      Layout layout, List<Shared<Fronts>> fronts, List<String> warnings) {
    return new Manifest(
        layout.discretization(),
        layout.plan(),
        layout.division(),
        fronts.stream().flatMap(depth -> depth.get().tilings().stream()).toList(),
        warnings);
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
  public Tree open(boolean cached) {
    boolean whole = shelf.pieces().isComplete();
    // A second build deletes the maps of each level that it finishes, perhaps under our feet.
    for (int triesLeft = shelf.bottom() + 4; ; triesLeft--) {
      try {
        if (!whole) {
          catchUp();
        }
        return read(cached);
      } catch (Exception e) {
        DamagedPieceException damage = DamagedPieceException.behind(e);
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
    Backlog backlog = Backlog.of(spark, shelf);
    faults.addAll(backlog.faults());
    if (!backlog.isEmpty()) {
      refuseIfReadOnly();
      built = true;
      StoredBuild.run(spark, shelf, backlog);
    }
    if (built) {
      shelf.pieces().delete(Pieces.SCRATCH);
    }
  }

  private void refuseIfReadOnly() {
    try {
      shelf.pieces().probe();
    } catch (IOException e) {
      throw new BadInputException(
          "%s, and the store cannot be written (%s); run hps build on it as a user who may write there, or on a copy"
              .formatted(
                  faults.isEmpty() ? shelf.pieces().locate("") + " is unfinished" : namedFaults(),
                  e),
          e);
    }
  }

  private Tree read(boolean cached) {
    Shelf from = shelf;
    JavaRDD<Subtree> subtrees =
        Tasks.indices(spark, from.partitions(from.bottom()))
            .map(k -> from.pieces().read(from.operators(from.bottom(), k), Codec.SUBTREE));
    List<Level> levels = new ArrayList<>();
    for (int depth = 0; depth < from.bottom(); depth++) {
      levels.add(level(depth));
    }
    if (cached) {
      Tasks.keep(subtrees, "stored subtrees");
      for (int depth = 0; depth < levels.size(); depth++) {
        Tasks.keep(levels.get(depth).operators(), "stored merges at depth " + depth);
      }
    }
    try {
      Tally tally =
          Tasks.named(
              spark,
              "Reading stored operators",
              () ->
                  levels.stream().map(Level::tally).reduce(Subtrees.tally(subtrees), Tally::plus));
      return new Tree(spark, from.layout(), subtrees, List.copyOf(levels), tally);
    } catch (Exception e) {
      Tasks.forget(subtrees);
      levels.forEach(level -> Tasks.forget(level.operators()));
      throw e;
    }
  }

  private Level level(int depth) {
    Shelf from = shelf;
    JavaRDD<Integer> partitions = Tasks.indices(spark, from.partitions(depth));
    if (!from.isTiled(depth)) {
      return new DenseLevel(
          partitions.map(k -> from.pieces().read(from.operators(depth, k), Codec.MERGE)));
    }
    Shared<Fronts> fronts = from.fronts().get(depth);
    return new TiledLevel(
        fronts,
        partitions.map(
            k -> {
              int box = fronts.get().boxOf(k);
              MergeStrip strip = from.pieces().read(from.operators(depth, k), Codec.STRIP);
              return new Placed<>(box, k - fronts.get().partition(box, 0), strip);
            }));
  }

  /** Writes the operators of a tree that has this one's layout. */
  public void write(Tree tree) {
    Backlog backlog = Backlog.of(spark, shelf);
    if (backlog.isEmpty()) {
      return;
    }
    refuseIfReadOnly();
    try {
      writeWhole(shelf.bottom(), tree.subtrees(), backlog);
      for (int depth = shelf.bottom() - 1; depth >= 0; depth--) {
        if (tree.levels().get(depth) instanceof TiledLevel tiled) {
          writeStrips(
              spark, shelf, depth, tiled.operators(), backlog.depths().get(depth).operators());
        } else {
          writeWhole(depth, tree.levels().get(depth).operators(), backlog);
        }
      }
    } catch (Exception e) {
      // A second build that finishes first takes the drafts away.
      if (DamagedPieceException.behind(e) == null || !Backlog.of(spark, shelf).isEmpty()) {
        throw e;
      }
    }
  }

  private void writeWhole(int depth, JavaRDD<?> operators, Backlog backlog) {
    Shelf to = shelf;
    BitSet due = backlog.depths().get(depth).operators();
    Tasks.forEach(
        spark,
        operators,
        "Storing depth " + depth,
        own -> {
          int k = TaskContext.getPartitionId();
          if (due.get(k) && own instanceof Subtree subtree) {
            to.pieces().write(to.operators(depth, k), Codec.SUBTREE, subtree);
          } else if (due.get(k)) {
            to.pieces().write(to.operators(depth, k), Codec.MERGE, (Join) own);
          }
        });
  }

  static void writeStrips(
      JavaSparkContext spark,
      Shelf shelf,
      int depth,
      JavaRDD<Placed<MergeStrip>> strips,
      BitSet due) {
    if (due.isEmpty()) {
      return;
    }
    Shared<Fronts> fronts = shelf.fronts().get(depth);
    JavaRDD<Placed<MergeStrip>> unpivoted = Unpivoting.of(strips, fronts);
    Tasks.forEach(
        spark,
        unpivoted,
        "Storing depth " + depth,
        own -> {
          int k = fronts.get().partition(own.box(), own.strip());
          if (due.get(k)) {
            shelf.pieces().write(shelf.operators(depth, k), Codec.STRIP, own.value());
          }
        });
    Tasks.release(unpivoted);
  }
}
