package hps.testing;

import hps.internal.runtime.output.RunSummary;
import hps.problem.Problem;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaSparkContext;

/** Runs problems against a store, and looks at its files. */
public final class Stores {
  private Stores() {}

  /** What {@code hps solve --store} reports. */
  public static RunSummary solve(JavaSparkContext spark, Problem problem, Object store) {
    return Runs.solve(spark, problem, store.toString(), false).summary();
  }

  /** For each file, a text that changes if it is written again. */
  public static Map<Path, String> stamps(Path store) throws IOException {
    Map<Path, String> stamps = new TreeMap<>();
    try (Stream<Path> all = Files.walk(store)) {
      for (Path file : all.filter(Files::isRegularFile).toList()) {
        BasicFileAttributes about = Files.readAttributes(file, BasicFileAttributes.class);
        stamps.put(file, about.fileKey() + " " + about.lastModifiedTime() + " " + about.size());
      }
    }
    return stamps;
  }
}
