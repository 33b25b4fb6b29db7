package hps.internal.runtime.eigen;

import hps.error.NoSolutionException;
import hps.internal.discretization.eigen.Pencil;
import hps.internal.discretization.eigen.SubtreeVectors;
import hps.internal.discretization.leaf.DiscreteOperator;
import hps.internal.discretization.leaf.Discretization;
import hps.internal.discretization.leaf.MeshLeaves;
import hps.internal.discretization.leaf.PlaneFeature;
import hps.internal.discretization.mesh.Mesh;
import hps.internal.elimination.contract.MapKind;
import hps.internal.elimination.plan.Resources;
import hps.internal.input.formula.Formula;
import hps.internal.input.model.SolverOptions;
import hps.internal.numerics.dense.Matrix;
import hps.internal.runtime.build.FactoredOperator;
import hps.internal.runtime.solve.MeshTree;
import hps.internal.runtime.spark.Shared;
import hps.internal.runtime.spark.SparkJobs;
import org.apache.commons.numbers.complex.Complex;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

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

  /** Each time that DtN maps magnify rounding errors by this much, solves are refined once more. */
  private static final double CONDITION_PER_REFINEMENT = 3e4;

  /** With fewer values in a block than this, a step's Spark jobs would cost more than its work. */
  private static final double LARGEST_LOCAL_BLOCK = 2e6;

  /** How an iteration ended, with each subtree's modes unless it is discarded. */
  private record ShiftAttempt(KrylovResult result, @Nullable JavaRDD<Matrix> modes) {}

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
   * @param earlier the modes on a coarser mesh or at a lower order, to start from; or null
   * @param valuesOnly whether the modes need only be good enough for the eigenvalues
   */
  MeshModes solve(Mesh mesh, int order, @Nullable MeshModes earlier, boolean valuesOnly) {
    for (int attempt = 1; ; attempt++) {
      FactoredOperator operator = null;
      MeshModes modes = null;
      try {
        long start = System.nanoTime();
        Discretization d = pencil.discretize(shift, mesh, order);
        operator = FactoredOperator.onFixedMesh(spark, d, options, resources(d));
        buildSeconds += (double) (System.nanoTime() - start) / 1e9;
        modes = iterate(operator, earlier, valuesOnly, attempt == MOST_SHIFTS);
      } catch (NoSolutionException singular) {
        if (attempt == MOST_SHIFTS) {
          throw singular;
        }
        shift = shift.subtract(Math.pow(3.1, attempt) * KrylovIteration.OFFSET * pencil.spacing());
      } finally {
        if (modes == null && operator != null) {
          operator.close();
        }
      }
      if (modes != null) {
        return modes;
      }
    }
  }

  /** A small problem gets one subtree, unless the user has asked for some number. */
  private Resources resources(Discretization d) {

    return all.subtrees() == 0 && suitsOneTask(d, all) ? all.withSubtrees(1) : all;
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
    KrylovIteration iteration =
        new KrylovIteration(
            pencil.request().near(),
            shift,
            count,
            pencil.spacing(),
            pencil.operator().mesh().tolerance(),
            valuesOnly,
            earlier == null,
            columns,
            (int) Math.min(dimension(tree, spaces) - columns, capacity()),
            last);
    ShiftAttempt found =
        local ? inOneTask(tree, start, iteration) : distributed(tree, start, iteration);
    KrylovResult result = found.result;
    if (found.modes == null) {
      shift = shift.add(result.move());
      crowded |= result.crowded();
      return null;
    }
    return new MeshModes(
        operator,
        iteration.eigenvalues(result),
        result.errors(),
        result.converged(),
        result.hermitian(),
        found.modes);
  }

  private static JavaRDD<KrylovBlocks> randomStart(JavaRDD<SubtreeVectors> spaces, int columns) {
    return spaces.map(
        own -> KrylovBlocks.startingFrom(own, own.random(columns, TaskContext.getPartitionId())));
  }

  private static int refinements(MeshTree tree) {
    return tree.discretization().kind() == MapKind.DTN
        ? (int) Math.min(2, Math.log(tree.condition()) / Math.log(CONDITION_PER_REFINEMENT))
        : 0;
  }

  private static ShiftAttempt distributed(
      MeshTree tree, JavaRDD<KrylovBlocks> start, KrylovIteration iteration) {
    try (DistributedBasis basis =
        new DistributedBasis(tree, start, iteration.block(), refinements(tree))) {
      KrylovResult result = iteration.run(basis);
      return new ShiftAttempt(result, iteration.discards(result) ? null : basis.modes(result));
    }
  }

  private ShiftAttempt inOneTask(
      MeshTree tree, JavaRDD<KrylovBlocks> start, KrylovIteration iteration) {
    Shared<MeshLeaves> leaves = tree.inPlane(PlaneFeature.EIGENVALUES);
    int refinements = refinements(tree);
    JavaRDD<Tuple2<KrylovResult, Matrix>> both =
        SparkJobs.zip(
            tree.tree().subtrees(),
            start,
            (subtree, blocks) -> {
              SparkJobs.useTaskCores();
              LocalBasis basis = new LocalBasis(leaves.get(), subtree, refinements, blocks);
              KrylovResult result = iteration.run(basis);
              return new Tuple2<>(result, iteration.discards(result) ? null : basis.modes(result));
            });
    SparkJobs.keep(both, "modes");
    try {
      KrylovResult result =
          SparkJobs.named(spark, DistributedBasis.NAME, both.map(Tuple2::_1)::first);
      if (iteration.discards(result)) {
        return new ShiftAttempt(result, null);
      }
      JavaRDD<Matrix> modes = both.map(Tuple2::_2);
      // Without its lineage, which would hold every coarser mesh.
      modes.rdd().localCheckpoint();
      SparkJobs.compute(spark, modes, DistributedBasis.NAME);
      return new ShiftAttempt(result, modes);
    } finally {
      SparkJobs.forget(both);
    }
  }

  private JavaRDD<SubtreeVectors> spaces(MeshTree tree) {
    Shared<MeshLeaves> leaves = tree.inPlane(PlaneFeature.EIGENVALUES);
    Shared<Formula> weight = new Shared<>(spark, pencil.request().weight());
    return SparkJobs.indices(spark, tree.subtrees())
        .map(
            k ->
                SubtreeVectors.of(
                    leaves.get().discretization(), leaves.get().inSubtree(k), weight.get()));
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
