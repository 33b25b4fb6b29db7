package hps.internal.runtime.solve;

import hps.internal.discretization.estimate.ErrorNorms;
import hps.internal.discretization.estimate.InitialSolve;
import hps.internal.discretization.estimate.SolveChecks;
import hps.internal.discretization.leaf.Discretization;
import hps.internal.discretization.leaf.MeshLeaves;
import hps.internal.discretization.load.LoadAssembler;
import hps.internal.discretization.load.LoadCase;
import hps.internal.discretization.load.LoadCases;
import hps.internal.discretization.mesh.Cell;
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

/**
 * Builds and solves a few of a problem's leaves while Spark starts, and throws the results away.
 * That loads OpenBLAS and has Java compile the solver on a core that would be idle.
 */
public final class Rehearsal {
  private static final int LEAVES = 4;

  /** With more leaves the gain is lost in the run. */
  private static final int LARGEST_MESH = 10_000;

  private Rehearsal() {}

  /** Gives what the supplier does. */
  public static <T> T during(Supplier<T> start, Discretization d, List<LoadCase> cases) {
    if (d.mesh().leafCount() > LARGEST_MESH) {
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

  private static void rehearse(Discretization d, List<LoadCase> cases, AtomicBoolean over) {
    Runnable stopIfOver =
        () -> {
          if (over.get()) {
            throw new CancellationException();
          }
        };
    stopIfOver.run();
    BuildPlanning.ampleStorage(d, 1);
    MeshLeaves all = MeshLeaves.of(d, 0);
    List<Cell> cells = all.inSubtree(0);
    for (int first = cells.size() / 2; first < cells.size(); first += LEAVES) {
      BuiltSubtree built =
          new SubtreeBuild(all, Retention.ALL, stopIfOver)
              .build(cells.subList(first, Math.min(cells.size(), first + LEAVES)));
      var loads = new LoadAssembler(d, MeshLeaves.cells(built.subtree().leaves()), cases, Map.of());
      var solves = new InitialSolve(loads, new SolveChecks(true, true), null);
      var passes = new SubtreePasses(all, built.subtree(), solves, stopIfOver);
      passes.down(
          Matrix.of(built.box().faces().size() * d.order(), 1, (k, j) -> 1), passes.up().inside());
      ErrorNorms.of(loads, solves.result());
    }
  }
}
