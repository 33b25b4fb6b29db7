package hps.internal.tree;

import hps.internal.merge.Box;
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
 * the task, to be shuffled and then dropped. The operators' tally goes to the driver at the same
 * time, so that spilled operators need not be read again to be counted.
 */
@SuppressWarnings("serial")
final class Handover implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final ThreadLocal<Result> JUST_BUILT = new ThreadLocal<>();

  /** A box, and the tally of the operators that its task made. */
  record Result(Box box, Tally tally) {}

  private record Entry(int depth, int index, Tally tally) implements Serializable {}

  private final CollectionAccumulator<Entry> entries;

  Handover(JavaSparkContext spark) {
    entries = spark.sc().collectionAccumulator();
  }

  static void leave(Result result) {
    JUST_BUILT.set(result);
    TaskCompletionListener forget = task -> JUST_BUILT.remove();
    TaskContext.get().addTaskCompletionListener(forget);
  }

  /** If the operators were cached by an earlier task, whose map was lost, it is made again. */
  Box take(int depth, int index, Supplier<Result> again) {
    Result left = JUST_BUILT.get();
    JUST_BUILT.remove();
    Result result = left != null ? left : again.get();
    entries.add(new Entry(depth, index, result.tally));
    return result.box;
  }

  /** Of the boxes taken so far. One whose task ran twice counts once. */
  Tally tally() {
    Map<List<Integer>, Tally> byBox = new HashMap<>();
    entries.value().forEach(entry -> byBox.put(List.of(entry.depth, entry.index), entry.tally));
    return byBox.values().stream().reduce(Tally.NONE, Tally::plus);
  }
}
