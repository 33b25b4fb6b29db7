package hps.internal.runtime.cli;

import hps.problem.Problem;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code hps seismograms}. */
@Command(name = "seismograms", description = "Make traces in time, and write them.")
final class SeismogramsCommand extends ProblemCommand {
  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "The folder for the traces and their picture: a path or a Hadoop URI.")
  private String out;

  @Override
  void run(Problem problem) throws IOException {
    onSpark(problem, hps -> hps.seismograms(problem, out));
  }
}
