package hps.internal.runtime.build;

import hps.internal.discretization.estimate.DataRefinement;
import hps.internal.discretization.estimate.ErrorNorms;
import hps.internal.discretization.estimate.LineRefinement;
import hps.internal.discretization.estimate.MarkedLeaf;
import hps.internal.discretization.estimate.SolveChecks;
import hps.internal.discretization.leaf.Discretization;
import hps.internal.discretization.leaf.MeshLeaves;
import hps.internal.discretization.leaf.PlaneFeature;
import hps.internal.discretization.load.LoadCase;
import hps.internal.discretization.mesh.Cell;
import hps.internal.discretization.mesh.Mesh;
import hps.internal.elimination.contract.MapKind;
import hps.internal.elimination.plan.BuildPlan;
import hps.internal.elimination.plan.Resources;
import hps.internal.elimination.subtree.ReusableBox;
import hps.internal.elimination.subtree.Subtree;
import hps.internal.input.model.MeshRequest;
import hps.internal.input.model.SolverOptions.Maps;
import hps.internal.runtime.cost.BuildPlanning;
import hps.internal.runtime.solve.BlockSolve;
import hps.internal.runtime.solve.MeshTree;
import hps.internal.runtime.solve.SolvedBlock;
import hps.internal.runtime.spark.SparkJobs;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/** Refines a mesh, solve by solve, until the error estimate meets {@code mesh.tolerance}. */
@SuppressWarnings("serial")
final class AdaptiveRefinement {
  private static final int MOST_ROUNDS = 80;

  /** The regions are cut anew when one has this many times its share of the leaves. */
  private static final double IMBALANCE = 1.4;

  /** Reuse lengthens the lineage, so it starts afresh this often. */
  private static final int ROUNDS_PER_LINEAGE = 16;

  /** An error this small, in the worst leaf, is rounding. */
  private static final double ROUNDING = 3e-14;

  private final JavaSparkContext spark;
  private final Resources resources;
  private final List<LoadCase> cases;
  private final List<String> warnings = new ArrayList<>();

  /** The mesh must resolve the given cases. */
  AdaptiveRefinement(JavaSparkContext spark, Resources resources, List<LoadCase> cases) {
    this.spark = spark;
    this.resources = resources;
    this.cases = cases;
  }

  List<String> warnings() {
    return warnings;
  }

  MeshTree build(Discretization start, Maps maps) {
    Discretization discretization = start.with(DataRefinement.refine(start, cases));
    MeshTree tree = null;
    try {
      for (int round = 1; ; round++) {
        MeshTree earlier = tree;
        MeshTree reusable = round % ROUNDS_PER_LINEAGE == 0 ? null : earlier;
        tree =
            MapChoice.build(
                discretization,
                maps,
                next -> rebuild(next.inPlane(PlaneFeature.REFINEMENT), reusable));
        if (earlier != null) {
          earlier.close();
        }
        Mesh finer = finer(tree, round);
        if (finer == null) {
          return tree;
        }
        discretization = leaves(tree).discretization().with(finer);
      }
    } catch (Exception e) {
      if (tree != null) {
        tree.close();
      }
      throw e;
    }
  }

  private static MeshLeaves leaves(MeshTree tree) {
    return tree.inPlane(PlaneFeature.REFINEMENT).get();
  }

  private MeshTree rebuild(Discretization discretization, @Nullable MeshTree earlier) {
    BuildPlan plan = BuildPlanning.plan(discretization, resources);
    if (earlier != null
        && earlier.discretization().kind() == discretization.kind()
        && leaves(earlier)
            .discretization()
            .mesh()
            .everywhere()
            .equals(discretization.mesh().everywhere())
        && earlier.plan().equals(plan)) {
      Mesh mesh = discretization.mesh();
      MeshLeaves same = new MeshLeaves(discretization, leaves(earlier).partition());
      double allowed = IMBALANCE * (double) mesh.leafCount() / earlier.subtrees();
      if (IntStream.range(0, earlier.subtrees())
          .allMatch(k -> same.inSubtree(k).size() <= allowed)) {
        return MeshTree.build(spark, same, plan, earlier.tree().subtrees().map(Subtree::reusable));
      }
    }
    JavaRDD<List<ReusableBox>> nothing =
        SparkJobs.indices(spark, 1 << plan.depth()).map(k -> List.of());
    return MeshTree.build(spark, MeshLeaves.of(discretization, plan.depth()), plan, nothing);
  }

  /** The next mesh, or null if this one is the last. */
  private @Nullable Mesh finer(MeshTree tree, int round) {
    Discretization discretization = leaves(tree).discretization();
    MeshRequest request = discretization.operator().mesh();
    String name =
        "Refining, round " + round + " (" + discretization.mesh().leafCount() + " leaves)";
    SolveChecks checks = new SolveChecks(discretization.kind() == MapKind.DTN, true);
    try (SolvedBlock block = new BlockSolve(tree, cases, name).everywhere(checks, null)) {
      double estimate = block.estimate();
      if (estimate <= request.tolerance()) {
        return null;
      }
      ErrorNorms norms = Objects.requireNonNull(block.norms());
      double local = norms.relative(norms.local());
      if (!(local > ROUNDING) || round == MOST_ROUNDS) {
        return stop(
            request,
            estimate,
            round == MOST_ROUNDS ? "the cap of " + MOST_ROUNDS + " rounds" : "rounding errors");
      }
      // If errors grow as they travel, the leaves must be that much better than the tolerance.
      double threshold =
          Math.max(ROUNDING, local * Math.max(1e-3, 0.7 * request.tolerance() / estimate));
      List<MarkedLeaf> marked = SparkJobs.named(spark, name, block.leavesAbove(threshold)::collect);
      Mesh finer = LineRefinement.refine(discretization.mesh(), marked);
      if (finer.leafCount() == discretization.mesh().leafCount()) {
        return stop(
            request,
            estimate,
            "the cap of " + Cell.FINEST + " levels, at a jump in the data or a singularity,");
      }
      return finer.leafCount() <= request.maxLeaves()
          ? finer
          : stop(request, estimate, "the cap mesh.max_leaves = " + request.maxLeaves());
    }
  }

  private @Nullable Mesh stop(MeshRequest request, double estimate, String cause) {
    warnings.add(
        String.format(
            Locale.ROOT,
            "mesh.tolerance = %.1e was not met: %s stopped the refinement at an estimated error of %.1e",
            request.tolerance(),
            cause,
            estimate));
    return null;
  }
}
