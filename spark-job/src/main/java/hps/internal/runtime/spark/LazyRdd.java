package hps.internal.runtime.spark;

import java.util.Iterator;
import org.apache.spark.Partition;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.rdd.RDD;
import org.jspecify.annotations.Nullable;
import scala.collection.JavaConverters;

/**
 * Opens its parent's partition at the first request for an element. Spark's own zips open every
 * side at once, which reads a spilled block or starts a shuffle's fetch.
 */
@SuppressWarnings({"serial", "deprecation"}) // Scala 2.12 has no other converters.
final class LazyRdd<T> extends RDD<T> {
  LazyRdd(JavaRDD<T> parent) {
    super(parent.rdd(), parent.classTag());
  }

  private RDD<T> source() {
    return firstParent(elementClassTag());
  }

  @Override
  public Partition[] getPartitions() {
    return source().partitions();
  }

  @Override
  public scala.collection.Iterator<T> compute(Partition partition, TaskContext task) {
    return JavaConverters.asScalaIterator(
        new Iterator<T>() {
          private scala.collection.@Nullable Iterator<T> elements;

          private scala.collection.Iterator<T> opened() {
            if (elements == null) {
              elements = source().iterator(partition, task);
            }
            return elements;
          }

          @Override
          public boolean hasNext() {
            return opened().hasNext();
          }

          @Override
          public T next() {
            return opened().next();
          }
        });
  }
}
