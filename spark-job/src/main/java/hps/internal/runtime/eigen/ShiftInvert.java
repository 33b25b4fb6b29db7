package hps.internal.runtime.eigen;

import hps.error.NoSolutionException;
import hps.internal.discretization.eigen.Pencil;
import hps.internal.discretization.eigen.SubtreeVectors;
import hps.internal.discretization.leaf.DiscreteOperator;
import hps.internal.discretization.leaf.PartitionedLeaves;
import hps.internal.discretization.scheme.Scheme;
import hps.internal.elimination.plan.Resources;
import hps.internal.input.formula.Formula;
import hps.internal.input.model.SolverOptions;
import hps.internal.runtime.build.FactoredOperator;
import hps.internal.runtime.solve.MeshTree;
import hps.internal.runtime.spark.Shared;
import hps.internal.runtime.spark.SparkJobs;
import org.apache.commons.numbers.complex.Complex;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/**
 * Finds the eigenpairs on a given mesh, from the largest eigenvalues 1 / (lambda - shift) of (A -
 * shift w)^-1 w. The shift lies a little below {@code eigen.near}, which is often an eigenvalue
 * itself, and moves if it proves a poor one.
 */
@SuppressWarnings("serial")
final class ShiftInvert {
  private static final int MOST_SHIFTS = 5;
  private static final int LEAST_BLOCK = 8;
  private static final int LEAST_CAPACITY = 120;

  /** With fewer values in a block than this, a step's Spark jobs would cost more than its work. */
  private static final double LARGEST_LOCAL_BLOCK = 2e6;

  /** With more unknowns than this across the mesh, the merges are too much work for one task. */
  private static final double LARGEST_LOCAL_SEPARATOR = 1000;

  private final JavaSparkContext spark;
  private final Pencil pencil;
  private final SolverOptions options;
  private final Resources all;
  private final int count;
  private final int kept;

  private Complex shift;

  /** Whether a multiple eigenvalue has filled the usual block. */
  private boolean crowded;

  private double buildSeconds;

  ShiftInvert(JavaSparkContext spark, Pencil pencil, SolverOptions options, Resources all) {
    this.all = all;
    this.spark = spark;
    this.pencil = pencil;
    this.options = options;
    count = pencil.request().count();
    kept = KrylovIteration.kept(count);
    shift = pencil.request().near().subtract(KrylovIteration.OFFSET * pencil.spacing());
  }

  double buildSeconds() {
    return buildSeconds;
  }

  /** The fewest unknowns that leave room for the iteration. */
  int leastUnknowns() {
    return 3 * kept;
  }

  /**
   * Builds and iterates.
   *
   * @param like an operator on the mesh and at the order that are wanted
   * @param earlier the modes on a coarser mesh or at a lower order, to start from; or null
   * @param valuesOnly whether the modes need only be good enough for the eigenvalues
   */
  MeshModes solve(DiscreteOperator like, @Nullable MeshModes earlier, boolean valuesOnly) {
    FactoredOperator operator = null;
    MeshModes modes = null;
    try {
      for (int attempt = 1; modes == null; attempt++) {
        Complex tried = shift;
        try {
          operator = operator == null ? build(like) : operator;
          modes = iterate(operator, earlier, valuesOnly, attempt == MOST_SHIFTS);
        } catch (NoSolutionException singular) {
          if (attempt == MOST_SHIFTS) {
            throw singular;
          }
          shift =
              shift.subtract(Math.pow(3.1, attempt) * KrylovIteration.OFFSET * pencil.spacing());
        }
        // A larger block alone needs no other build.
        if (operator != null && !shift.equals(tried)) {
          operator.close();
          operator = null;
        }
      }
      return modes;
    } finally {
      if (modes == null && operator != null) {
        operator.close();
      }
    }
  }

  private FactoredOperator build(DiscreteOperator like) {
    long start = System.nanoTime();
    DiscreteOperator d = pencil.discretize(shift, like);
    FactoredOperator operator = FactoredOperator.onFixedMesh(spark, d, options, resources(d));
    buildSeconds += (double) (System.nanoTime() - start) / 1e9;
    return operator;
  }

  /** A small problem gets one subtree, unless the user has asked for some number. */
  private Resources resources(DiscreteOperator d) {
    double separator = Math.pow((double) d.unknowns(), 1 - 1.0 / d.dimension());
    return all.subtrees() == 0 && separator < LARGEST_LOCAL_SEPARATOR && suitsOneTask(d, all)
        ? all.withSubtrees(1)
        : all;
  }

  private boolean suitsOneTask(DiscreteOperator d, Resources resources) {
    double values = (double) d.leafCount() * d.nodalSize();
    // The basis and its images, and a copy of them at a restart.
    double bytes = 4 * values * capacity() * (d.isComplex() ? 16 : 8);
    return values * block(false) < LARGEST_LOCAL_BLOCK && bytes < (double) resources.taskMemory();
  }

  private int capacity() {
    return Math.max(LEAST_CAPACITY, 5 * kept);
  }

  /** A smaller block needs fewer solves in all, but more steps. */
  private int block(boolean local) {
    return crowded ? kept : Math.min(kept, Math.max(LEAST_BLOCK, kept / (local ? 12 : 6)));
  }

  /** Null if the shift or the block has changed, and another attempt is due. */
  private @Nullable MeshModes iterate(
      FactoredOperator operator, @Nullable MeshModes earlier, boolean valuesOnly, boolean last) {
    MeshTree tree = operator.tree();
    JavaRDD<SubtreeVectors> spaces = spaces(tree);
    boolean local =
        tree.subtrees() == 1 && suitsOneTask(tree.discretization(), operator.resources());
    int columns = earlier == null ? block(local) : earlier.values().size();
    JavaRDD<KrylovBlocks> start =
        earlier == null ? randomStart(spaces, columns) : earlier.carriedTo(tree, spaces);
    int capacity = (int) Math.min(dimension(tree, spaces) - columns, capacity());
    KrylovIteration iteration =
        KrylovIteration.of(pencil, shift, valuesOnly, earlier == null, columns, capacity, last);
    ShiftAttempt found =
        local
            ? ShiftAttempt.inOneTask(tree, start, iteration)
            : ShiftAttempt.distributed(tree, start, iteration);
    if (found.modes() == null) {
      shift = shift.add(found.result().move());
      crowded |= found.result().crowded();
      return null;
    }
    return MeshModes.of(operator, iteration, found);
  }

  private static JavaRDD<KrylovBlocks> randomStart(JavaRDD<SubtreeVectors> spaces, int columns) {
    return spaces.map(
        own -> KrylovBlocks.startingFrom(own, own.random(columns, TaskContext.getPartitionId())));
  }

  private JavaRDD<SubtreeVectors> spaces(MeshTree tree) {
    Shared<? extends PartitionedLeaves> leaves = tree.leaves();
    Shared<Formula> weight = new Shared<>(spark, pencil.request().weight());
    return SparkJobs.indices(spark, tree.subtrees())
        .map(
            k ->
                SubtreeVectors.of(
                    Scheme.of(leaves.get()).geometry(), leaves.get().inSubtree(k), weight.get()));
  }

  /** The number of eigenvalues that the discrete problem has. */
  private long dimension(MeshTree tree, JavaRDD<SubtreeVectors> spaces) {
    boolean everywhere = pencil.request().weight().isConstant();
    long dimension =
        everywhere
            ? tree.discretization().unknowns()
            : SparkJobs.named(
                spark,
                "Reading the weight",
                () -> spaces.map(SubtreeVectors::dimension).reduce(Long::sum));
    if (dimension < leastUnknowns()) {
      throw pencil
          .operator()
          .refuse(
              "eigen.count",
              "%d eigenvalues need at least %d unknowns%s, and the mesh has %d; use more leaves or a higher order"
                  .formatted(
                      count,
                      leastUnknowns(),
                      everywhere ? "" : " where eigen.weight is not zero",
                      dimension));
    }
    return dimension;
  }
}
