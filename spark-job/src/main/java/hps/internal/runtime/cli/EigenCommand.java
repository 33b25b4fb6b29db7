package hps.internal.runtime.cli;

import hps.problem.Problem;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code hps eigen}. */
@Command(name = "eigen", description = "Find eigenvalues and modes, and write them.")
final class EigenCommand extends ProblemCommand {
  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "The folder for eigenvalues.csv and the modes: a path or a Hadoop URI.")
  private String out;

  @Override
  void run(Problem problem) throws IOException {
    onSpark(problem, hps -> hps.eigen(problem, out));
  }
}
