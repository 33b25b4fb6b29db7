package hps.internal.elimination.plan;

import static org.junit.jupiter.api.Assertions.assertEquals;

import hps.internal.discretization.leaf.Discretization;
import hps.internal.discretization.leaf.MeshLeaves;
import hps.internal.discretization.mesh.DomainPartition;
import hps.internal.discretization.mesh.Region;
import hps.internal.elimination.contract.BoxModel;
import hps.internal.elimination.contract.MapKind;
import hps.internal.elimination.contract.TreeModel;
import hps.internal.elimination.merge.Box;
import hps.internal.elimination.merge.Merge;
import hps.internal.elimination.merge.SharedFaces;
import hps.internal.elimination.subtree.Retention;
import hps.internal.elimination.subtree.SubtreeBuild;
import hps.internal.elimination.tile.Front;
import hps.internal.elimination.tile.FrontBlock;
import hps.internal.elimination.tile.FrontTile;
import hps.internal.elimination.tile.LocalGrid;
import hps.internal.elimination.tile.StepMessage;
import hps.internal.elimination.tile.TileAssembly;
import hps.internal.input.reader.Studies;
import hps.internal.numerics.dense.Matrix;
import hps.internal.runtime.cost.BuildPlanning;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryType;
import java.lang.ref.Reference;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Compares with the heap that survives full collections, made while a task's work runs. */
@SuppressWarnings(
    "ReachabilityFenceUsage") // They keep objects live for a measurement, not for safety.
@Tag("slow")
class TaskMemoryTest {
  private static final int DEPTH = 2;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          {helmholtz: {wavenumber: 9 + x}} | {dirichlet: 0} | DTN | 24
          {helmholtz: {wavenumber: 9}}     | absorbing      | DTN | 12
          {c11: 2 + x, c22: 1}             | {dirichlet: 0} | ITI | 12
          """)
  void tasksPeakWithinAQuarterOfTheModel(String equation, String sides, MapKind kind, int n) {
    Discretization d =
        Discretization.of(
                Studies.variant(
                        "domain: {x: [0, 1], y: [0, 1]}",
                        "mesh: {leaves: [%d, %d], order: 14}".formatted(n, n),
                        "equation: " + equation,
                        "boundary: {all: %s}".formatted(sides))
                    .operator())
            .with(kind);
    TreeModel model = BuildPlanning.model(d, 5000);
    List<List<BoxModel>> levels = model.levels(DEPTH);
    List<Region> regions = DomainPartition.of(d.mesh(), DEPTH).regions();
    Box a = subtree(d, regions.get(0)).box();
    Box b = subtree(d, regions.get(1)).box();
    assertNear(
        new SubtreeCosts().of(levels.get(DEPTH).get(0), Retention.ALL).peak(),
        () -> subtree(d, regions.get(0)));

    SharedFaces shared = SharedFaces.between(a.faces(), b.faces(), d.order());
    assertNear(
        levels.get(1).get(0).own.peak(), () -> merged(d, shared, a.map().copy(), b.map().copy()));

    BuildPlan plan = new BuildPlan(DEPTH, DEPTH, Retention.ALL, 3, 1);
    Front front = new Front(shared, d.maps(), plan.tiling(List.of(shared), d.maps()));
    LocalGrid grid = new LocalGrid(front, a.map(), b.map());
    FrontTile first = grid.tile(0);
    List<StepMessage> ofStep =
        grid.messages().stream().filter(own -> grid.reads(first, own)).toList();
    double step =
        bytes(ofStep)
            + bytes(first.blocks().stream())
            + bytes(first.after(front, ofStep).blocks().stream());
    int tile = front.tiling().tileOf(front.tiling().steps(), front.tiling().steps());
    List<StepMessage> ofD = grid.eliminate().outerFactors(tile);
    double outer =
        bytes(ofD) + bytes(TileAssembly.outer(front, tile, grid.terms(tile, true)).stream());
    // Tiles hold nothing but their blocks, so these are counted and not sampled.
    assertEquals(
        1,
        LevelCost.tiled(levels.get(1).subList(0, 1), d.maps(), plan, 1).taskBytes()
            / Math.max(step, outer),
        0.25);
  }

  private static double bytes(List<StepMessage> messages) {
    return (double) messages.stream().mapToLong(StepMessage::bytes).sum();
  }

  private static double bytes(Stream<FrontBlock> blocks) {
    return (double) blocks.mapToLong(own -> own.entries().bytes()).sum();
  }

  private static SubtreeBuild.BuiltSubtree subtree(Discretization d, Region region) {
    return new SubtreeBuild(MeshLeaves.of(d, 0), Retention.ALL, () -> {})
        .build(d.mesh().leavesIn(region));
  }

  private static Object merged(Discretization d, SharedFaces shared, Matrix a, Matrix b) {
    Merge merge = Merge.of(shared, a, b, d.kind(), d.isSymmetric());
    return List.of(a, b, merge, merge.mergedMap(a, b));
  }

  /**
   * A sample can miss a short peak but never exceed it. So sampling goes on while the model looks
   * too large, and a correct model fails only if hundreds of runs all miss the peak.
   */
  private static void assertNear(double predicted, Supplier<Object> work) {
    // The first run also fills the caches of reference matrices, which are no task's own.
    Reference.reachabilityFence(work.get());
    double measured = 0;
    for (int run = 0; run < 3 || (run < 300 && predicted > 1.25 * measured); run++) {
      measured = Math.max(measured, sampledPeak(work));
    }
    assertEquals(1, predicted / measured, 0.25);
  }

  private static double sampledPeak(Supplier<Object> work) {
    long before = live();
    CompletableFuture<Object> result = CompletableFuture.supplyAsync(work);
    long most = 0;
    while (!result.isDone()) {
      LockSupport.parkNanos(2_000_000);
      most = Math.max(most, live());
    }
    most = Math.max(most, live());
    Reference.reachabilityFence(result.join());
    return (double) (most - before);
  }

  private static long live() {
    ManagementFactory.getMemoryMXBean().gc();
    return ManagementFactory.getMemoryPoolMXBeans().stream()
        .filter(pool -> pool.getType() == MemoryType.HEAP)
        .map(MemoryPoolMXBean::getCollectionUsage)
        .mapToLong(usage -> usage == null ? 0 : usage.getUsed())
        .sum();
  }
}
