package hps.internal.runtime.cli;

import hps.problem.Problem;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code hps build}. */
@Command(
    name = "build",
    description = "Build and store a problem's operators, or continue or repair such a build.")
final class BuildCommand extends ProblemCommand {

  @Option(
      names = "--store",
      required = true,
      paramLabel = "DIR",
      description = "The folder for the operators: a path or a Hadoop URI.")
  private String store;

  @Override
  void run(Problem problem) throws IOException {
    onSpark(problem, hps -> hps.store(problem, store));
  }
}
