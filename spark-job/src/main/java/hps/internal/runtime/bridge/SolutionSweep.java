package hps.internal.runtime.bridge;

import hps.api.Hps;
import hps.api.Solution;
import hps.api.Solver;
import java.util.Iterator;
import java.util.stream.Stream;

/** The solutions of {@link Hps#solveEach}, which Python takes one at a time. */
public final class SolutionSweep implements AutoCloseable {
  /** A solution that is closed together with its solver, if the call for it is cancelled. */
  public record OwnedSolution(Solver solver, Solution solution) implements AutoCloseable {
    @Override
    public void close() {
      solver.close();
    }
  }

  private final Stream<Solution> solutions;
  private final Iterator<Solution> remaining;

  SolutionSweep(Stream<Solution> solutions) {
    this.solutions = solutions;
    remaining = solutions.iterator();
  }

  OwnedSolution next() {
    Solution solution = remaining.next();
    return new OwnedSolution(solution.solver(), solution);
  }

  /** Does not keep Python waiting for the builds that have run ahead. */
  @Override
  public void close() {
    Call.start(solutions::close);
  }
}
