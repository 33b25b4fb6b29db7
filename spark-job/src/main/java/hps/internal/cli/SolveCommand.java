package hps.internal.cli;

import hps.error.BadInputException;
import hps.internal.engine.Preflight;
import hps.internal.engine.RunSummary;
import hps.internal.engine.StudyRunner;
import hps.internal.hadoop.HadoopFiles;
import hps.internal.model.Study;
import hps.internal.output.Report;
import hps.internal.output.ResultWriter;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.concurrent.Callable;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;
import picocli.CommandLine.Spec;

/** {@code hps solve}. */
@Command(name = "solve", description = "Solve a problem and write its results.")
final class SolveCommand implements Callable<Integer> {
  @ParentCommand private Main hps;
  @Spec private CommandSpec command;
  @Mixin private ProblemOptions problem;
  @Mixin private SparkOptions sparkOptions;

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
  public Integer call() throws IOException {
    sparkOptions.apply(hps.verbose());
    Study study = problem.read();
    Preflight meshed = Preflight.of(study);
    Summary.warn(command.commandLine().getErr(), study.warnings());
    String storeLocation = store == null ? null : locate("--store", store);
    Report report;
    try (ResultWriter results = new ResultWriter(study, locate("--out", out))) {
      Preflight checked =
          storeLocation == null ? meshed.withRoom() : meshed.withStore(storeLocation);
      try (JavaSparkContext spark = sparkOptions.start();
          Progress progress = new Progress(command.commandLine().getErr())) {
        double startup = ManagementFactory.getRuntimeMXBean().getUptime() / 1000.0;
        progress.follow(spark);
        RunSummary run = new StudyRunner(spark, verify).run(checked, results);
        report = results.publish(run, startup);
      }
    }
    Summary.warn(
        command.commandLine().getErr(),
        report.warnings().stream().filter(text -> !study.warnings().contains(text)).toList());
    Summary.print(report, out, command.commandLine().getOut());
    return 0;
  }

  private static String locate(String option, String folder) {
    if (folder.isBlank()) {
      throw new BadInputException(option + " is empty; name a folder, or . for this one");
    }
    return new HadoopFiles().resolve(null, folder);
  }
}
