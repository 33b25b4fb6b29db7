package hps.internal.runtime.cli;

import hps.api.Hps;
import hps.api.Report;
import hps.internal.runtime.spark.SparkScans;
import hps.problem.Problem;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;
import picocli.CommandLine.Spec;

/** A command that reads a problem and hands it to the API. */
abstract class ProblemCommand implements Callable<Integer> {
  /** Some work that may start Spark. */
  interface Job {
    Report run(Hps hps) throws IOException;
  }

  @ParentCommand private HpsCommand hps;
  @Spec private CommandSpec command;
  @Mixin private SparkOptions sparkOptions;

  @Parameters(paramLabel = "PROBLEM", description = "The problem file: a path or a Hadoop URI.")
  private String location;

  @Option(names = "--set", paramLabel = "NAME=VALUE", description = "Replace an entry of define.")
  private Map<String, String> definitions = new LinkedHashMap<>();

  private @Nullable CommandSpark spark;

  abstract void run(Problem problem) throws IOException;

  /** Whether the command may start Spark, as it then does to scan a large grid. */
  boolean usesSpark() {
    return true;
  }

  @Override
  public Integer call() throws IOException {
    sparkOptions.apply(hps.verbose());
    try (CommandSpark own = new CommandSpark(sparkOptions, command.commandLine().getErr())) {
      spark = own;
      SparkScans.startWith(usesSpark() ? own : null);
      if (usesSpark() && SparkOptions.driverIsOnCluster()) {
        // YARN gives a driver 100 s to start Spark, which reading and meshing could take.
        own.get();
      }
      Problem problem = Problem.read(location, definitions);
      problem.warnings().forEach(this::warn);
      run(problem);
    } finally {
      SparkScans.startWith(null);
    }
    return 0;
  }

  /** Shows a job's progress, and then its report. */
  void onSpark(Problem problem, Job job) throws IOException {
    Report report = job.run(Hps.starting(Objects.requireNonNull(spark)));
    spark.endProgress();
    report.warnings().stream()
        .filter(text -> !problem.warnings().contains(text))
        .forEach(this::warn);
    print(report);
  }

  /** A line of progress. */
  void tell(String line) {
    Objects.requireNonNull(spark).tell(line);
  }

  void print(Object result) {
    command.commandLine().getOut().println(result);
  }

  void warn(String text) {
    command.commandLine().getErr().println("warning: " + text);
  }
}
