package hps.internal.runtime.cli;

import hps.api.Hps;
import hps.api.Plan;
import hps.error.BadInputException;
import hps.internal.runtime.spark.Cluster;
import hps.problem.Problem;
import org.apache.spark.SparkConf;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code hps plan}. */
@Command(
    name = "plan",
    description = "Check a problem and predict its cost, without starting Spark.")
final class PlanCommand extends ProblemCommand {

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
  boolean usesSpark() {
    return false;
  }

  @Override
  void run(Problem problem) {
    Plan plan = Hps.plan(problem, settings());
    plan.warnings().stream().filter(text -> !problem.warnings().contains(text)).forEach(this::warn);
    print(json ? plan.toJson() : plan);
    plan.requireRoom();
  }

  /** The options are short for Spark's settings, and override them. */
  private SparkConf settings() {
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
    if (disk != null) {
      double all = (double) bytes("--executor-disk", disk) * Cluster.described(conf).executors();
      conf.set("spark.hps.disk", (long) all + "b");
    }
    return conf;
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
