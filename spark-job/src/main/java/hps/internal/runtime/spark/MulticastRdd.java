package hps.internal.runtime.spark;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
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
    List<T> messages = new ArrayList<>();
    for (Partition mailbox : ((MailboxPartition) partition).mailboxes) {
      JavaConverters.asJavaIterator(source().iterator(mailbox, task))
          .forEachRemaining(messages::add);
    }
    return JavaConverters.asScalaIterator(messages.iterator());
  }
}
