package hps.internal.runtime.spark;

import hps.error.BadInputException;
import hps.internal.elimination.plan.Resources;
import hps.internal.input.model.SolverOptions;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * The executors of a run, as they have registered or as Spark's settings ask for them.
 *
 * @param cores of each executor
 * @param heap of each executor, in bytes
 */
public record Cluster(SparkConf conf, int executors, int cores, long heap) {
  /** The share of the heap outside Spark's own that tasks may fill with matrices. */
  private static final double TASK_SHARE = 0.75;

  private static final long LEAST_HEAP = 450L << 20;

  /**
   * The parallel collector keeps some of it back. With less, Spark would restart executors for
   * ever.
   */
  private static final long LEAST_EXECUTOR_HEAP = 480L << 20;

  private static final long RESERVED_BY_SPARK = 300L << 20;

  /** An executor on another machine is taken to have a disk of at least so many heaps. */
  private static final int HEAPS_OF_DISK = 4;

  private static final Pattern EMBEDDED =
      Pattern.compile("local(?:\\[(?:(\\d{1,6})|\\*)(?:\\s*,\\s*\\d+)?])?");
  private static final Pattern LOCAL_CLUSTER =
      Pattern.compile("local-cluster\\[\\s*(\\d{1,6})\\s*,\\s*(\\d{1,6})\\s*,\\s*\\d+\\s*]");

  /** Of a running application. */
  public static Cluster of(JavaSparkContext spark) {
    SparkConf conf = spark.getConf();
    if (spark.isLocal()) {
      return inThisProcess(conf);
    }
    if (heapOfEach(conf) < LEAST_EXECUTOR_HEAP) {
      throw new BadInputException(
          "executors cannot start with less than 480m of heap; raise spark.executor.memory");
    }
    int asked = askedFor(conf);
    RegisteredExecutors joined = RegisteredExecutors.await(spark, asked);
    // Under dynamic allocation, those that have left come back when there is work.
    boolean dynamic = conf.getBoolean("spark.dynamicAllocation.enabled", false);
    int cores = joined.slots() / joined.count() * count(conf, "spark.task.cpus", 1);
    return new Cluster(
        conf,
        Math.max(joined.count(), dynamic ? asked : 0),
        Math.max(coresOfEach(conf), cores),
        heapOfEach(conf));
  }

  /** What the settings ask for, without starting Spark. */
  public static Cluster described(SparkConf given) {
    SparkConf conf = SparkSettings.withDefaults(given);
    boolean embedded = EMBEDDED.matcher(conf.get("spark.master")).matches();
    if (!embedded && askedFor(conf) == 0) {
      throw new BadInputException(
          "the size of the cluster '%s' is not known without starting Spark; give --executors, --executor-cores and --executor-memory"
              .formatted(conf.get("spark.master")));
    }
    Cluster cluster =
        embedded
            ? inThisProcess(conf)
            : new Cluster(conf, askedFor(conf), coresOfEach(conf), heapOfEach(conf));
    if (cluster.heap < LEAST_HEAP) {
      throw new BadInputException("Spark needs a heap of 450m at least; give it more, such as 8g");
    }
    return cluster;
  }

  private static Cluster inThisProcess(SparkConf conf) {
    String master = conf.get("spark.master");
    Matcher threads = EMBEDDED.matcher(master);
    int cores = master.equals("local") ? 1 : Runtime.getRuntime().availableProcessors();
    cores = threads.matches() && threads.group(1) != null ? number(threads, 1) : cores;
    return new Cluster(conf, 1, Math.max(1, cores), Runtime.getRuntime().maxMemory());
  }

  public boolean runsInDriver() {
    return EMBEDDED.matcher(conf.get("spark.master")).matches();
  }

  /** How many tasks each executor runs at once. */
  public int slotsOfEach() {
    return Math.max(1, cores / Math.max(1, count(conf, "spark.task.cpus", 1)));
  }

  public Resources resources(SolverOptions options) {

    return new Resources(
        slots(),
        options.taskMemory() > 0
            ? options.taskMemory()
            : (long) ((double) heap * (1 - sparkShare()) * TASK_SHARE / slotsOfEach()),
        storage(),
        disk(),
        count(conf, "spark.hps.subtrees", 0),
        !runsInDriver());
  }

  /** The user may know better, as when dynamic allocation will add executors. */
  private int slots() {
    int told = count(conf, "spark.hps.slots", 0);
    return told > 0 ? told : executors * slotsOfEach();
  }

  private long disk() {
    if (conf.contains("spark.hps.disk")) {
      return size(conf, "spark.hps.disk", "", 0);
    }
    long free = Disk.ofScratch(conf).free();
    // The driver cannot see other machines' disks, and takes them to be like its own.
    return conf.get("spark.master").startsWith("local")
        ? free
        : (long) ((double) Math.max(free, HEAPS_OF_DISK * heap) * executors);
  }

  /** The number of executors, or 0 if the settings leave it to the cluster. */
  private static int askedFor(SparkConf conf) {
    Matcher local = LOCAL_CLUSTER.matcher(conf.get("spark.master"));
    if (local.matches()) {
      return number(local, 1);
    }
    if (conf.contains("spark.cores.max") && conf.contains("spark.executor.cores")) {
      return count(conf, "spark.cores.max", 0) / coresOfEach(conf);
    }
    return Math.max(
        count(conf, "spark.executor.instances", 0),
        conf.getBoolean("spark.dynamicAllocation.enabled", false)
            ? Math.max(
                count(conf, "spark.dynamicAllocation.minExecutors", 0),
                count(conf, "spark.dynamicAllocation.initialExecutors", 0))
            : 0);
  }

  private static int coresOfEach(SparkConf conf) {
    Matcher local = LOCAL_CLUSTER.matcher(conf.get("spark.master"));
    return Math.max(1, count(conf, "spark.executor.cores", local.matches() ? number(local, 2) : 1));
  }

  private static long heapOfEach(SparkConf conf) {
    return size(conf, "spark.executor.memory", "1g", 20);
  }

  private static int number(Matcher matched, int group) {
    return Integer.parseInt(matched.group(group));
  }

  private static int count(SparkConf conf, String key, int otherwise) {
    String text = conf.get(key, String.valueOf(otherwise)).trim();
    if (!text.matches("\\d{1,7}")) {
      throw new BadInputException(key + " must be a whole number such as 8, not '" + text + "'");
    }
    return Integer.parseInt(text);
  }

  /** A number without a unit counts 2^shift bytes: 0 for bytes, or 20 for mebibytes. */
  private static long size(SparkConf conf, String key, String otherwise, int shift) {
    try {
      return shift == 0
          ? conf.getSizeAsBytes(key, otherwise)
          : conf.getSizeAsMb(key, otherwise) << shift;
    } catch (IllegalArgumentException e) {
      throw new BadInputException(
          key + " must be a whole size such as 40g, not '" + conf.get(key) + "'", e);
    }
  }

  /** The memory of all executors for what they cache. */
  public long storage() {
    return (long) ((double) Math.max(0, heap - RESERVED_BY_SPARK) * sparkShare() * executors);
  }

  private double sparkShare() {
    return conf.getDouble("spark.memory.fraction", 0.6);
  }
}
