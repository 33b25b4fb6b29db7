package hps.internal.input.format;

import java.io.Serializable;
import java.util.List;
import java.util.ServiceLoader;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Runs the parts of a pass over a large grid on a cluster. The runtime provides it as a service.
 */
public interface GridScans {
  /** What a part finds. */
  interface ScanPart extends Serializable {
    long[] scan(int index);
  }

  /** The findings of so many parts, or null if there is no cluster to run them. */
  @Nullable List<long[]> run(int count, ScanPart part);

  /** On a cluster if there is one, and otherwise here. */
  static List<long[]> anywhere(int count, ScanPart part) {
    return ServiceLoader.load(GridScans.class, GridScans.class.getClassLoader())
        .findFirst()
        .map(cluster -> cluster.run(count, part))
        .orElseGet(() -> IntStream.range(0, count).mapToObj(part::scan).toList());
  }
}
