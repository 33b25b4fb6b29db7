package hps.internal.runtime.cli;

import hps.problem.Problem;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code hps invert}. */
@Command(name = "invert", description = "Find the model that fits observed data, and write it.")
final class InvertCommand extends ProblemCommand {
  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description =
          "The folder for model.npy and history.csv: a path or a Hadoop URI. A run that was stopped goes on from there.")
  private String out;

  @Override
  void run(Problem problem) throws IOException {
    onSpark(problem, hps -> hps.invert(problem, out, this::tell));
  }
}
