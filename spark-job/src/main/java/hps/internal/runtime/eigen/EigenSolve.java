package hps.internal.runtime.eigen;

import hps.internal.discretization.eigen.ModeRefinement;
import hps.internal.discretization.eigen.ModeTransfer;
import hps.internal.discretization.eigen.Pencil;
import hps.internal.discretization.leaf.DiscreteOperator;
import hps.internal.discretization.leaf.Discretization;
import hps.internal.discretization.leaf.PlaneFeature;
import hps.internal.discretization.mesh.Cell;
import hps.internal.discretization.mesh.Mesh;
import hps.internal.elimination.plan.Resources;
import hps.internal.input.model.MeshRequest;
import hps.internal.input.model.SolverOptions;
import hps.internal.runtime.cost.BuildPlanning;
import hps.internal.runtime.field.NodalField;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.apache.commons.numbers.complex.Complex;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/**
 * Solves an eigenproblem: refines toward {@code mesh.tolerance} by the modes' highest terms, and
 * estimates each eigenvalue's error against a higher order on the same mesh.
 */
public final class EigenSolve {
  private static final int HIGHER_ORDER = 4;
  private static final int MOST_ROUNDS = 30;

  /** The basis for so many modes takes the room of a block of cases. */
  private static final double MODES_PER_BLOCK = 24;

  /** No estimate is lower, since both orders may round alike. */
  private static final double ROUNDING = 1e-14;

  /** Below this, an estimate that refinement does not lower is made of rounding errors. */
  private static final double NOISY = 1e-9;

  /** Beyond this error, a mesh may have missed or misplaced eigenvalues. */
  private static final double UNRESOLVED = 1e-3;

  private final Pencil pencil;
  private final MeshRequest request;
  private final boolean estimate;
  private final ShiftInvert solver;
  private final List<String> warnings = new ArrayList<>();

  /** The last estimate over the sum of the leaves' indicators. */
  private double calibration = 1;

  /** The estimate and that sum when the estimate last fell by half. */
  private double bestEstimate = Double.POSITIVE_INFINITY;

  private double bestIndicated;
  private final double[] errors;

  private EigenSolve(
      JavaSparkContext spark, Pencil pencil, SolverOptions options, Resources resources) {
    this.pencil = pencil;
    request = pencil.operator().mesh();
    estimate = options.estimate();
    solver =
        new ShiftInvert(
            spark,
            pencil,
            new SolverOptions(options.maps(), options.taskMemory(), estimate, 0),
            resources);
    errors = new double[pencil.request().count()];
    Arrays.fill(errors, Double.NaN);
    if (options.compression() > 0) {
      warnings.add("solver.compression was not applied, since eigenvalues need exact merges");
    }
  }

  public static Eigenpairs of(
      JavaSparkContext spark, Pencil pencil, SolverOptions options, Resources resources) {
    return new EigenSolve(spark, pencil, options, resources).run();
  }

  /** The memory with which it would run as well as it can. */
  public static double ampleStorage(Pencil pencil) {
    return BuildPlanning.ampleStorage(
            pencil.discretize(
                pencil.request().near(),
                pencil.first().withOrder(pencil.first().order() + HIGHER_ORDER)),
            Integer.MAX_VALUE)
        * Math.max(1, pencil.request().count() / MODES_PER_BLOCK);
  }

  private Eigenpairs run() {
    boolean adaptive = request.tolerance() > 0;
    MeshModes modes = solver.solve(adaptive ? roomyStart() : pencil.first(), null, adaptive);
    try {
      for (int round = 1; adaptive && round <= MOST_ROUNDS; round++) {
        Discretization d = refinable(modes.discretization());
        ModeRefinement refinement = new ModeRefinement(d, modes.tails(pencil));
        Mesh finer = finer(modes, refinement, round);
        if (finer == null) {
          break;
        }
        try (MeshModes coarse = modes) {
          boolean close =
              coarse.hermitian()
                  && refinement.indicated() < coarse.margin(pencil)
                  && ModeTransfer.isPossible(d.mesh(), finer);
          modes = solver.solve(d.with(finer), close ? coarse : null, true);
        }
      }
      if (!adaptive && estimate) {
        measure(modes);
      }
      return result(modes);
    } catch (RuntimeException e) {
      modes.close();
      throw e;
    }
  }

  private static Discretization refinable(DiscreteOperator d) {
    return d.inPlane(PlaneFeature.REFINEMENT);
  }

  /** The first mesh, refined until it has room for the iteration. */
  private Discretization roomyStart() {
    Discretization d = refinable(pencil.first());
    while (d.unknowns() < 4L * solver.leastUnknowns()) {
      d = d.with(d.mesh().refined(d.mesh().leavesIn(d.mesh().everywhere())));
    }
    return d;
  }

  /** The next mesh; or null, with the errors measured, if this one is the last. */
  private @Nullable Mesh finer(MeshModes modes, ModeRefinement refinement, int round) {
    double tolerance = Math.max(request.tolerance(), ROUNDING);
    double indicated = refinement.indicated();
    Mesh mesh = refinable(modes.discretization()).mesh();
    // The higher order is built only when the indicators give it a chance to agree.
    boolean measured = calibration * indicated < 10 * tolerance;
    String obstacle = round == MOST_ROUNDS ? "the cap of " + MOST_ROUNDS + " rounds" : null;
    if (measured) {
      double worst = measure(modes);
      if (worst <= request.tolerance()) {
        return null;
      }
      if (worst < bestEstimate / 2) {
        bestEstimate = worst;
        bestIndicated = indicated;
      }
      if (worst < 3 * ROUNDING || (worst < NOISY && indicated < bestIndicated / 30)) {
        obstacle = "rounding errors";
      }
      // Unsplit leaves cannot show a singular corner, whose factor would then count twice.
      calibration = mesh.splitCells().isEmpty() && indicated > tolerance ? 1 : worst / indicated;
    }

    Mesh finer = refinement.refined(tolerance / calibration / 3);
    if (!modes.converged()) {
      obstacle = "an iteration that did not converge";
    } else if (finer.leafCount() == mesh.leafCount()) {
      obstacle = "the cap of " + Cell.FINEST + " levels, at a singularity,";
    } else if (finer.leafCount() > request.maxLeaves()) {
      obstacle = "the cap mesh.max_leaves = " + request.maxLeaves();
    }
    if (obstacle == null) {
      return finer;
    }
    double worst = measured ? worst() : measure(modes);
    if (worst > request.tolerance()) {
      warnings.add(
          String.format(
              Locale.ROOT,
              "mesh.tolerance = %.1e was not met: %s stopped the refinement at an estimated error of %.1e",
              request.tolerance(),
              obstacle,
              worst));
    }
    return null;
  }

  /** Estimates the errors, and gives the largest. */
  private double measure(MeshModes modes) {
    int order = request.order() + HIGHER_ORDER;
    // At a crack the error falls only as the order's square, and the higher order keeps this share.
    double remaining = Math.pow((double) request.order() / order, 2);
    Complex near = pencil.request().near();
    // A fresh start has rounding errors of its own, and so shows how sensitive the eigenvalues are.
    try (MeshModes higher =
        solver.solve(
            modes.discretization().withOrder(order), modes.hermitian() ? modes : null, true)) {
      List<Complex> unmatched = new ArrayList<>(higher.values());
      for (int k = 0; k < errors.length; k++) {
        Complex value = modes.values().get(k);
        Complex match =
            Collections.min(
                unmatched, Comparator.comparingDouble(other -> other.subtract(value).abs()));
        unmatched.remove(match);
        // An eigenvalue that only one order has puts the later ones out of rank.
        double byRank =
            Math.abs(value.subtract(near).abs() - higher.values().get(k).subtract(near).abs());
        double change = Math.max(match.subtract(value).abs(), byRank) / pencil.magnitude(value);
        errors[k] =
            change / (1 - remaining) + Math.max(modes.errors()[k], higher.errors()[k]) + ROUNDING;
      }
    }
    return worst();
  }

  private double worst() {
    return Arrays.stream(errors).max().orElseThrow();
  }

  private Eigenpairs result(MeshModes modes) {
    warnings.addAll(modes.operator().warnings());
    double worst = worst();
    if (!modes.converged()) {
      warnings.add(
          "the eigenvalues did not converge, and some may be missing; move eigen.near closer to those that are wanted, or change eigen.count");
    } else if (worst > Math.max(UNRESOLVED, request.tolerance())) {
      warnings.add(
          String.format(
              Locale.ROOT,
              "the mesh does not resolve the modes, or the eigenvalues are very sensitive: their estimated relative error is up to %.1e,"
                  + " and some may be missing; set mesh.tolerance, or use more leaves or a higher order",
              worst));
    }
    List<Complex> values = modes.values();
    int[] order =
        IntStream.range(0, errors.length)
            .boxed()
            .sorted(
                Comparator.comparingDouble((Integer k) -> values.get(k).real())
                    .thenComparingDouble(k -> values.get(k).imag()))
            .mapToInt(k -> k)
            .toArray();
    List<Complex> sorted = Arrays.stream(order).mapToObj(values::get).toList();
    boolean complex =
        modes.discretization().isComplex() || sorted.stream().anyMatch(value -> value.imag() != 0);
    return new Eigenpairs(
        modes.operator(),
        sorted,
        Arrays.stream(order).mapToDouble(k -> errors[k]).toArray(),
        new NodalField(modes.operator(), modes.nodal(), order, complex),
        warnings,
        solver.buildSeconds());
  }
}
