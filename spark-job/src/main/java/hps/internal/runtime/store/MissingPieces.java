package hps.internal.runtime.store;

import hps.internal.runtime.spark.Shared;
import hps.internal.runtime.spark.SparkJobs;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaSparkContext;
import scala.Tuple2;

/**
 * What a stored build still has to write. A merge whose operators are lacking needs the maps of its
 * two boxes, and so on down to maps that are stored, or to the subtrees.
 *
 * @param depths from the root down
 * @param faults what is wrong with each piece that ought to be intact
 * @param obsolete pieces that no new ones would fit, which must be deleted before the build
 */
@SuppressWarnings("serial")
record MissingPieces(List<Due> depths, List<String> faults, List<String> obsolete) {
  private static final int MOST_TASKS = 4096;

  /** The partitions of one depth whose operators, and whose maps, are to be written. */
  record Due(BitSet operators, BitSet maps) implements Serializable {

    boolean has(int partition) {
      return operators.get(partition) || maps.get(partition);
    }

    boolean isEmpty() {
      return operators.isEmpty() && maps.isEmpty();
    }
  }

  /** Has the executors check every piece that is there. */
  static MissingPieces of(JavaSparkContext spark, StoreLayout store) {
    StoredPieces pieces = store.pieces();
    boolean complete = pieces.isComplete();
    Set<String> listed = pieces.present("");
    Set<String> intact = new HashSet<>();
    for (int depth = 0; depth <= store.bottom(); depth++) {
      listed.addAll(pieces.present(StoreLayout.maps(depth)));
      List<String> expected = expected(store, depth, listed);
      // In a complete store, checking a piece that is not there names it as missing.
      boolean due = complete && outdated(depth, listed).isEmpty();
      expected.stream().filter(name -> due || listed.contains(name)).forEach(intact::add);
      for (int k = 0; k < store.partitions(depth); k++) {
        if (listed.contains(store.map(depth, k))) {
          intact.add(store.map(depth, k));
        }
      }
    }
    Map<String, String> faults = check(spark, store.shared(), new ArrayList<>(intact));
    intact.removeAll(faults.keySet());
    // A second build deletes maps as it goes, which is no damage.
    faults.keySet().removeIf(name -> name.startsWith(StoredPieces.SCRATCH) && isGone(pieces, name));
    List<String> obsolete = obsolete(store, listed, intact);
    obsolete.forEach(intact::remove);
    return new MissingPieces(due(store, intact), List.copyOf(faults.values()), obsolete);
  }

  /** The pieces of a depth's operators, in the form that the store has. */
  private static List<String> expected(StoreLayout store, int depth, Set<String> listed) {
    List<String> names = new ArrayList<>(store.stripsAmong(depth, listed));
    if (names.isEmpty()) {
      IntStream.range(0, store.partitions(depth))
          .forEach(k -> names.addAll(store.pieces(depth, k)));
    }
    return names;
  }

  private static List<String> outdated(int depth, Set<String> listed) {
    return listed.stream().filter(name -> StoreLayout.isOutdated(name, depth)).toList();
  }

  /** Strips are of use only all together. */
  private static List<String> obsolete(StoreLayout store, Set<String> listed, Set<String> intact) {
    List<String> names = new ArrayList<>();
    for (int depth = 0; store.tree().isTiled(depth); depth++) {
      List<String> strips = store.stripsAmong(depth, listed);
      if (!intact.containsAll(strips)) {
        strips.stream().filter(listed::contains).forEach(names::add);
      }
      names.addAll(outdated(depth, listed));
    }
    return names;
  }

  private static boolean isGone(StoredPieces pieces, String name) {
    return !pieces.present(name.substring(0, name.lastIndexOf('/'))).contains(name);
  }

  private static Map<String, String> check(
      JavaSparkContext spark, Shared<StoredPieces> pieces, List<String> names) {
    Map<String, String> faults = new TreeMap<>();
    if (!names.isEmpty()) {
      var found =
          spark
              .parallelize(names, Math.min(names.size(), MOST_TASKS))
              .map(name -> new Tuple2<>(name, pieces.get().fault(name)));
      SparkJobs.named(
              spark, "Checking stored pieces", found.filter(own -> own._2() != null)::collect)
          .forEach(checked -> faults.put(checked._1(), checked._2()));
    }
    return faults;
  }

  private static List<Due> due(StoreLayout store, Set<String> intact) {
    List<Due> depths = new ArrayList<>();
    for (int depth = 0; depth <= store.bottom(); depth++) {
      Due due = new Due(new BitSet(), new BitSet());
      boolean inStrips = !store.stripsAmong(depth, intact).isEmpty();
      for (int k = 0; k < store.partitions(depth); k++) {
        due.operators.set(k, !inStrips && !intact.containsAll(store.pieces(depth, k)));
        if (depth > 0 && !intact.contains(store.map(depth, k))) {
          Due above = depths.get(depth - 1);
          // The tiled merges of a depth run together.
          due.maps.set(k, store.tree().isTiled(depth - 1) ? !above.isEmpty() : above.has(k / 2));
        }
      }
      depths.add(due);
    }
    return depths;
  }

  boolean isEmpty() {
    return depths.stream().allMatch(Due::isEmpty);
  }
}
