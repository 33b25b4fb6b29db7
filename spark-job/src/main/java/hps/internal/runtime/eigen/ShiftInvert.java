package hps.internal.runtime.eigen;

import hps.error.NoSolutionException;
import hps.internal.discretization.eigen.Pencil;
import hps.internal.discretization.eigen.SubtreeVectors;
import hps.internal.discretization.leaf.MeshLeaves;
import hps.internal.discretization.mesh.Mesh;
import hps.internal.input.formula.Formula;
import hps.internal.input.model.SolverOptions;
import hps.internal.numerics.krylov.KrylovSchur;
import hps.internal.numerics.krylov.RitzPairs;
import hps.internal.runtime.build.FactoredOperator;
import hps.internal.runtime.build.FixedMeshBuild;
import hps.internal.runtime.solve.MeshTree;
import hps.internal.runtime.spark.Shared;
import hps.internal.runtime.spark.SparkJobs;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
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
  /** The first shift's distance from {@code eigen.near}, as a share of the expected spacing. */
  private static final double OFFSET = 0.137;

  /** Beyond this ratio of distances from the shift, the nearest value costs the farthest digits. */
  private static final double MOST_CONTRAST = 2e4;

  private static final int MOST_SHIFTS = 5;
  private static final int STEPS_PER_SHIFT = 60;
  private static final int MOST_STEPS = 300;
  private static final int LEAST_BLOCK = 8;
  private static final int LEAST_CAPACITY = 120;

  /** The relative error that the iteration aims at, if no tolerance allows more. */
  private static final double FULL_ACCURACY = 1e-14;

  /** The relative residual of the modes in that case. */
  private static final double MODE_ACCURACY = 1e-11;

  /** The residual of the first value not asked for, which shows that no nearer one is to come. */
  private static final double NEXT_RESIDUAL = 1e-2;

  /** A block may not have told apart values that agree this closely. */
  private static final double CLUSTER = 1e-6;

  private final JavaSparkContext spark;
  private final Pencil pencil;
  private final SolverOptions options;
  private final Complex near;
  private final int count;

  /** With a few more than were asked for, which keep the last of those from converging slowly. */
  private final int kept;

  private Complex shift;
  private int block;
  private double buildSeconds;

  ShiftInvert(JavaSparkContext spark, Pencil pencil, SolverOptions options) {
    this.spark = spark;
    this.pencil = pencil;
    this.options = options;
    near = pencil.request().near();
    count = pencil.request().count();
    kept = count + Math.max(6, count / 8);
    block = Math.min(kept, Math.max(LEAST_BLOCK, kept / 6));
    shift = near.subtract(OFFSET * pencil.spacing());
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
        operator = FixedMeshBuild.of(spark, pencil.discretize(shift, mesh, order), options);
        buildSeconds += (double) (System.nanoTime() - start) / 1e9;
        modes = iterate(operator, earlier, valuesOnly, attempt == MOST_SHIFTS);
      } catch (NoSolutionException singular) {
        if (attempt == MOST_SHIFTS) {
          throw singular;
        }
        shift = shift.subtract(Math.pow(3.1, attempt) * OFFSET * pencil.spacing());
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

  /** Null if the shift or the block has changed, and another attempt is due. */
  private @Nullable MeshModes iterate(
      FactoredOperator operator, @Nullable MeshModes earlier, boolean valuesOnly, boolean last) {
    MeshTree tree = operator.tree();
    JavaRDD<SubtreeVectors> spaces = spaces(tree);
    long dimension = dimension(tree, spaces);
    int columns = earlier == null ? block : earlier.values().size();
    JavaRDD<KrylovBlocks> start =
        earlier == null
            ? spaces.map(
                own ->
                    KrylovBlocks.startingFrom(
                        own, own.random(columns, TaskContext.getPartitionId())))
            : earlier.carriedTo(tree, spaces);
    int capacity = (int) Math.min(dimension - columns, Math.max(LEAST_CAPACITY, 5 * kept));
    try (DistributedBasis basis = new DistributedBasis(tree, start, columns)) {
      KrylovSchur krylov = new KrylovSchur(basis, columns);
      for (int step = 1; ; step++) {
        if (krylov.size() + columns > capacity) {
          krylov.restart(Math.min(capacity - columns - 1, (kept + capacity) / 2 - columns / 2));
        }
        krylov.step();
        // From a random start, a smaller basis is not worth its dense eigenproblem.
        if (krylov.size() < (earlier == null ? Math.min(3 * kept, capacity - columns) : kept)) {
          continue;
        }
        RitzPairs pairs = krylov.pairs(kept, value -> eigenvalue(value).subtract(near).abs());
        boolean converged = isConverged(pairs, valuesOnly, earlier == null);
        if (!last
            && (movedAway(pairs)
                || (!converged && step % STEPS_PER_SHIFT == 0 && movedCloser(pairs)))) {
          return null;
        }
        if (converged && columns < count && pairs.multiplicity(CLUSTER) >= columns) {
          block = kept;
          if (!last) {
            return null;
          }
          converged = false;
        }
        if (converged || step >= MOST_STEPS) {
          return new MeshModes(
              operator,
              pairs.values().stream().map(this::eigenvalue).toList(),
              IntStream.range(0, count).mapToDouble(k -> error(pairs, k)).toArray(),
              converged,
              pairs.hermitian(),
              basis.modes(pairs));
        }
      }
    }
  }

  private JavaRDD<SubtreeVectors> spaces(MeshTree tree) {
    Shared<MeshLeaves> leaves = tree.leaves();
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

  private Complex eigenvalue(Complex ritzValue) {
    Complex value = shift.add(Complex.ONE.divide(ritzValue));
    // Adding zero removes the sign of a zero.
    return Complex.ofCartesian(value.real(), value.imag() + 0.0);
  }

  /** Relative, of an eigenvalue. */
  private double error(RitzPairs pairs, int k) {
    Complex value = pairs.values().get(k);
    return pairs.error(k, (count + kept) / 2) / value.norm() / pencil.magnitude(eigenvalue(value));
  }

  private boolean isConverged(RitzPairs pairs, boolean valuesOnly, boolean fromRandom) {
    double tolerance = pencil.operator().mesh().tolerance();
    // Without symmetry an eigenvalue may be far more sensitive than its residual says.
    double target = Math.max(FULL_ACCURACY, pairs.hermitian() ? tolerance / 10 : 0);
    IntToDoubleFunction residual = k -> pairs.residuals()[k] / pairs.values().get(k).abs();
    return (!fromRandom || residual.applyAsDouble(count) < NEXT_RESIDUAL)
        && IntStream.range(0, count)
            .allMatch(
                k ->
                    residual.applyAsDouble(k) < FULL_ACCURACY
                        || (error(pairs, k) < target
                            && (valuesOnly || residual.applyAsDouble(k) < MODE_ACCURACY)));
  }

  /** Moves the shift off an eigenvalue that it has met by chance. */
  private boolean movedAway(RitzPairs pairs) {
    var sizes = pairs.values().stream().limit(count).mapToDouble(Complex::abs).summaryStatistics();
    if (sizes.getMax() < MOST_CONTRAST * sizes.getMin()) {
      return false;
    }
    shift = shift.subtract(OFFSET / count / sizes.getMin());
    return true;
  }

  /** Moves the shift toward real eigenvalues that lie close together, far to one side of it. */
  private boolean movedCloser(RitzPairs pairs) {
    double first = 1 / pairs.values().get(0).real();
    double spread = Math.abs(1 / pairs.values().get(kept - 1).real() - first);
    double margin = Math.max(spread, 3 * pairs.residuals()[0] * first * first);
    if (!pairs.hermitian() || 4 * margin > Math.abs(first)) {
      return false;
    }
    shift = shift.add(first - Math.copySign(margin, first));
    return true;
  }
}
