package hps.internal.runtime.cli;

import hps.error.BadInputException;
import hps.internal.runtime.hadoop.ProcessUser;
import hps.internal.runtime.spark.JavaSupport;
import hps.internal.runtime.spark.SparkSettings;
import java.lang.management.ManagementFactory;
import java.net.URI;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.regex.Pattern;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.scheduler.ExternalClusterManager;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The arguments of every command that starts Spark. */
final class SparkOptions {
  private static final String MASTER = "spark.master";

  /** Those that Spark knows without a cluster manager's jars. */
  private static final Pattern OWN_MASTERS =
      Pattern.compile(
          "local(\\[(\\d+|\\*)(\\s*,\\s*\\d+)?])?|local-cluster\\[(\\s*\\d+\\s*,){2}\\s*\\d+\\s*]|spark://.*");

  @Option(
      names = "--master",
      paramLabel = "URL",
      description = "Where Spark runs. The default is in this process, on all cores.")
  private @Nullable String master;

  @Option(names = "--conf", paramLabel = "KEY=VALUE", description = "A Spark setting.")
  private Map<String, String> settings = new LinkedHashMap<>();

  static boolean driverIsOnCluster() {
    return "cluster".equals(System.getProperty("spark.submit.deployMode"));
  }

  /**
   * Makes the settings system properties, as spark-submit does, so that those for Hadoop also hold
   * for the files that are read before Spark starts.
   */
  void apply(boolean verbose) {
    settings.forEach(
        (key, value) -> {
          if (!key.startsWith("spark.")) {
            throw new BadInputException(
                "--conf %s: a Spark setting begins with 'spark.'; for Hadoop's, write spark.hadoop.%s"
                    .formatted(key, key));
          }
          System.setProperty(key, value);
        });
    if (master != null) {
      System.setProperty(MASTER, master);
    }
    if (!driverIsOnCluster()) {
      SparkLog.limit(verbose);
    }
    JavaSupport.require();
    ProcessUser.logIn();
  }

  JavaSparkContext start() {
    return start(null);
  }

  /** With another master than the user's, unless that is null. */
  JavaSparkContext start(@Nullable String otherMaster) {
    SparkConf conf =
        SparkSettings.ofOwnApplication(
            otherMaster == null ? new SparkConf() : new SparkConf().setMaster(otherMaster));
    if (!conf.contains("spark.submit.deployMode")) {
      if (!OWN_MASTERS.matcher(conf.get(MASTER)).matches()
          && ServiceLoader.load(ExternalClusterManager.class).stream()
              .noneMatch(manager -> manager.get().canCreate(conf.get(MASTER)))) {
        throw new BadInputException(
            "--master %s: use local[N], local-cluster[N,CORES,MB] or spark://HOST:PORT; for YARN or Kubernetes, run the jar with spark-submit"
                .formatted(conf.get(MASTER)));
      }
      giveExecutorsTheJar(conf);
    }
    try {
      return new JavaSparkContext(conf);
    } catch (IllegalArgumentException e) {
      throw new BadInputException("Spark refuses its settings: " + e.getMessage(), e);
    }
  }

  private static void giveExecutorsTheJar(SparkConf conf) {
    if (conf.get(MASTER).startsWith("local-cluster")) {
      // They share this disk, and a copy of the jar for each would stay behind after every run.
      append(conf, "spark.executor.extraClassPath", ":", System.getProperty("java.class.path"));
      // And this JVM, so the launcher's tuning holds for them too.
      ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
          .filter(
              option ->
                  option.matches("-XX:.*(Inline|HugePages|UnlockDiagnostic|C1Profile|Tier4).*"))
          .forEach(option -> append(conf, "spark.executor.extraJavaOptions", " ", option));
      if (ProcessUser.isNameless()) {
        append(conf, "spark.executor.extraJavaOptions", " ", "\"-javaagent:" + jar() + "\"");
      }
    } else if (!conf.get(MASTER).startsWith("local")) {
      append(conf, "spark.jars", ",", jar());
    }
  }

  private static String jar() {
    String url = HpsCommand.class.getProtectionDomain().getCodeSource().getLocation().toString();
    return Path.of(URI.create(url)).toString();
  }

  private static void append(SparkConf conf, String key, String separator, String entry) {
    conf.set(key, conf.contains(key) ? conf.get(key) + separator + entry : entry);
  }
}
