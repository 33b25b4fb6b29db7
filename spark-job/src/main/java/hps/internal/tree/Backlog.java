package hps.internal.tree;

import hps.internal.store.Pieces;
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
 */
@SuppressWarnings("serial")
record Backlog(List<Due> depths, List<String> faults) {
  private static final int MOST_TASKS = 4096;

  /** The partitions of one depth whose operators, and whose maps, are to be written. */
  record Due(BitSet operators, BitSet maps) implements Serializable {
    List<Integer> partitions() {
      return IntStream.concat(operators.stream(), maps.stream())
          .distinct()
          .sorted()
          .boxed()
          .toList();
    }

    boolean isEmpty() {
      return operators.isEmpty() && maps.isEmpty();
    }
  }

  /** Has the executors check every piece that is there. */
  static Backlog of(JavaSparkContext spark, Shelf shelf) {
    Pieces pieces = shelf.pieces();
    boolean complete = pieces.isComplete();
    Set<String> listed = pieces.present("");
    Set<String> intact = new HashSet<>();
    for (int depth = 0; depth <= shelf.bottom(); depth++) {
      listed.addAll(pieces.present(Shelf.maps(depth)));
      for (int k = 0; k < shelf.partitions(depth); k++) {
        // In a complete store, checking a piece that is not there names it as missing.
        if (complete || listed.contains(shelf.operators(depth, k))) {
          intact.add(shelf.operators(depth, k));
        }
        if (listed.contains(Shelf.map(depth, k))) {
          intact.add(Shelf.map(depth, k));
        }
      }
    }
    Map<String, String> faults = check(spark, shelf.shared(), new ArrayList<>(intact));
    intact.removeAll(faults.keySet());
    // A second build deletes maps as it goes, which is no damage.
    faults.keySet().removeIf(name -> name.startsWith(Pieces.SCRATCH) && isGone(pieces, name));
    return new Backlog(due(shelf, intact), List.copyOf(faults.values()));
  }

  private static boolean isGone(Pieces pieces, String name) {
    return !pieces.present(name.substring(0, name.lastIndexOf('/'))).contains(name);
  }

  private static Map<String, String> check(
      JavaSparkContext spark, Shared<Pieces> pieces, List<String> names) {
    Map<String, String> faults = new TreeMap<>();
    if (!names.isEmpty()) {
      Tasks.named(
              spark,
              "Checking stored pieces",
              () ->
                  spark
                      .parallelize(names, Math.min(names.size(), MOST_TASKS))
                      .map(name -> new Tuple2<>(name, pieces.get().fault(name)))
                      .filter(checked -> checked._2() != null)
                      .collect())
          .forEach(checked -> faults.put(checked._1(), checked._2()));
    }
    return faults;
  }

  private static List<Due> due(Shelf shelf, Set<String> intact) {
    List<Due> depths = new ArrayList<>();
    for (int depth = 0; depth <= shelf.bottom(); depth++) {
      Due due = new Due(new BitSet(), new BitSet());
      for (int k = 0; k < shelf.partitions(depth); k++) {
        due.operators.set(k, !intact.contains(shelf.operators(depth, k)));
        if (depth > 0 && !intact.contains(Shelf.map(depth, k))) {
          Due above = depths.get(depth - 1);
          // The tiled merges of a depth run together.
          due.maps.set(
              k,
              shelf.isTiled(depth - 1)
                  ? !above.isEmpty()
                  : above.operators.get(k / 2) || above.maps.get(k / 2));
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
