package hps.internal.plan;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import hps.internal.leaf.Discretization;
import hps.internal.reader.Studies;
import hps.internal.sweep.Retention;
import hps.internal.sweep.SubtreeBuild;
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
        new SubtreeBuild(d, Retention.ALL, () -> {})
            .build(d.mesh().leavesIn(d.mesh().everywhere()))
            .subtree()
            .bytes();
    assertEquals(1, Planner.cost(d, AMPLE).operatorBytes() / (double) built, 0.2);
  }

  @Test
  void hierarchicalMergesAreNotTiled() {
    Discretization d = square(1024);
    assertTrue(Planner.plan(d, AMPLE).tiledDepth() > 0);
    assertEquals(0, Planner.plan(d.withCompression(1e-10), AMPLE).tiledDepth());
  }
}
