package hps.internal.cli;

import hps.error.BadInputException;
import hps.internal.engine.Cluster;
import hps.internal.engine.Outlook;
import hps.internal.engine.Preflight;
import hps.internal.model.Study;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.concurrent.Callable;
import org.apache.spark.SparkConf;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;
import picocli.CommandLine.Spec;

/** {@code hps plan}. */
@Command(
    name = "plan",
    description = "Check a problem and predict its cost, without starting Spark.")
final class PlanCommand implements Callable<Integer> {
  private static final long LEAST_HEAP = 450L << 20;

  @ParentCommand private Main hps;
  @Spec private CommandSpec command;
  @Mixin private ProblemOptions problem;
  @Mixin private SparkOptions sparkOptions;

  @Option(names = "--json", description = "Print the plan as JSON.")
  private boolean json;

  @Option(
      names = "--executors",
      paramLabel = "N",
      description = "Plan for a cluster of so many executors, and not for this machine.")
  private @Nullable Integer executors;

  @Option(names = "--executor-cores", paramLabel = "N", description = "The cores of each.")
  private @Nullable Integer cores;

  @Option(
      names = "--executor-memory",
      paramLabel = "SIZE",
      description = "The heap of each, such as 32g.")
  private @Nullable String memory;

  @Option(
      names = "--executor-disk",
      paramLabel = "SIZE",
      description = "The scratch space of each, such as 500g.")
  private @Nullable String disk;

  @Override
  public Integer call() throws IOException {
    sparkOptions.apply(hps.verbose());
    Cluster cluster = cluster();
    Study study = problem.read();
    Preflight.of(study);
    Summary.warn(command.commandLine().getErr(), study.warnings());
    Outlook outlook = Outlook.of(study, cluster.resources(study.solver()));
    SubmitSettings settings = SubmitSettings.of(cluster, outlook);
    PrintWriter out = command.commandLine().getOut();
    if (json) {
      PlanJson.print(outlook, cluster, settings, out);
    } else {
      PlanText.print(outlook, cluster, settings, out);
    }
    outlook.refuseIfTooLarge();
    return 0;
  }

  /** The options are short for Spark's settings, and override them. */
  private Cluster cluster() {
    SparkConf conf = new SparkConf();
    if (executors != null || cores != null || memory != null) {
      boolean counted = conf.contains("spark.executor.instances");
      if (conf.get("spark.master", "local").startsWith("local")) {
        // Any cluster manager gives the same plan.
        conf.set("spark.master", "yarn");
      }
      if (executors != null) {
        conf.set("spark.executor.instances", positive("--executors", executors));
        conf.remove("spark.cores.max");
      } else if (!counted && !conf.contains("spark.cores.max")) {
        throw new BadInputException("give --executors too, to say how many there are");
      }
      if (cores != null) {
        conf.set("spark.executor.cores", positive("--executor-cores", cores));
      }
      if (memory != null) {
        conf.set("spark.executor.memory", bytes("--executor-memory", memory) + "b");
      }
    }
    Cluster cluster = Cluster.described(conf);
    if (cluster.heap() < LEAST_HEAP) {
      throw new BadInputException("Spark needs a heap of 450m at least; give it more, such as 8g");
    }
    if (disk == null) {
      return cluster;
    }
    double all = (double) bytes("--executor-disk", disk) * cluster.executors();
    return Cluster.described(conf.set("spark.hps.disk", (long) all + "b"));
  }

  private static String positive(String option, int count) {
    if (count < 1) {
      throw new BadInputException(option + " must be 1 or more, not " + count);
    }
    return String.valueOf(count);
  }

  private static long bytes(String option, String size) {
    if (!size.matches("(?i)\\d{1,6}[kmgt]b?")) {
      throw new BadInputException(
          option + " must be a whole size with a unit, such as 32g, not '" + size + "'");
    }
    return new SparkConf(false).getSizeAsBytes(option, size);
  }
}
