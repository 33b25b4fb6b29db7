package hps.internal.runtime.inversion;

import hps.internal.discretization.leaf.LeafSolver;
import hps.internal.discretization.tangent.PagedVector;
import hps.internal.elimination.plan.Resources;
import hps.internal.input.survey.Gather;
import hps.internal.input.survey.Unknown;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.MatrixBlocks;
import hps.internal.runtime.inversion.LinearizedOperator.BlockVisitor;
import hps.internal.runtime.output.RunSummary;
import hps.internal.runtime.spark.Cluster;
import hps.internal.runtime.spark.SideBySide;
import hps.internal.runtime.spark.SideBySide.Work;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.commons.numbers.complex.Complex;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/**
 * Some operators of an inverse problem at one model. Builds and solved blocks are kept for the next
 * product as long as they fit in memory, and are made again otherwise. Data have a row for each
 * point and a column for each of the study's cases.
 */
public final class LinearizedStudy implements AutoCloseable {
  /** The shares of the executors' storage for builds, and for solved blocks. */
  private static final double FOR_BUILDS = 0.5;

  private static final double FOR_BLOCKS = 0.25;

  /**
   * The misfit with its gradient.
   *
   * @param ofZeros the misfit of a field of zeros
   * @param amplitudes of each case, by its number
   */
  @SuppressWarnings("ArrayRecordComponent")
  public record Misfit(
      double value, double ofZeros, double[] gradient, Map<Integer, Complex> amplitudes) {}

  private final JavaSparkContext spark;
  private final InverseProblem problem;
  private final List<Integer> groups;
  private final double[] model;
  private final double tolerance;
  private final Resources resources;
  private final Map<Integer, LinearizedOperator> kept = new ConcurrentHashMap<>();
  private @Nullable Misfit misfit;
  private @Nullable RunSummary checked;
  private boolean closed;

  /**
   * Builds nothing yet.
   *
   * @param tolerance the relative accuracy of the derivatives
   */
  public LinearizedStudy(
      JavaSparkContext spark,
      InverseProblem problem,
      List<Integer> groups,
      double[] model,
      double tolerance) {
    this.tolerance = tolerance;
    this.spark = spark;
    this.problem = problem;
    this.groups = groups;
    this.model = model;
    resources = Cluster.of(spark).resources(problem.study().solver());
  }

  /** Of all operators. */
  public static LinearizedStudy of(JavaSparkContext spark, InverseProblem problem, double[] model) {
    return new LinearizedStudy(
        spark,
        problem,
        IntStream.range(0, problem.groups().size()).boxed().toList(),
        model,
        LeafSolver.EXACT);
  }

  private synchronized <R> List<R> onEachOperator(BiFunction<Integer, LinearizedOperator, R> use) {
    if (closed) {
      throw new IllegalStateException("this linearization is closed");
    }
    return SideBySide.map(
        groups.size(),
        resources,
        k -> {
          int group = groups.get(k);
          LinearizedOperator known = kept.get(group);
          return known != null
              ? new Work<>(() -> (double) known.bytes(), share -> use.apply(group, known))
              : problem
                  .prepare(spark, group, model, tolerance)
                  .then(built -> useNew(group, built, use));
        });
  }

  private <R> R useNew(
      int group, LinearizedOperator built, BiFunction<Integer, LinearizedOperator, R> use) {
    boolean keeps;
    synchronized (kept) {
      long held = kept.values().stream().mapToLong(LinearizedOperator::bytes).sum() + built.bytes();
      keeps = groups.size() == 1 || (double) held <= FOR_BUILDS * (double) resources.storage();
      if (keeps) {
        kept.put(group, built);
      }
    }
    try {
      if (built.isPinned()) {
        // Only a checked solve shows that the data balance.
        built.check("", 0);
      }
      return use.apply(group, built);
    } finally {
      if (!keeps) {
        built.close();
      }
    }
  }

  /** Visitors may run side by side. */
  private void forEachBlock(BlockVisitor visitor) {
    double room = FOR_BLOCKS * (double) resources.storage() / groups.size();
    onEachOperator(
        (group, operator) -> {
          operator.forEachBlock(room, visitor);
          return group;
        });
  }

  private Matrix gathered(Function<LinearizedBlock, Matrix> part) {
    Matrix all = Matrix.zeros(problem.points().size(), problem.study().cases(), true);
    forEachBlock(
        (block, numbers) ->
            MatrixBlocks.addColumns(part.apply(block).widened(true), unboxed(numbers), all));
    return all;
  }

  private static int[] unboxed(List<Integer> numbers) {
    return numbers.stream().mapToInt(number -> number).toArray();
  }

  public Matrix data() {
    return gathered(LinearizedBlock::data);
  }

  public Matrix jacobianTimes(double[] direction) {
    return gathered(block -> block.jacobianTimes(direction));
  }

  /** The real part of the Jacobian's conjugate transpose times some data. */
  public double[] adjointTimes(Matrix data) {
    double[] sum = new double[model.length];
    forEachBlock(
        (block, numbers) ->
            addTo(
                sum,
                block.adjoint(MatrixBlocks.gatherColumns(data, unboxed(numbers)).conjugated())));
    return sum;
  }

  private static void addTo(double[] sum, List<PagedVector> parts) {
    synchronized (sum) {
      parts.forEach(part -> part.addTo(sum));
    }
  }

  private List<GatherFit> fits(LinearizedBlock block, List<Integer> numbers) {
    List<Gather> gathers = problem.observed().gathers();
    return IntStream.range(0, numbers.size())
        .mapToObj(
            k ->
                new GatherFit(
                    gathers.get(numbers.get(k)),
                    block.data(),
                    k,
                    problem.request().estimateSources()))
        .toList();
  }

  /**
   * A block's adjoint follows its forward solve at once, so that no field need outlive its block.
   */
  public synchronized Misfit misfit() {
    return misfit != null ? misfit : misfit(false);
  }

  /** The same, with a {@link #check} of each operator while it is built. */
  public synchronized Misfit checkedMisfit() {
    return misfit(true);
  }

  private Misfit misfit(boolean withCheck) {
    int cases = problem.observed().gathers().size();
    double[] values = new double[cases];
    double[] ofZeros = new double[cases];
    double[] gradient = new double[model.length];
    Map<Integer, Complex> amplitudes = new ConcurrentHashMap<>();
    BlockVisitor visitor =
        (block, numbers) -> {
          List<GatherFit> fits = fits(block, numbers);
          Matrix cotangent = Matrix.zeros(block.data().rows(), numbers.size(), true);
          for (int k = 0; k < fits.size(); k++) {
            GatherFit fit = fits.get(k);
            fit.putCotangent(cotangent, k);
            values[numbers.get(k)] = fit.misfit();
            ofZeros[numbers.get(k)] = fit.ofZeros();
            amplitudes.put(numbers.get(k), fit.amplitude());
          }
          addTo(gradient, block.adjoint(cotangent));
        };
    if (withCheck) {
      check(operator -> operator.forEachBlock(0, visitor), 0);
    } else {
      forEachBlock(visitor);
    }
    misfit =
        new Misfit(Arrays.stream(values).sum(), Arrays.stream(ofZeros).sum(), gradient, amplitudes);
    return misfit;
  }

  /** The misfit's Gauss-Newton curvature along a direction. */
  double curvature(double[] direction) {
    double[] parts = new double[problem.study().cases()];
    forEachBlock(
        (block, numbers) -> {
          Matrix change = block.jacobianTimes(direction);
          List<GatherFit> fits = fits(block, numbers);
          for (int k = 0; k < fits.size(); k++) {
            parts[numbers.get(k)] = fits.get(k).curvature(change, k);
          }
        });
    return Arrays.stream(parts).sum();
  }

  /** The gradient for a seeded residual of noise. */
  double[] ofNoise(int seed) {
    double[] sum = new double[model.length];
    forEachBlock(
        (block, numbers) -> {
          List<GatherFit> fits = fits(block, numbers);
          Matrix cotangent = Matrix.zeros(block.data().rows(), numbers.size(), true);
          for (int k = 0; k < fits.size(); k++) {
            fits.get(k)
                .putNoise(cotangent, k, new SplittableRandom(((long) seed << 32) + numbers.get(k)));
          }
          addTo(sum, block.adjoint(cotangent));
        });
    return sum;
  }

  /** Of one grid, with zeros for the other unknowns. */
  double[] pseudoHessian(Unknown grid) {
    double[] ones = problem.request().each(own -> own.equals(grid) ? 1 : 0);
    double[] sum = new double[model.length];
    forEachBlock((block, numbers) -> addTo(sum, block.pseudoHessian(ones)));
    return Vectors.of(sum.length, k -> sum[k] * ones[k]);
  }

  /** The sizes, the estimated error of the fields, and the warnings. */
  public synchronized RunSummary check() {
    return checked != null ? checked : check(0);
  }

  /** The same, without advice on errors at the points that are below some size. */
  synchronized RunSummary check(double harmless) {
    return check(operator -> {}, harmless);
  }

  private RunSummary check(Consumer<LinearizedOperator> first, double harmless) {
    boolean labelled = problem.groups().size() > 1;
    List<RunSummary> each =
        onEachOperator(
            (group, operator) -> {
              first.accept(operator);
              return operator.check(
                  labelled ? problem.groups().get(group).label() + ": " : "", harmless);
            });
    checked = each.stream().reduce(RunSummary::and).orElseThrow();
    return checked;
  }

  @Override
  public synchronized void close() {
    closed = true;
    kept.values().forEach(LinearizedOperator::close);
    kept.clear();
  }
}
