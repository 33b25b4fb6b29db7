package hps.internal.elimination.plan;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import hps.internal.discretization.leaf.Discretization;
import hps.internal.discretization.leaf.MeshLeaves;
import hps.internal.elimination.subtree.Retention;
import hps.internal.elimination.subtree.SubtreeBuild;
import hps.internal.input.reader.Studies;
import hps.internal.runtime.cost.BuildPlanning;
import org.junit.jupiter.api.Test;

class CompressedPlanTest {
  private static final Resources AMPLE = new Resources(1, 1L << 30, 1L << 40, 1L << 40, 1);

  private static Discretization square(int leaves) {
    return Discretization.of(
        Studies.variant(
                "domain: {x: [0, 1], y: [0, 1]}",
                "mesh: {leaves: " + leaves + ", order: 8}",
                "equation: {c11: 1, c22: 1, c1: 2}")
            .operator());
  }

  @Test
  void predictsTheBytesThatABuildKeeps() {
    Discretization d = square(32).withCompression(1e-10);
    long built =
        new SubtreeBuild(MeshLeaves.of(d, 0), Retention.ALL, () -> {})
            .build(d.mesh().leavesIn(d.mesh().everywhere()))
            .subtree()
            .bytes();
    assertEquals(1, BuildPlanning.cost(d, AMPLE).operatorBytes() / (double) built, 0.2);
  }

  @Test
  void hierarchicalMergesAreNotTiled() {
    Discretization d = square(1024);
    assertTrue(BuildPlanning.plan(d, AMPLE).tiledDepth() > 0);
    assertEquals(0, BuildPlanning.plan(d.withCompression(1e-10), AMPLE).tiledDepth());
  }
}
