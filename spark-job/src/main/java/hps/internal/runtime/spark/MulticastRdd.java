package hps.internal.runtime.spark;

import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import org.apache.spark.Partition;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.rdd.RDD;
import scala.collection.JavaConverters;

/**
 * Lets each task read several partitions of a shuffle, and several tasks read the same one. What
 * goes to many tasks is then written once, and not once for each.
 */
@SuppressWarnings({"serial", "deprecation"}) // Scala 2.12 has no other converters.
final class MulticastRdd<T> extends RDD<T> {
  private record MailboxPartition(int index, List<Partition> mailboxes) implements Partition {}

  private final transient List<int[]> mailboxesByReader;

  /**
   * Spark is told that partition k depends on the shuffle's partition k, which must exist. That is
   * enough, since either all of a shuffle is there or none.
   */
  MulticastRdd(JavaRDD<T> shuffled, List<int[]> mailboxesByReader) {
    super(shuffled.rdd(), shuffled.classTag());
    this.mailboxesByReader = mailboxesByReader;
  }

  private RDD<T> source() {
    return firstParent(elementClassTag());
  }

  @Override
  public Partition[] getPartitions() {
    Partition[] all = source().partitions();
    Partition[] readers = new Partition[mailboxesByReader.size()];
    Arrays.setAll(
        readers,
        k ->
            new MailboxPartition(
                k, Arrays.stream(mailboxesByReader.get(k)).mapToObj(own -> all[own]).toList()));
    return readers;
  }

  @Override
  public scala.collection.Iterator<T> compute(Partition partition, TaskContext task) {
    Iterator<Partition> mailboxes = ((MailboxPartition) partition).mailboxes.iterator();
    // One at a time, since all together may not fit in memory.
    return JavaConverters.asScalaIterator(
        new Iterator<T>() {
          private Iterator<T> open = Collections.emptyIterator();

          @Override
          public boolean hasNext() {
            while (!open.hasNext() && mailboxes.hasNext()) {
              open = JavaConverters.asJavaIterator(source().iterator(mailboxes.next(), task));
            }
            return open.hasNext();
          }

          @Override
          public T next() {
            if (!hasNext()) {
              throw new NoSuchElementException();
            }
            return open.next();
          }
        });
  }
}
