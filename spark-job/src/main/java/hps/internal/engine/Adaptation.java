package hps.internal.engine;

import hps.internal.estimate.Checks;
import hps.internal.estimate.DataRefinement;
import hps.internal.estimate.Marked;
import hps.internal.estimate.Quality;
import hps.internal.leaf.Discretization;
import hps.internal.leaf.MapKind;
import hps.internal.load.Excitation;
import hps.internal.mesh.Cell;
import hps.internal.mesh.Mesh;
import hps.internal.model.MeshRequest;
import hps.internal.model.SolverOptions.Maps;
import hps.internal.plan.BuildPlan;
import hps.internal.plan.Planner;
import hps.internal.plan.Resources;
import hps.internal.tree.Layout;
import hps.internal.tree.Tasks;
import hps.internal.tree.Tree;
import hps.internal.tree.TreeBuild;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/** Refines a mesh, solve by solve, until the error estimate meets {@code mesh.tolerance}. */
final class Adaptation {
  private static final int MOST_ROUNDS = 80;

  /** The regions are cut anew when one has this many times its share of the leaves. */
  private static final double IMBALANCE = 1.4;

  /** Reuse lengthens the lineage, so it starts afresh this often. */
  private static final int ROUNDS_PER_LINEAGE = 16;

  /** An error this small, in the worst leaf, is rounding. */
  private static final double ROUNDING = 3e-14;

  private final JavaSparkContext spark;
  private final Resources resources;
  private final List<Excitation> cases;
  private final List<String> warnings = new ArrayList<>();

  /** The mesh must resolve the given cases. */
  Adaptation(JavaSparkContext spark, Resources resources, List<Excitation> cases) {
    this.spark = spark;
    this.resources = resources;
    this.cases = cases;
  }

  List<String> warnings() {
    return warnings;
  }

  Tree build(Discretization start, Maps maps) {
    Discretization discretization = start.with(DataRefinement.refine(start, cases));
    Tree tree = null;
    try {
      for (int round = 1; ; round++) {
        Tree earlier = tree;
        Tree reusable = round % ROUNDS_PER_LINEAGE == 0 ? null : earlier;
        tree = MapChoice.build(discretization, maps, next -> rebuild(next, reusable));
        if (earlier != null) {
          earlier.close();
        }
        Mesh finer = finer(tree, round);
        if (finer == null) {
          return tree;
        }
        discretization = tree.layout().discretization().with(finer);
      }
    } catch (Exception e) {
      if (tree != null) {
        tree.close();
      }
      throw e;
    }
  }

  private Tree rebuild(Discretization discretization, @Nullable Tree earlier) {
    BuildPlan plan = Planner.plan(discretization, resources);
    if (earlier != null
        && earlier.layout().discretization().kind() == discretization.kind()
        && earlier.layout().plan().equals(plan)) {
      Mesh mesh = discretization.mesh();
      Layout same = new Layout(discretization, plan, earlier.layout().division());
      double allowed = IMBALANCE * (double) mesh.leafCount() / same.subtrees();
      if (same.division().regions().stream()
          .allMatch(region -> mesh.leavesIn(region).size() <= allowed)) {
        return TreeBuild.refining(spark, same, earlier);
      }
    }
    return TreeBuild.refining(spark, Layout.of(discretization, plan), null);
  }

  /** The next mesh, or null if this one is the last. */
  private @Nullable Mesh finer(Tree tree, int round) {
    Discretization discretization = tree.layout().discretization();
    MeshRequest request = discretization.operator().mesh();
    String name =
        "Refining, round " + round + " (" + discretization.mesh().leafCount() + " leaves)";
    Checks checks = new Checks(discretization.kind() == MapKind.DTN, true);
    try (SolvedBlock block = new BlockSolve(tree, cases, name).everywhere(checks, null)) {
      double estimate = block.estimate();
      if (estimate <= request.tolerance()) {
        return null;
      }
      Quality quality = Objects.requireNonNull(block.quality());
      double local = quality.relative(quality.local());
      if (!(local > ROUNDING) || round == MOST_ROUNDS) {
        return stop(
            request,
            estimate,
            round == MOST_ROUNDS ? "the cap of " + MOST_ROUNDS + " rounds" : "rounding errors");
      }
      // If errors grow as they travel, the leaves must be that much better than the tolerance.
      double threshold =
          Math.max(ROUNDING, local * Math.max(1e-3, 0.7 * request.tolerance() / estimate));
      List<Cell> marked =
          Tasks.named(spark, name, () -> block.leavesAbove(threshold).map(Marked::leaf).collect());
      Mesh finer = discretization.mesh().refined(marked);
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
