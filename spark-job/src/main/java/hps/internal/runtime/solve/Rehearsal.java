package hps.internal.runtime.solve;

import hps.internal.discretization.estimate.InitialSolve;
import hps.internal.discretization.estimate.SolveChecks;
import hps.internal.discretization.leaf.DiscreteOperator;
import hps.internal.discretization.leaf.PartitionedLeaves;
import hps.internal.discretization.load.LoadCase;
import hps.internal.discretization.load.LoadCases;
import hps.internal.discretization.scheme.Scheme;
import hps.internal.elimination.contract.LeafId;
import hps.internal.elimination.subtree.Retention;
import hps.internal.elimination.subtree.SubtreeBuild;
import hps.internal.elimination.subtree.SubtreeBuild.BuiltSubtree;
import hps.internal.elimination.subtree.SubtreePasses;
import hps.internal.numerics.dense.Matrix;
import hps.internal.runtime.cost.BuildPlanning;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import org.apache.spark.SparkEnv;

/**
 * Builds and solves a few of a problem's leaves while Spark starts, and throws the results away.
 * That loads OpenBLAS and has Java compile the solver on a core that would be idle.
 */
public final class Rehearsal {
  private static final int LEAVES = 4;

  /** With more leaves the gain is lost in the run. */
  private static final int LARGEST_MESH = 10_000;

  /** A leaf with more nodes would still be building when Spark has started. */
  private static final int LARGEST_LEAF = 1600;

  private Rehearsal() {}

  /** Gives what the supplier does. */
  public static <T> T during(Supplier<T> start, DiscreteOperator d, List<LoadCase> cases) {
    boolean running = SparkEnv.get() != null;
    if (running || d.leafCount() > LARGEST_MESH || d.leafUnknowns() > LARGEST_LEAF) {
      return start.get();
    }
    AtomicBoolean over = new AtomicBoolean();
    Thread thread =
        new Thread(
            () -> rehearse(d, LoadCases.typical(cases).subList(0, 1), over), "hps-rehearsal");
    thread.setDaemon(true);
    // The run itself meets the same fault, and explains it.
    thread.setUncaughtExceptionHandler((own, fault) -> {});
    thread.start();
    try {
      return start.get();
    } finally {
      over.set(true);
    }
  }

  private static void rehearse(DiscreteOperator d, List<LoadCase> cases, AtomicBoolean over) {
    Runnable stopIfOver =
        () -> {
          if (over.get()) {
            throw new CancellationException();
          }
        };
    stopIfOver.run();
    BuildPlanning.ampleStorage(d, 1);
    PartitionedLeaves all = d.partitioned(0);
    Scheme scheme = Scheme.of(d);
    List<? extends LeafId> cells = all.inSubtree(0);
    for (int first = cells.size() / 2; first < cells.size(); first += LEAVES) {
      BuiltSubtree built =
          new SubtreeBuild(all, Retention.ALL, stopIfOver)
              .build(cells.subList(first, Math.min(cells.size(), first + LEAVES)));
      var solves =
          new InitialSolve(
              scheme.cases(built.subtree().leaves(), cases, Map.of()), new SolveChecks(true, true));
      var passes = new SubtreePasses(all, built.subtree(), solves, stopIfOver);
      passes.down(
          Matrix.of(built.box().faces().size() * d.maps().faceSize(), 1, (k, j) -> 1),
          passes.up().inside());
      scheme.norms(cases, solves.result());
    }
  }
}
