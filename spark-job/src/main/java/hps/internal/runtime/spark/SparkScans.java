package hps.internal.runtime.spark;

import hps.internal.input.format.GridScans;
import java.util.List;
import java.util.function.Supplier;
import org.apache.spark.SparkContext;
import org.apache.spark.SparkContext$;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;
import scala.Option;

/**
 * Scans large grids in tasks of the running application, or of one that a command starts for it.
 */
@SuppressWarnings("serial")
public final class SparkScans implements GridScans {
  private static volatile @Nullable Supplier<JavaSparkContext> starter;

  /** For the service loader. */
  public SparkScans() {}

  /** Says how to get an application if none is running; null for not at all. */
  public static void startWith(@Nullable Supplier<JavaSparkContext> start) {
    starter = start;
  }

  @Override
  public @Nullable List<long[]> run(int count, ScanPart part) {
    Option<SparkContext> active = SparkContext$.MODULE$.getActive();
    Supplier<JavaSparkContext> start =
        active.isDefined() ? () -> JavaSparkContext.fromSparkContext(active.get()) : starter;
    if (start == null || TaskContext.get() != null) {
      return null;
    }
    JavaSparkContext spark = start.get();
    SparkSettings.shipJar(spark);
    Shared<ScanPart> shared = new Shared<>(spark, part);
    return SparkJobs.named(
        spark,
        "Checking a grid",
        SparkJobs.indices(spark, count).map(index -> shared.get().scan(index))::collect);
  }
}
