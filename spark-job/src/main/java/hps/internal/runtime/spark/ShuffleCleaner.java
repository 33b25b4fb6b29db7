package hps.internal.runtime.spark;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.spark.Dependency;
import org.apache.spark.ShuffleDependency;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.rdd.RDD;
import scala.collection.Iterator;

/**
 * Deletes shuffle files that have been read. Spark would keep them for as long as the lineage, and
 * its own cleanShuffleDependencies takes exponential time on an elimination's.
 */
final class ShuffleCleaner {
  /** The shuffles of interest are never further above an RDD than this. */
  private static final int MOST_RDDS = 12;

  private ShuffleCleaner() {}

  /** Looks up through narrow dependencies, and stops at cached or spared ancestors. */
  static void dropInputsOf(JavaRDD<?> rdd, List<JavaRDD<?>> spared) {
    Deque<RDD<?>> pending = new ArrayDeque<>(List.of(rdd.rdd()));
    Set<Integer> seen = new HashSet<>();
    spared.forEach(own -> seen.add(own.id()));
    int most = seen.size() + MOST_RDDS;
    while (!pending.isEmpty() && seen.size() < most && rdd.context().cleaner().isDefined()) {
      for (Iterator<?> all = dependencies(pending.remove()); all.hasNext(); ) {
        Dependency<?> dependency = (Dependency<?>) all.next();
        if (dependency instanceof ShuffleDependency<?, ?, ?> shuffle) {
          // If this did not wait, it could unregister the shuffle under the next job's feet.
          rdd.context().cleaner().get().doCleanupShuffle(shuffle.shuffleId(), true);
        } else if (!dependency.rdd().getStorageLevel().isValid()
            && seen.add(dependency.rdd().id())) {
          pending.add(dependency.rdd());
        }
      }
    }
  }

  /** The shuffle behind an RDD that has only been mapped since. */
  static ShuffleDependency<?, ?, ?> inputOf(JavaRDD<?> routed) {
    Dependency<?> dependency = (Dependency<?>) dependencies(routed.rdd()).next();
    while (!(dependency instanceof ShuffleDependency<?, ?, ?>)) {
      dependency = (Dependency<?>) dependencies(dependency.rdd()).next();
    }
    return (ShuffleDependency<?, ?, ?>) dependency;
  }

  /** By reflection, because the method's return type differs between Scala 2.12 and 2.13. */
  private static Iterator<?> dependencies(RDD<?> rdd) {
    try {
      return ((scala.collection.Iterable<?>) RDD.class.getMethod("dependencies").invoke(rdd))
          .iterator();
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("this Spark's RDD has no dependencies()", e);
    }
  }
}
