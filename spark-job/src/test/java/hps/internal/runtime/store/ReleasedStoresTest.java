package hps.internal.runtime.store;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import hps.api.Hps;
import hps.api.Solver;
import hps.internal.runtime.output.RunSummary;
import hps.problem.Problem;
import hps.testing.Stores;
import hps.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * These stores were written by {@code hps build NAME.yaml --store NAME --conf
 * spark.hps.subtrees=2}: {@code fitted} and {@code strips} in format version 2, {@code grid} and
 * {@code modes} in version 3, {@code blocks} and {@code bricks} in version 4, and the others in
 * version 1. For {@code strips}, {@code grid} and {@code blocks} the master was {@code local[6]}.
 * Users have such stores too: if this fails, change the code and not them.
 */
class ReleasedStoresTest {
  private static final Path STORES = Path.of("src/test/resources/stores");

  @TempDir private Path copy;

  private RunSummary solve(String name, double tolerance) throws IOException {
    FileUtils.copyDirectory(STORES.resolve(name).toFile(), copy.toFile());
    Problem problem = Problem.read(STORES.resolve(name + ".yaml"));
    RunSummary run = Stores.solve(TestSpark.context(), problem, copy);
    assertEquals(0, run.builds());
    assertTrue(run.error() < tolerance, "error " + run.error());
    return run;
  }

  @Test
  void denseLeavesOfARefinedMeshStillGiveACubic() throws IOException {
    assertEquals("dtn", solve("refined", 1e-12).maps());
  }

  @Test
  void impedanceMapsAndALayerStillGiveAPlaneWave() throws IOException {
    assertEquals("iti", solve("layer", 1e-8).maps());
  }

  @Test
  void leavesWithModesOfTheirOwnStillGiveACubic() throws IOException {
    assertEquals("dtn", solve("modes", 1e-11).maps());
  }

  @Test
  void tiledMergesStillGiveAPlaneWave() throws IOException {
    assertTrue(solve("tiled", 1e-8).tiledMerges() > 0);
  }

  @ParameterizedTest
  @ValueSource(strings = {"strips", "blocks"})
  void tiledImpedanceMapsStillGiveAPlaneWave(String name) throws IOException {
    assertEquals(3, solve(name, 1e-7).tiledMerges());
  }

  @Test
  void theTiledMergesOfVersion3AreBuiltAgainOnceAndItsSubtreesStay() throws IOException {
    FileUtils.copyDirectory(STORES.resolve("grid").toFile(), copy.toFile());
    Map<Path, String> subtrees = Stores.stamps(copy);
    subtrees.keySet().removeIf(path -> !path.getFileName().toString().startsWith("subtree"));
    Problem problem = Problem.read(STORES.resolve("grid.yaml"));

    RunSummary migrated = Stores.solve(TestSpark.context(), problem, copy);
    assertTrue(migrated.error() < 1e-7, "error " + migrated.error());
    assertEquals(List.of(), migrated.warnings());
    assertTrue(Stores.stamps(copy).entrySet().containsAll(subtrees.entrySet()));
    assertFalse(Files.exists(copy.resolve("operator-0/iti/pivots-0.bin")));
    assertEquals(0, Stores.solve(TestSpark.context(), problem, copy).builds());
  }

  @Test
  void aDepthThatHasLostAStripIsBuiltAgainAsFactorsAndTheOthersStay() throws IOException {
    FileUtils.copyDirectory(STORES.resolve("tiled").toFile(), copy.toFile());
    Path pieces = copy.resolve("operator-0/dtn");
    Files.delete(pieces.resolve("strip-0-1.bin"));
    Map<Path, String> intact = Stores.stamps(copy);
    intact.remove(pieces.resolve("strip-0-0.bin"));
    Problem problem = Problem.read(STORES.resolve("tiled.yaml"));

    RunSummary repaired = Stores.solve(TestSpark.context(), problem, copy);
    assertTrue(repaired.error() < 1e-8, "error " + repaired.error());
    assertTrue(repaired.warnings().toString().contains("strip-0-1.bin is missing"));
    assertTrue(Stores.stamps(copy).entrySet().containsAll(intact.entrySet()));
    assertFalse(Files.exists(pieces.resolve("strip-0-0.bin")));
    assertEquals(0, Stores.solve(TestSpark.context(), problem, copy).builds());
  }

  @Test
  void aSolverWithStripsIsSavedAsFactors(@TempDir Path other) throws IOException {
    FileUtils.copyDirectory(STORES.resolve("tiled").toFile(), copy.toFile());
    Problem problem = Problem.read(STORES.resolve("tiled.yaml"));
    try (Solver solver = Hps.on(TestSpark.context()).build(problem, copy.toString())) {
      solver.save(other.toString());
    }
    RunSummary run = Stores.solve(TestSpark.context(), problem, other);
    assertEquals(0, run.builds());
    assertTrue(run.error() < 1e-8, "error " + run.error());
  }

  @Test
  void bricksOfEachKindStillGiveACubic() throws IOException {
    assertEquals("dtn", solve("bricks", 1e-11).maps());
  }

  @Test
  void patchesStillGiveAPlaneWave() throws IOException {
    assertEquals("dtn", solve("fitted", 1e-5).maps());
  }
}
