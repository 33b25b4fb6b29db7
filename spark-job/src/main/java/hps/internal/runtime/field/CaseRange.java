package hps.internal.runtime.field;

import hps.internal.discretization.leaf.DiscreteOperator;
import hps.internal.elimination.plan.BuildCost;
import hps.internal.elimination.plan.Resources;
import hps.internal.runtime.build.FactoredOperator;
import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** The cases from one index up to another, which are solved and read together. */
public record CaseRange(int from, int to) implements Serializable {
  public static final int LARGEST = 128;

  /** Passes that visit few leaves need more cases to keep the subtrees busy. */
  private static final int LARGEST_IF_PRUNED = 512;

  /** So many cases in blocks that fit in memory, if their fields cover so many leaves. */
  static List<CaseRange> blocks(FactoredOperator operator, int count, long leaves) {
    DiscreteOperator d = operator.discretization();
    double onTopFaces = 40 * Math.pow((double) d.unknowns(), 1 - 1.0 / d.dimension());
    double perCase = 16.0 * (BuildCost.FIELD_COPIES * (double) leaves * d.nodalSize() + onTopFaces);
    return blocks(
        operator, count, perCase, leaves < d.leafCount() / 2 ? LARGEST_IF_PRUNED : LARGEST, 0);
  }

  /**
   * The same for cases of so many bytes each, and at most so many to a block.
   *
   * @param spare bytes of storage that a block may take, if that is more than its usual share
   */
  public static List<CaseRange> blocks(
      FactoredOperator operator, int count, double perCase, int most, double spare) {
    Resources resources = operator.resources();
    double perTask = Math.min(1e9, Math.max(64e6, (double) resources.taskMemory()));
    double room =
        Math.min(
            Math.max(spare, (double) resources.storage() / 5),
            perTask * operator.tree().subtrees());
    int size = (int) Math.max(1, Math.min(most, room / perCase));
    int number = (count + size - 1) / size;
    return LongStream.range(0, number)
        .mapToObj(k -> new CaseRange((int) (k * count / number), (int) ((k + 1) * count / number)))
        .toList();
  }

  /** For fields on every leaf. All fields with as many cases have the same such blocks. */
  static List<CaseRange> blocks(FactoredOperator operator, int count) {
    return blocks(operator, count, operator.discretization().leafCount());
  }

  public <T> List<T> of(List<T> all) {
    return all.subList(from, to);
  }

  public int[] numbers() {
    return IntStream.range(from, to).toArray();
  }
}
