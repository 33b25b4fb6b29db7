package hps.internal.runtime.cli;

import hps.problem.Problem;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code hps gradient}. */
@Command(name = "gradient", description = "Write the misfit's gradient at the starting model.")
final class GradientCommand extends ProblemCommand {
  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "The folder for gradient.npy and the report: a path or a Hadoop URI.")
  private String out;

  @Option(
      names = "--store",
      paramLabel = "DIR",
      description = "Take the operators from this store, or build them into it.")
  private @Nullable String store;

  @Override
  void run(Problem problem) throws IOException {
    onSpark(problem, hps -> hps.gradient(problem, out, store));
  }
}
