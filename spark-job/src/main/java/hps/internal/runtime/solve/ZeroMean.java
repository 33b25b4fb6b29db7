package hps.internal.runtime.solve;

import hps.error.NoSolutionException;
import hps.internal.discretization.estimate.ErrorNorms;
import hps.internal.discretization.estimate.SubtreeSolution;
import hps.internal.discretization.field.FormulaFunction;
import hps.internal.discretization.field.Integration;
import hps.internal.discretization.field.LeafGeometry;
import hps.internal.discretization.leaf.DiscreteOperator;
import hps.internal.discretization.leaf.MeanPin;
import hps.internal.discretization.leaf.PartitionedLeaves;
import hps.internal.discretization.scheme.Scheme;
import hps.internal.elimination.contract.LeafId;
import hps.internal.input.formula.Formula;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.Pointwise;
import hps.internal.runtime.spark.Shared;
import hps.internal.runtime.spark.SparkJobs;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.commons.numbers.complex.Complex;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;

/**
 * Picks the solution of mean zero of a problem that constants solve, and refuses data that have
 * none.
 */
@SuppressWarnings("serial")
final class ZeroMean {
  /** An imbalance counts if it shifts the field by this much more than its estimated error. */
  private static final double BEYOND_THE_ERROR = 30;

  /** It is always put down to rounding below this, and without an estimate below the second. */
  private static final double ROUNDING = 1e-9;

  private static final double UNCHECKED = 1e-5;

  private ZeroMean() {}

  /** The block's field, less each case's mean. The operator has a {@link MeanPin}. */
  static JavaRDD<SubtreeSolution> of(SolvedBlock block) {
    MeshTree tree = block.tree();
    Shared<? extends PartitionedLeaves> leaves = tree.leaves();
    JavaRDD<List<Matrix>> parts =
        block
            .function()
            .map(
                field -> {
                  var inDomain = leaves.get().inDomain(TaskContext.getPartitionId());
                  LeafGeometry geometry = Scheme.of(leaves.get()).geometry();
                  var one = new FormulaFunction(geometry, List.of(Formula.ONE));
                  return Stream.of(field, one)
                      .flatMap(own -> Integration.over(geometry, inDomain, own).stream())
                      .toList();
                });
    List<List<Matrix>> sums =
        SparkJobs.collectLists(tree.spark(), parts, "Finding the mean").stream()
            .filter(part -> !part.isEmpty())
            .toList();
    double volume = sums.stream().mapToDouble(part -> part.get(1).re(0)).sum();
    Matrix shift =
        sums.stream()
            .map(part -> part.get(0))
            .reduce(Matrix::plus)
            .orElseThrow()
            .scaled(-1 / volume);
    return block.field().map(own -> own.shifted(shift));
  }

  /** Looks at a field whose mean has not been taken out. */
  static void refuseImbalance(SolvedBlock block) {
    DiscreteOperator d = block.tree().discretization();
    LeafId leaf = d.pinnedLeaf();
    MeanPin pin = block.tree().scheme().pin();
    Matrix nodal =
        SparkJobs.named(
                block.tree().spark(),
                "Checking the balance",
                block
                        .field()
                        .filter(own -> own.leaves().contains(leaf))
                        .map(own -> own.nodal(own.leaves().indexOf(leaf)))
                    ::collect)
            .get(0);
    ErrorNorms norms = Objects.requireNonNull(block.norms());
    for (int k = 0; k < nodal.cols(); k++) {
      double allowed =
          block.checks().discretization()
              ? BEYOND_THE_ERROR * norms.estimate()[k] + ROUNDING * norms.size()[k]
              : UNCHECKED * norms.size()[k];
      if (pin.mean(nodal).abs(k) > Math.min(allowed, 0.05 * norms.size()[k])) {
        double ring =
            d.operator().domain().axisymmetric() ? 2 * Math.PI * centre(block.tree(), leaf)[0] : 1;
        Complex imbalance = Pointwise.at(pin.imbalance(nodal), k).multiply(ring);
        throw new NoSolutionException(
            d.operator()
                .origins()
                .of("boundary")
                .describe(
                    String.format(
                        Locale.ROOT,
                        "the problem is singular and has no solution: with c = 0 and only neumann or periodic sides, the load, the sources and the flux in through the sides must sum to zero,"
                            + " and their imbalance is %.4g%s. Balance them, or give a dirichlet or robin condition on part of the boundary, or a nonzero c",
                        imbalance.real(),
                        imbalance.imag() == 0
                            ? ""
                            : String.format(Locale.ROOT, "%+.4gi", imbalance.imag()))));
      }
    }
  }

  private static double[] centre(MeshTree tree, LeafId leaf) {
    LeafGeometry geometry = tree.scheme().geometry();
    return geometry.grid(leaf, geometry.gaussLines(1)).first();
  }
}
