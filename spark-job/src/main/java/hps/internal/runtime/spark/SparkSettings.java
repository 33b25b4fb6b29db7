package hps.internal.runtime.spark;

import java.security.CodeSource;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;

/** The settings that suit the solver. {@code conf/spark-defaults.conf} gives the reasons. */
public final class SparkSettings {
  public static final String OUR_REGISTRATOR = "hps.internal.spark.HpsKryoRegistrator";
  private static final String REGISTRATOR = "spark.kryo.registrator";

  static final Map<String, String> EVERYWHERE =
      Map.ofEntries(
          Map.entry("spark.serializer", "org.apache.spark.serializer.KryoSerializer"),
          Map.entry(REGISTRATOR, OUR_REGISTRATOR),
          Map.entry("spark.kryoserializer.buffer.max", "2047m"),
          Map.entry("spark.shuffle.compress", "false"),
          Map.entry("spark.shuffle.spill.compress", "false"),
          Map.entry("spark.rdd.compress", "false"),
          Map.entry("spark.ui.showConsoleProgress", "false"));

  private static final Map<String, String> ON_ONE_MACHINE =
      Map.of(
          "spark.ui.enabled",
          "false",
          // Each job's broadcast allocates a whole block, however little it holds.
          "spark.broadcast.blockSize",
          "128k",
          "spark.driver.host",
          "127.0.0.1",
          "spark.driver.bindAddress",
          "127.0.0.1");

  private static final Pattern LOCAL_CLUSTER =
      Pattern.compile("local-cluster\\[\\s*\\d+\\s*,\\s*\\d+\\s*,\\s*(\\d+)\\s*]");

  private static final String EXECUTOR_OPTIONS = "spark.executor.extraJavaOptions";

  /** G1 cannot move large arrays, and runs out of contiguous heap for a merge's matrices. */
  private static final String COLLECTOR = "-XX:+UseParallelGC -XX:NewRatio=5";

  private static final Pattern ANY_COLLECTOR = Pattern.compile("\\+Use\\w+GC");

  private SparkSettings() {}

  /** A copy with our settings wherever it had none, and our registrator beside any others. */
  public static SparkConf withDefaults(SparkConf given) {
    SparkConf conf = given.clone();
    conf.setIfMissing("spark.app.name", "hps").setIfMissing("spark.master", "local[*]");
    EVERYWHERE.forEach(conf::setIfMissing);
    if (!conf.get(REGISTRATOR).contains(OUR_REGISTRATOR)) {
      conf.set(REGISTRATOR, conf.get(REGISTRATOR) + "," + OUR_REGISTRATOR);
    }
    chooseCollector(conf);
    String master = conf.get("spark.master");
    if (master.startsWith("local")) {
      ON_ONE_MACHINE.forEach(conf::setIfMissing);
    }
    Matcher cluster = LOCAL_CLUSTER.matcher(master);
    if (cluster.matches()) {
      conf.setIfMissing("spark.executor.memory", cluster.group(1) + "m");
    } else if (master.startsWith("local")) {
      // The executor is this process: out of memory must fail the job, not end it without a word.
      conf.setIfMissing("spark.executor.killOnFatalError.depth", "0");
    }
    return conf;
  }

  /**
   * The same for an application that runs no code but ours. There Kryo insists on registered
   * classes, which would break a user's own jobs.
   */
  public static SparkConf ofOwnApplication(SparkConf given) {
    return withDefaults(given).setIfMissing("spark.kryo.registrationRequired", "true");
  }

  /** Sends the executors our jar, if the driver got it after Spark had started. */
  public static void shipJar(JavaSparkContext spark) {
    CodeSource source = SparkSettings.class.getProtectionDomain().getCodeSource();
    if (spark.isLocal() || source == null || !source.getLocation().getPath().endsWith(".jar")) {
      return;
    }
    String jar = source.getLocation().toString();
    String name = jar.substring(jar.lastIndexOf('/') + 1);
    SparkConf conf = spark.getConf();
    // An application that YARN started has the jar under a name of YARN's own.
    boolean known =
        name.equals("__app__.jar")
            || Stream.concat(
                    spark.jars().stream(),
                    Stream.of(
                            "spark.executor.extraClassPath",
                            "spark.yarn.secondary.jars",
                            "spark.yarn.dist.jars")
                        .map(key -> conf.get(key, "")))
                .anyMatch(list -> list.contains(name));
    if (!known) {
      spark.addJar(jar);
    }
  }

  /** A JVM refuses two collectors, so the user's or the cluster's choice stands. */
  private static void chooseCollector(SparkConf conf) {
    String given = conf.get(EXECUTOR_OPTIONS, "");
    if (!ANY_COLLECTOR
        .matcher(conf.get("spark.executor.defaultJavaOptions", "") + " " + given)
        .find()) {
      conf.set(EXECUTOR_OPTIONS, (COLLECTOR + " " + given).strip());
    }
  }
}
