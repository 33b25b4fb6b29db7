package hps.internal.runtime.tree;

import hps.internal.elimination.merge.MergeFactors;
import hps.internal.elimination.subtree.Subtree;
import hps.internal.elimination.tile.StepFactors;
import java.io.Serializable;

/** The size of some operators, and the most that any of them magnifies rounding errors. */
public record FactorStatistics(long bytes, double condition) implements Serializable {
  static final FactorStatistics NONE = new FactorStatistics(0, 0);

  static FactorStatistics of(Subtree subtree) {
    return new FactorStatistics(subtree.bytes(), subtree.condition());
  }

  static FactorStatistics of(MergeFactors merge) {
    return new FactorStatistics(merge.bytes(), merge.condition());
  }

  static FactorStatistics of(StepFactors factors) {
    return new FactorStatistics(factors.bytes(), factors.condition());
  }

  FactorStatistics plus(FactorStatistics other) {
    return new FactorStatistics(bytes + other.bytes, Math.max(condition, other.condition));
  }
}
