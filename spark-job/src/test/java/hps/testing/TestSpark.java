package hps.testing;

import hps.internal.runtime.spark.SparkSettings;
import java.nio.file.Path;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** Spark for tests, with the product's settings. */
public final class TestSpark {
  private static @Nullable JavaSparkContext shared;

  private TestSpark() {}

  /** The context on two threads that all tests share. Do not close it or keep it in a field. */
  public static synchronized JavaSparkContext context() {
    if (shared == null || shared.sc().isStopped()) {
      shared = start(new SparkConf().setMaster("local[2]"));
    }
    return shared;
  }

  /** A session on the shared context. */
  public static SparkSession session() {
    return SparkSession.builder().sparkContext(context().sc()).getOrCreate();
  }

  /**
   * Executor processes of one core that run the built jar, for an {@code *IT} to close. A JVM can
   * have only one context, so this stops the shared one, which starts again when asked for.
   */
  public static synchronized JavaSparkContext localCluster(int executors, int megabytes) {
    stopShared();
    Path target = Launcher.ROOT.resolve("spark-job/target");
    String classPath = target.resolve("hps.jar") + ":" + target.resolve("test-classes");
    return start(
        new SparkConf()
            .setMaster("local-cluster[%s,1,%s]".formatted(executors, megabytes))
            .set("spark.executor.extraJavaOptions", "-XX:TieredStopAtLevel=1")
            .set("spark.executor.extraClassPath", classPath));
  }

  /** For a test that needs a JVM without Spark. */
  public static synchronized void stopShared() {
    if (shared != null) {
      shared.stop();
    }
  }

  private static JavaSparkContext start(SparkConf conf) {
    return new JavaSparkContext(
        SparkSettings.ofOwnApplication(conf.set("spark.sql.shuffle.partitions", "2")));
  }
}
