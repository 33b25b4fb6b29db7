package hps.internal.tree;

import hps.internal.merge.Merge;
import java.io.Serializable;
import org.apache.spark.api.java.JavaRDD;

/** The merges at one depth above the subtrees. A box with nothing to say sends no message. */
public interface Level {
  /** One merge's share of an upward pass. */
  record Risen(int box, Merge.Rise rise) implements Serializable {}

  /** From the h of the boxes below; a partition for each merge. */
  JavaRDD<Risen> up(JavaRDD<Message> children);

  /** From this depth's incoming data to that of the boxes below. */
  JavaRDD<Message> down(JavaRDD<Message> incoming, JavaRDD<Risen> risen);

  /** The cached operators. */
  JavaRDD<?> operators();

  /** Computes the operators, if that has not happened, and sums them up. */
  Tally tally();
}
