package hps.internal.runtime.cli;

import hps.error.BadInputException;
import hps.internal.runtime.bench.Bench;
import hps.internal.runtime.bench.Suite;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;
import picocli.CommandLine.Spec;

/** {@code hps bench}. */
@Command(name = "bench", description = "Run the benchmarks.")
final class BenchCommand implements Callable<Integer> {
  @ParentCommand private HpsCommand hps;
  @Spec private CommandSpec command;
  @Mixin private SparkOptions sparkOptions;

  @Parameters(
      paramLabel = "SUITE",
      description =
          "Any of efficiency, resolve, parallel, tiles, growth, order, crossover, linear, waves, dgemm and empty. The default is the first two.")
  private List<String> suites = List.of("efficiency", "resolve");

  @Option(
      names = "--leaves",
      paramLabel = "N",
      description = "Leaves along a side of the large problem (default 128).")
  private int leaves = 128;

  @Option(
      names = "--wavenumber",
      paramLabel = "K",
      description =
          "In place of the suites, time one build and solve at this wavenumber and print JSON.")
  private double wavenumber;

  @Option(
      names = "--order",
      paramLabel = "Q",
      description = "The order of that one run (default 20).")
  private int order = 20;

  @Override
  public Integer call() {
    sparkOptions.apply(hps.verbose());
    if (leaves < 4) {
      throw new BadInputException("--leaves is " + leaves + "; give at least 4");
    }
    List<Suite> chosen = suites.stream().map(BenchCommand::suite).toList();
    Bench bench = new Bench(sparkOptions::start, command.commandLine().getOut(), leaves);
    if (wavenumber != 0) {
      bench.single(order, wavenumber);
    } else {
      chosen.forEach(suite -> suite.run(bench));
    }
    return 0;
  }

  private static Suite suite(String name) {
    String known = Arrays.toString(Suite.values()).toLowerCase(Locale.ROOT);
    return Arrays.stream(Suite.values())
        .filter(suite -> suite.name().equalsIgnoreCase(name))
        .findFirst()
        .orElseThrow(
            () -> new BadInputException("there is no suite '" + name + "'; give any of " + known));
  }
}
