package hps.internal.runtime.cli;

import hps.problem.Problem;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code hps solve}. */
@Command(name = "solve", description = "Solve a problem and write its results.")
final class SolveCommand extends ProblemCommand {

  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "The folder for the results: a path or a Hadoop URI.")
  private String out;

  @Option(
      names = "--store",
      paramLabel = "DIR",
      description = "Use the operators stored there, and add those that are missing.")
  private @Nullable String store;

  @Option(
      names = "--verify",
      description = "Solve again at a higher order and report the difference.")
  private boolean verify;

  @Override
  void run(Problem problem) throws IOException {
    onSpark(problem, hps -> hps.solve(problem, out, store, verify));
  }
}
