package hps.internal.runtime.solve;

import hps.error.NoSolutionException;
import hps.internal.discretization.estimate.ErrorNorms;
import hps.internal.discretization.estimate.SubtreeSolution;
import hps.internal.discretization.field.FormulaFunction;
import hps.internal.discretization.field.Integration;
import hps.internal.discretization.leaf.Discretization;
import hps.internal.discretization.leaf.LeafBoundary;
import hps.internal.discretization.leaf.MeanPin;
import hps.internal.discretization.leaf.MeshLeaves;
import hps.internal.discretization.mesh.Cell;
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
    Shared<MeshLeaves> leaves = tree.leaves();
    JavaRDD<List<Matrix>> parts =
        block
            .function()
            .map(
                field -> {
                  int subtree = TaskContext.getPartitionId();
                  var one =
                      new FormulaFunction(
                          leaves.get().discretization().mesh(), List.of(Formula.ONE));
                  return Stream.of(field, one)
                      .flatMap(own -> Integration.over(leaves.get(), subtree, own).stream())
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
    Discretization d = block.tree().discretization();
    Cell leaf = MeanPin.leafOf(d);
    MeanPin pin = new LeafBoundary(d, leaf).pin();
    Matrix nodal =
        SparkJobs.named(
                block.tree().spark(),
                "Checking the balance",
                block
                        .field()
                        .filter(own -> own.cells().contains(leaf))
                        .map(own -> own.nodal(own.cells().indexOf(leaf)))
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
            d.operator().domain().axisymmetric()
                ? 2 * Math.PI * d.mesh().shape(leaf).positions(new double[1], new double[1]).x(0)
                : 1;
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
}
