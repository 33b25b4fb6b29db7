package hps.internal.runtime.cli;

import hps.api.Hps;
import hps.api.Report;
import hps.problem.Problem;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.apache.spark.api.java.JavaSparkContext;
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

  abstract void run(Problem problem) throws IOException;

  @Override
  public Integer call() throws IOException {
    sparkOptions.apply(hps.verbose());
    Problem problem = Problem.read(location, definitions);
    problem.warnings().forEach(this::warn);
    run(problem);
    return 0;
  }

  /** Shows a job's progress, and then its report. */
  void onSpark(Problem problem, Job job) throws IOException {
    List<JavaSparkContext> started = new ArrayList<>();
    Report report;
    try (Progress progress = new Progress(command.commandLine().getErr())) {
      report =
          job.run(
              Hps.starting(
                  () -> {
                    started.add(sparkOptions.start());
                    progress.follow(started.get(0));
                    return started.get(0);
                  }));
    } finally {
      started.forEach(JavaSparkContext::close);
    }
    report.warnings().stream()
        .filter(text -> !problem.warnings().contains(text))
        .forEach(this::warn);
    print(report);
  }

  void print(Object result) {
    command.commandLine().getOut().println(result);
  }

  void warn(String text) {
    command.commandLine().getErr().println("warning: " + text);
  }
}
