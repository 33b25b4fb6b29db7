package hps.internal.runtime.tree;

import hps.internal.elimination.merge.Box;
import hps.internal.runtime.tree.TreeBuild.BuiltBox;
import java.io.Serializable;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.util.CollectionAccumulator;
import org.apache.spark.util.TaskCompletionListener;

/**
 * Building a box has two results, and only the operators are cached. The map is handed on within
 * the task, to be shuffled and then dropped. The operators' statistics go to the driver at the same
 * time, so that spilled operators need not be read again to be counted.
 */
@SuppressWarnings("serial")
final class MapHandover implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final ThreadLocal<BuiltBox<?>> JUST_BUILT = new ThreadLocal<>();

  private record BoxStatistics(int depth, int index, FactorStatistics statistics)
      implements Serializable {}

  private final CollectionAccumulator<BoxStatistics> entries;

  MapHandover(JavaSparkContext spark) {
    entries = spark.sc().collectionAccumulator();
  }

  /** Gives the operators, and does not hold on to them, since they may have to spill. */
  static <O> O leave(BuiltBox<O> built) {
    JUST_BUILT.set(new BuiltBox<>(null, built.box(), built.statistics()));
    TaskCompletionListener forget = task -> JUST_BUILT.remove();
    TaskContext.get().addTaskCompletionListener(forget);
    return built.operators();
  }

  /** Notes that a box has been built. */
  <O> BuiltBox<O> count(int depth, int index, BuiltBox<O> built) {
    entries.add(new BoxStatistics(depth, index, built.statistics()));
    return built;
  }

  /** If the operators were cached by an earlier task, whose map was lost, it is made again. */
  static Box take(Supplier<BuiltBox<?>> again) {
    BuiltBox<?> left = JUST_BUILT.get();
    JUST_BUILT.remove();
    return (left != null ? left : again.get()).box();
  }

  /** A warning if boxes have been built more than once so far, for subtrees at the given depth. */
  List<String> repeats(int bottom) {
    Set<List<Integer>> seen = new HashSet<>();
    List<List<Integer>> again =
        entries.value().stream()
            .map(entry -> List.of(entry.depth, entry.index))
            .filter(box -> !seen.add(box))
            .distinct()
            .toList();
    long subtrees = again.stream().filter(box -> box.get(0) == bottom).count();
    return again.isEmpty()
        ? List.of()
        : List.of(
            "operators were lost with their executor, so %s of %s subtrees and %s of the merges above them were built again; the results are not affected"
                .formatted(subtrees, 1 << bottom, again.size() - subtrees));
  }

  /** Of the boxes built so far. One whose task ran twice counts once. */
  FactorStatistics statistics() {
    Map<List<Integer>, FactorStatistics> byBox = new HashMap<>();
    entries
        .value()
        .forEach(entry -> byBox.put(List.of(entry.depth, entry.index), entry.statistics));
    return byBox.values().stream().reduce(FactorStatistics.NONE, FactorStatistics::plus);
  }
}
