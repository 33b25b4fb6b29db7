package hps.internal.runtime.tree;

import hps.internal.elimination.merge.Merge.ParticularSolution;
import java.io.Serializable;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;

/** The merges at one depth above the subtrees. A box with nothing to say sends no message. */
public interface TreeLevel {
  /** One merge's share of an upward pass. */
  record UpwardMerge(int box, ParticularSolution rise) implements Serializable {}

  /** From the h of the boxes below; a partition for each merge. */
  JavaRDD<UpwardMerge> up(JavaRDD<FaceData> children, boolean transposed);

  /** From this depth's incoming data to that of the boxes below. */
  JavaRDD<FaceData> down(
      JavaRDD<FaceData> incoming, JavaRDD<UpwardMerge> upward, boolean transposed);

  /** The RDDs of the operators. */
  List<JavaRDD<?>> cached();

  /** Computes the operators, if that has not happened, and sums them up. */
  FactorStatistics statistics();
}
