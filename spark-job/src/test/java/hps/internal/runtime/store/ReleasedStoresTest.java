package hps.internal.runtime.store;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import hps.internal.runtime.output.RunSummary;
import hps.problem.Problem;
import hps.testing.Stores;
import hps.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Path;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * These stores were written in format version 1, and {@code fitted} in version 2, by {@code hps
 * build NAME.yaml --store NAME --conf spark.hps.subtrees=2}. Users have such stores too: if this
 * fails, change the code and not them.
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
  void tiledMergesStillGiveAPlaneWave() throws IOException {
    assertTrue(solve("tiled", 1e-8).tiledMerges() > 0);
  }

  @Test
  void patchesStillGiveAPlaneWave() throws IOException {
    assertEquals("dtn", solve("fitted", 1e-5).maps());
  }
}
