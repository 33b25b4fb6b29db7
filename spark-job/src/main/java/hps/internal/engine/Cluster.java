package hps.internal.engine;

import hps.internal.model.SolverOptions;
import hps.internal.plan.Resources;
import hps.internal.tree.Tasks;
import java.io.File;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;

/** Reads what a run may use from Spark's settings. */
public final class Cluster {
  /** The share of the heap outside Spark's own that tasks may fill with matrices. */
  private static final double TASK_SHARE = 0.75;

  private static final long RESERVED_BY_SPARK = 300L << 20;

  private Cluster() {}

  public static Resources resources(JavaSparkContext spark, SolverOptions options) {
    SparkConf conf = spark.getConf();
    int cpus = conf.getInt("spark.task.cpus", 1);
    int executors = 1;
    int cores = spark.defaultParallelism();
    long heap = Runtime.getRuntime().maxMemory();
    if (!spark.isLocal()) {
      executors = executors(spark);
      cores =
          Math.max(spark.defaultParallelism(), executors * conf.getInt("spark.executor.cores", 1));
      heap = conf.getSizeAsMb("spark.executor.memory", "1g") << 20;
    }
    int slots = Math.max(1, cores / cpus);
    double sparkShare = conf.getDouble("spark.memory.fraction", 0.6);
    long taskMemory =
        options.taskMemory() > 0
            ? options.taskMemory()
            : (long)
                ((double) heap
                    * (1 - sparkShare)
                    * TASK_SHARE
                    * executors
                    / Math.max(slots, executors));
    long storage = (long) ((double) (heap - RESERVED_BY_SPARK) * sparkShare * executors);
    // The driver cannot see the executors' disks, and takes them to be like its own.
    long free =
        new File(
                conf.get("spark.local.dir", System.getProperty("java.io.tmpdir")).split(",", -1)[0])
            .getUsableSpace();
    long disk =
        conf.getSizeAsBytes(
            "spark.hps.disk", (spark.master().startsWith("local") ? free : free * executors) + "b");
    return new Resources(slots, taskMemory, storage, disk, conf.getInt("spark.hps.subtrees", 0));
  }

  /** Executors join over some seconds, so those that were asked for count as there. */
  private static int executors(JavaSparkContext spark) {
    SparkConf conf = spark.getConf();
    int asked = conf.getInt("spark.executor.instances", 0);
    if (spark.master().startsWith("local-cluster")) {
      asked = Integer.parseInt(spark.master().replaceAll("^\\D*(\\d+).*$", "$1"));
    } else if (conf.contains("spark.cores.max") && conf.contains("spark.executor.cores")) {
      asked = conf.getInt("spark.cores.max", 1) / conf.getInt("spark.executor.cores", 1);
    }
    if (asked == 0) {
      // A task can run only once there is an executor to count.
      Tasks.named(spark, "Waiting for executors", () -> Tasks.indices(spark, 1).count());
    }
    return Math.max(Math.max(1, asked), spark.sc().statusTracker().getExecutorInfos().length - 1);
  }
}
