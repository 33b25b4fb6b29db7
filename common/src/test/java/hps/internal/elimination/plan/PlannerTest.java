package hps.internal.elimination.plan;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import hps.internal.discretization.leaf.Discretization;
import hps.internal.elimination.subtree.Retention;
import hps.internal.input.reader.Studies;
import hps.internal.runtime.cost.BuildPlanning;
import org.junit.jupiter.api.Test;

class PlannerTest {
  private static final long GB = 1_000_000_000;
  private static final String WAVES = "equation: {helmholtz: {wavenumber: 9 + x*y}}";

  private static Discretization square(int leaves, String equation) {
    return Discretization.of(
        Studies.variant(
                "domain: {x: [0, 1], y: [0, 1]}",
                "mesh: {leaves: [%d, %d], order: 20}".formatted(leaves, leaves),
                equation)
            .operator());
  }

  @Test
  void whatFitsInMemoryIsKeptWhole() {
    BuildPlan plan =
        BuildPlanning.plan(square(20, WAVES), new Resources(2, GB, 4 * GB, 100 * GB, 0));
    assertEquals(new BuildPlan(2, 0, Retention.ALL, 2, GB), plan);
  }

  @Test
  void denseLeavesAreDroppedBeforeMerges() {
    Discretization dense = square(64, "equation: {c11: 2 + x, c22: 1}");
    BuildPlan plan = BuildPlanning.plan(dense, new Resources(2, GB, 2 * GB, 100 * GB, 0));
    assertEquals(new Retention(false, 0), plan.retention());
  }

  @Test
  void aSmallerDiskMeansMoreRecomputing() {
    Discretization d = square(200, WAVES);
    BuildCost ample = BuildPlanning.cost(d, new Resources(2, GB, 2 * GB, 100 * GB, 0));
    BuildCost tight = BuildPlanning.cost(d, new Resources(2, GB, 2 * GB, 6 * GB, 0));
    assertEquals(0, ample.recomputedBytes());
    assertTrue(ample.diskBytes() > 6e9 && tight.diskBytes() < 6e9, ample + " and " + tight);
    assertTrue(tight.recomputedBytes() > 0);
  }

  @Test
  void aMergeIsTiledIfItsMapsOutgrowSparksBlocksHoweverLargeTheTask() {
    Resources vast = new Resources(2, 100 * GB, 1000 * GB, 1000 * GB, 0);
    assertEquals(0, BuildPlanning.plan(square(500, WAVES), vast).tiledMerges());
    assertTrue(BuildPlanning.plan(square(800, WAVES), vast).tiledMerges() > 0);
  }

  @Test
  void whatCannotFitIsRefusedWithTheRemedy() {
    Studies.assertRefused(
        "spark.hps.disk",
        () -> BuildPlanning.plan(square(500, WAVES), new Resources(2, GB, 2 * GB, 5 * GB, 0)));
  }

  @Test
  void aTinyTaskMemoryMeansTilesAndNoRefusal() {
    assertEquals(
        15, BuildPlanning.plan(square(4, WAVES), new Resources(2, 1, GB, GB, 0)).tiledMerges());
  }

  @Test
  void theSubtreesThatWereAskedForAreRoundedUpToAPowerOfTwo() {
    assertEquals(3, BuildPlanning.plan(square(8, WAVES), new Resources(2, GB, GB, GB, 5)).depth());
  }
}
