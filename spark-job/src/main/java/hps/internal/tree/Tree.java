package hps.internal.tree;

import hps.internal.dense.Matrix;
import hps.internal.estimate.SubtreeField;
import hps.internal.estimate.SubtreeSolve;
import hps.internal.leaf.Discretization;
import hps.internal.mesh.Cell;
import hps.internal.sweep.Subtree;
import hps.internal.sweep.Sweep;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/**
 * The built operators, cached where they were made. The passes move only edge data.
 *
 * @param levels from the root down
 */
@SuppressWarnings("serial")
public record Tree(
    JavaSparkContext spark,
    Shared<Layout> shared,
    JavaRDD<Subtree> subtrees,
    List<Level> levels,
    Tally tally)
    implements AutoCloseable {

  /** What a solve does on each subtree, given that subtree's element of some RDD. */
  public interface Job<S> extends Serializable {
    SubtreeSolve start(Discretization discretization, List<Cell> cells, S input);

    /** The leaves that the downward pass must reach. */
    default BitSet wanted(List<Cell> cells, S input) {
      BitSet all = new BitSet();
      all.set(0, cells.size());
      return all;
    }
  }

  /** The subtrees that have data, and those in which the field is wanted; null for all. */
  public record Reach(@Nullable BitSet driven, @Nullable BitSet wanted) {
    public static final Reach ALL = new Reach(null, null);
  }

  /** A field that is not computed yet, and what to release once it is. */
  public record Passes(JavaRDD<SubtreeField> field, List<JavaRDD<?>> scratch) {}

  public Layout layout() {
    return shared.get();
  }

  /** An upward and a downward pass for some columns. A subtree that is not wanted has no field. */
  public <S> Passes solve(JavaRDD<S> inputs, Job<S> job, int columns, Reach reach) {
    JavaRDD<Sweep.Risen> bottom = Tasks.keep(rise(inputs, job, reach.driven), "upward pass");
    List<JavaRDD<Level.Risen>> risen = new ArrayList<>();
    JavaRDD<Message> messages =
        bottom.mapPartitionsWithIndex(
            (index, own) -> {
              Sweep.Risen h = Tasks.only(own);
              return Tasks.one(
                  h == null || h.outgoing() == null ? null : new Message(index, h.outgoing()));
            },
            false);
    for (int depth = levels.size() - 1; depth >= 0; depth--) {
      risen.add(0, Tasks.keep(levels.get(depth).up(messages), "upward pass"));
      messages = risen.get(0).map(level -> new Message(level.box(), level.rise().outgoing()));
    }
    messages = spark.parallelize(List.of(new Message(0, Matrix.zeros(0, columns, false))), 1);
    for (int depth = 0; depth < levels.size(); depth++) {
      messages =
          toward(
              reach.wanted,
              levels.size() - depth - 1,
              levels.get(depth).down(messages, risen.get(depth)));
    }
    List<JavaRDD<?>> scratch = new ArrayList<>(risen);
    scratch.add(bottom);
    return new Passes(fall(Descent.join(subtrees, messages, bottom), inputs, job), scratch);
  }

  private <S> JavaRDD<Sweep.Risen> rise(JavaRDD<S> inputs, Job<S> job, @Nullable BitSet driven) {
    Shared<Layout> layout = shared;
    JavaRDD<S> active =
        inputs.mapPartitionsWithIndex(
            (index, own) -> driven == null || driven.get(index) ? own : Tasks.one(null), false);
    return subtrees.zipPartitions(
        active,
        (operators, own) -> {
          S input = Tasks.only(own);
          if (input == null) {
            return Tasks.one(null);
          }
          Subtree subtree = Objects.requireNonNull(Tasks.only(operators));
          Discretization discretization = layout.get().discretization();
          return Tasks.one(
              sweep(discretization, subtree, job.start(discretization, subtree.cells(), input))
                  .up());
        });
  }

  /** Drops the messages to boxes of a height that hold no wanted subtree. */
  private static JavaRDD<Message> toward(
      @Nullable BitSet wanted, int height, JavaRDD<Message> messages) {
    return wanted == null
        ? messages
        : messages.filter(
            message ->
                !wanted.get(message.box() << height, (message.box() + 1) << height).isEmpty());
  }

  private <S> JavaRDD<SubtreeField> fall(
      JavaRDD<Descent<Subtree, Sweep.Risen>> steps, JavaRDD<S> inputs, Job<S> job) {
    Shared<Layout> layout = shared;
    return steps.zipPartitions(
        inputs,
        (arrived, own) -> {
          Descent<Subtree, Sweep.Risen> step = Tasks.only(arrived);
          if (step == null) {
            return Tasks.one(null);
          }
          S input = Objects.requireNonNull(Tasks.only(own));
          Discretization discretization = layout.get().discretization();
          List<Cell> cells = step.own().cells();
          SubtreeSolve solve = job.start(discretization, cells, input);
          sweep(discretization, step.own(), solve)
              .down(
                  step.incoming().columns(),
                  step.risen() == null ? null : step.risen().trail(),
                  job.wanted(cells, input),
                  solve);
          return Tasks.one(solve.field());
        });
  }

  private static Sweep sweep(Discretization discretization, Subtree subtree, SubtreeSolve solve) {
    Tasks.useTaskCores();
    return new Sweep(discretization, subtree, solve.drive(), Tasks::stopIfCancelled);
  }

  @Override
  public void close() {
    Tasks.release(subtrees);
    levels.forEach(level -> Tasks.release(level.operators()));
  }
}
