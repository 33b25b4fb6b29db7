package hps.internal.runtime.plan;

import hps.internal.numerics.dense.Workspace;
import hps.internal.runtime.spark.Cluster;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The settings under which a run follows its plan.
 *
 * @param overheadBytes what each executor needs beside its heap
 */
record SubmitSettings(Map<String, String> settings, long overheadBytes) {
  private static final int MIB = 1 << 20;
  private static final int NESTED_WORKSPACES = 2;
  private static final long OPENBLAS_PER_CORE = 64L * MIB;

  /** Spark's own default, for the JVM's and the network's buffers. */
  private static final long LEAST_JVM_OVERHEAD = 384L * MIB;

  private static final double JVM_OVERHEAD = 0.1;

  /** The driver holds no operator and no field. */
  private static final String DRIVER_MEMORY = "2g";

  private static final String DYNAMIC = "spark.dynamicAllocation.";

  private static final List<String> PASSED_ON =
      List.of("spark.task.cpus", "spark.memory.fraction", "spark.hps.subtrees", "spark.hps.slots");

  static SubmitSettings of(CostEstimate estimate) {
    Cluster cluster = estimate.cluster();
    double largest = estimate.most(cost -> cost.build().nativeBytes());
    double perTask =
        NESTED_WORKSPACES * Workspace.RETAINED_BYTES
            + (largest > Workspace.RETAINED_BYTES ? largest : 0);
    long overhead =
        (long) (perTask * cluster.slotsOfEach())
            + OPENBLAS_PER_CORE * cluster.cores()
            + Math.max(LEAST_JVM_OVERHEAD, (long) (JVM_OVERHEAD * (double) cluster.heap()));
    Map<String, String> settings = new LinkedHashMap<>();
    if (cluster.runsInDriver()) {
      settings.put("spark.master", "local[" + cluster.cores() + "]");
      settings.put(
          "spark.driver.memory", cluster.conf().get("spark.driver.memory", size(cluster.heap())));
      settings.put("spark.driver.memoryOverhead", size(overhead));
    } else {
      settings.put("spark.executor.instances", String.valueOf(cluster.executors()));
      // A standalone master counts cores, and not executors.
      settings.put("spark.cores.max", String.valueOf(cluster.executors() * cluster.cores()));
      settings.put("spark.executor.cores", String.valueOf(cluster.cores()));
      settings.put("spark.executor.memory", size(cluster.heap()));
      settings.put("spark.executor.memoryOverhead", size(overhead));
      settings.put("spark.driver.memory", cluster.conf().get("spark.driver.memory", DRIVER_MEMORY));
      settings.putAll(allocation(cluster));
    }
    if (cluster.conf().contains("spark.hps.disk")) {
      settings.put("spark.hps.disk", size(estimate.resources().disk()));
    }
    PASSED_ON.stream()
        .filter(cluster.conf()::contains)
        .forEach(key -> settings.put(key, cluster.conf().get(key)));
    return new SubmitSettings(settings, overhead);
  }

  /** The plan is for so many executors, whatever the cluster does by default. */
  private static Map<String, String> allocation(Cluster cluster) {
    Map<String, String> settings = new LinkedHashMap<>();
    boolean dynamic = cluster.conf().getBoolean(DYNAMIC + "enabled", false);
    settings.put(DYNAMIC + "enabled", String.valueOf(dynamic));
    if (dynamic) {
      settings.put(DYNAMIC + "shuffleTracking.enabled", "true");
      settings.put(DYNAMIC + "maxExecutors", String.valueOf(cluster.executors()));
    }
    return settings;
  }

  private static String size(long bytes) {
    long mebibytes = (bytes + MIB - 1) / MIB;
    return mebibytes % 1024 == 0 ? mebibytes / 1024 + "g" : mebibytes + "m";
  }
}
