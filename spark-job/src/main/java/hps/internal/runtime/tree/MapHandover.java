package hps.internal.runtime.tree;

import hps.internal.elimination.merge.Box;
import hps.internal.runtime.tree.TreeBuild.BuiltBox;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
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

  /** If the operators were cached by an earlier task, whose map was lost, it is made again. */
  Box take(int depth, int index, Supplier<BuiltBox<?>> again) {
    BuiltBox<?> left = JUST_BUILT.get();
    JUST_BUILT.remove();
    BuiltBox<?> result = left != null ? left : again.get();
    entries.add(new BoxStatistics(depth, index, result.statistics()));
    return result.box();
  }

  /** Of the boxes taken so far. One whose task ran twice counts once. */
  FactorStatistics statistics() {
    Map<List<Integer>, FactorStatistics> byBox = new HashMap<>();
    entries
        .value()
        .forEach(entry -> byBox.put(List.of(entry.depth, entry.index), entry.statistics));
    return byBox.values().stream().reduce(FactorStatistics.NONE, FactorStatistics::plus);
  }
}
