package hps.internal.runtime.solve;

import hps.internal.discretization.estimate.ErrorNorms;
import hps.internal.discretization.estimate.MarkedLeaf;
import hps.internal.discretization.estimate.SolveChecks;
import hps.internal.discretization.estimate.SubtreeSolution;
import hps.internal.discretization.field.SubtreeFunction;
import hps.internal.discretization.leaf.PartitionedLeaves;
import hps.internal.discretization.load.LoadCase;
import hps.internal.discretization.scheme.Scheme;
import hps.internal.elimination.contract.LeafId;
import hps.internal.numerics.dense.Matrix;
import hps.internal.runtime.spark.Shared;
import hps.internal.runtime.spark.SparkJobs;
import hps.internal.runtime.tree.MergeTree;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.Function2;
import org.jspecify.annotations.Nullable;

/**
 * The fields of some cases, cached on the executors.
 *
 * @param norms null if the field was computed on some leaves only
 * @param rounding the relative rounding error of the first passes, and what refinement left of it
 */
@SuppressWarnings("serial")
public record SolvedBlock(
    MeshTree tree,
    Shared<List<LoadCase>> cases,
    JavaRDD<SubtreeSolution> field,
    SolveChecks checks,
    @Nullable ErrorNorms norms,
    Rounding rounding)
    implements AutoCloseable {

  /** Zeros if it was not measured. */
  public record Rounding(double found, double left) {
    /** The worst case's estimated relative error, with the discretization's. */
    public double estimate(ErrorNorms norms, MergeTree tree) {
      double estimate = norms.relative(norms.estimate());
      if (isMagnified(norms.relative(norms.local()), estimate, tree)) {
        estimate = Math.max(estimate, found);
      }
      return estimate + left + (norms.relative(norms.size()) > 0 ? Math.ulp(1.0) : 0);
    }

    /** The same at the receivers; null if there are none. */
    public @Nullable Double estimateAtPoints(ErrorNorms norms) {
      Double own = norms.relativeAtPoints();
      return own == null ? null : own + left + Math.ulp(1.0);
    }

    /**
     * Near an eigenvalue of the problem itself, the error is one mode, driven by rounding errors
     * that refinement only replaces. The defects are one random sample of that, which may by chance
     * be small; what refinement found is another.
     */
    private static boolean isMagnified(double local, double estimate, MergeTree tree) {
      return local < CheckedPasses.NOISY
          && estimate > 30 * local
          && tree.statistics().condition() > 1e4
          && tree.layout().leaves().maps().compression() == 0;
    }
  }

  /** The fields on each subtree that has them, ready to evaluate. */
  public JavaRDD<SubtreeFunction> function() {
    Shared<? extends PartitionedLeaves> leaves = tree.leaves();
    Shared<List<LoadCase>> shared = cases;
    return field.map(
        own -> Scheme.of(leaves.get()).function(own.leaves(), shared.get(), own::nodal));
  }

  /**
   * For each subtree, a function as a load on the Gauss nodes of order q + 2 of each leaf of the
   * domain.
   */
  public static JavaRDD<Map<LeafId, Matrix>> tabulated(
      MeshTree tree, JavaRDD<SubtreeFunction> function) {
    int order = tree.discretization().order() + 2;
    return onLeaves(tree, function, (own, leaf) -> own.projected(leaf, order));
  }

  private JavaRDD<Map<LeafId, Matrix>> sampled(int order) {
    return onLeaves(tree, function(), (own, leaf) -> own.onGaussNodes(leaf, order));
  }

  private static JavaRDD<Map<LeafId, Matrix>> onLeaves(
      MeshTree tree,
      JavaRDD<SubtreeFunction> function,
      Function2<SubtreeFunction, LeafId, Matrix> read) {
    Shared<? extends PartitionedLeaves> leaves = tree.leaves();
    return function.map(
        own -> {
          Map<LeafId, Matrix> values = new HashMap<>();
          for (LeafId leaf : leaves.get().inDomain(TaskContext.getPartitionId())) {
            values.put(leaf, read.call(own, leaf));
          }
          return values;
        });
  }

  /** The leaves whose indicator is at least a threshold. */
  public JavaRDD<MarkedLeaf> leavesAbove(double threshold) {
    double[] sizes = Objects.requireNonNull(norms).size();
    Shared<? extends PartitionedLeaves> leaves = tree.leaves();
    return field.flatMap(
        own -> {
          List<MarkedLeaf> marked = new ArrayList<>();
          for (int k = 0; k < own.leaves().size(); k++) {
            if (own.indicator(k, sizes) >= threshold) {
              marked.add(
                  new MarkedLeaf(
                      own.leaves().get(k),
                      own.indicator(k, sizes),
                      own.unresolvedAxis(k, leaves.get().discretization())));
            }
          }
          return marked.iterator();
        });
  }

  /** The worst case's estimated relative error; the block must have been checked for it. */
  public double estimate() {
    return rounding.estimate(Objects.requireNonNull(norms), tree.tree());
  }

  /** The largest relative difference from the same cases on a tree with the same leaves. */
  public double differenceFrom(SolvedBlock other) {
    int order = other.tree.discretization().order();
    int count = cases.get().size();
    JavaRDD<double[]> maxima =
        SparkJobs.zip(
            other.tree.valuesFrom(tree, sampled(order)),
            other.sampled(order),
            (a, b) ->
                a.keySet().stream()
                    .map(leaf -> a.get(leaf).minus(b.get(leaf)).columnMaxima())
                    .reduce(new double[count], ErrorNorms::larger));
    return Objects.requireNonNull(other.norms)
        .relative(
            SparkJobs.named(tree.spark(), "Verifying", () -> maxima.reduce(ErrorNorms::larger)));
  }

  @Override
  public void close() {
    SparkJobs.forget(field);
  }
}
