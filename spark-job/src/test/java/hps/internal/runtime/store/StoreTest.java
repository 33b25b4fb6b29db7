package hps.internal.runtime.store;

import static hps.testing.Stores.stamps;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import hps.api.Hps;
import hps.api.Solver;
import hps.api.Values;
import hps.error.BadInputException;
import hps.internal.runtime.output.RunSummary;
import hps.problem.Problem;
import hps.testing.Stores;
import hps.testing.TestSpark;
import hps.testing.Waves;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.SparkConf;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StoreTest {
  /** Without the estimate there is no refinement, which would hide a faulty operator. */
  private static final Problem SMALL = Waves.problem(2, 16).toBuilder().estimate(false).build();

  @TempDir private Path store;

  private RunSummary solve(Problem problem) {
    return Stores.solve(TestSpark.context(), problem, store);
  }

  private Path piece(String name) {
    return store.resolve("operator-0/dtn").resolve(name);
  }

  private void assertRefused(Problem problem, String words) throws IOException {
    Map<Path, String> before = stamps(store);
    String message = assertThrows(BadInputException.class, () -> solve(problem)).getMessage();
    assertTrue(message.contains(words), message);
    assertEquals(before, stamps(store));
  }

  private static void assertSolved(RunSummary run, int builds) {
    assertEquals(builds, run.builds());
    assertTrue(run.error() < 1e-8, "error " + run.error());
  }

  @Test
  void otherDataReuseAStoreWithoutWritingToIt() throws IOException {
    assertSolved(solve(SMALL), 1);
    Map<Path, String> before = stamps(store);
    assertTrue(
        before.keySet().stream().allMatch(file -> file.toString().matches(".*\\.(bin|json)")));
    assertSolved(solve(SMALL.toBuilder().define("u", "cos(k*y)").build()), 0);
    assertEquals(before, stamps(store));
  }

  @Test
  void aSweepFixesTheOperatorsAndAnyOfThemMayBeSolved() throws IOException {
    assertSolved(solve(SMALL.toBuilder().sweep("k", 5, 6).build()), 2);
    assertSolved(solve(SMALL.toBuilder().define("k", 6).build()), 0);
    assertRefused(SMALL, "equation.c differs");
    assertRefused(
        SMALL.toBuilder().define("k", 6).order(12).build(),
        "nearest: mesh.order was 16 and is now 12.");
    assertRefused(SMALL.toBuilder().define("k", 6).maps("iti").build(), "holds dtn maps");
  }

  @Test
  void aFolderOfOtherFilesIsLeftAlone() throws IOException {
    Files.writeString(store.resolve("thesis.tex"), "years of work");
    assertRefused(SMALL, "is not a store");
  }

  @Test
  void aChangedManifestOrALaterVersionIsRefused() throws IOException {
    solve(SMALL);
    Path manifest = piece("manifest.json");
    String text = Files.readString(manifest);
    Files.writeString(manifest, text.replace("0.5", "0.4"));
    assertRefused(SMALL, "manifest.json fails its checksum");
    Files.writeString(manifest, text.replace("\"version\" : 4", "\"version\" : 99"));
    assertRefused(SMALL, "format version 99");
    Files.delete(manifest);
    assertRefused(SMALL, "manifest.json is missing");
  }

  @Test
  void damagedPiecesAreNamedAndOnlyTheyAreWrittenAgain() throws IOException {
    Problem problem = Waves.tiled(SMALL, 2);
    SparkConf settings = TestSpark.context().sc().conf().set("spark.hps.subtrees", "8");
    try {
      assertSolved(solve(problem), 1);
    } finally {
      settings.remove("spark.hps.subtrees");
    }
    List<String> names =
        List.of("subtree-0.bin", "subtree-3.bin", "merge-2-1.bin", "step-0-0-0.bin");
    Map<Path, String> intact = stamps(store);
    names.forEach(name -> intact.remove(piece(name)));
    Files.delete(piece(names.get(0)));
    Files.copy(piece("subtree-2.bin"), piece(names.get(1)), StandardCopyOption.REPLACE_EXISTING);
    Files.write(piece(names.get(2)), Arrays.copyOf(Files.readAllBytes(piece(names.get(2))), 99));
    byte[] factors = Files.readAllBytes(piece(names.get(3)));
    factors[factors.length / 2] ^= 1;
    Files.write(piece(names.get(3)), factors);

    RunSummary repaired = solve(problem);
    assertSolved(repaired, 1);
    names.forEach(name -> assertTrue(repaired.warnings().toString().contains(name), name));
    Map<Path, String> after = stamps(store);
    names.forEach(name -> after.remove(piece(name)));
    assertEquals(intact, after);
  }

  @Test
  void rejectedDtnMapsAreNotBuiltAgain() throws IOException {
    // Each leaf is at a Dirichlet eigenvalue, and the whole domain is not.
    Problem resonant =
        SMALL.toBuilder()
            .define("b", 0)
            .define("u", "exp(i*k*x)")
            .set("boundary.xmax", Map.of("robin", Map.of("a", "-i*k", "b", 1, "value", 0)))
            .leaves(4, 4)
            .define("k", "4*pi*sqrt(2)")
            .build();
    assertEquals("iti", solve(resonant).maps());
    assertFalse(Files.exists(piece("")));
    Files.delete(store.resolve("operator-0/iti/complete.json"));
    assertSolved(solve(resonant), 0);
  }

  @Test
  void anAdaptedMeshIsStoredAndSaysWhenOtherDataNeedAFinerOne() {
    Problem adaptive =
        Problem.parse(Waves.text(1, 12).replace("leaves: [1, 1]", "tolerance: 1e-9"));
    RunSummary first = solve(adaptive);
    assertSolved(first, 1);
    RunSummary second =
        solve(adaptive.toBuilder().load("exp(-900*((x-0.3)^2 + (y-0.3)^2))*1e3").build());
    assertEquals(0, second.builds());
    assertEquals(first.leaves(), second.leaves());
    assertTrue(
        second.warnings().toString().contains("the stored mesh"), second.warnings().toString());
  }

  @Test
  void aSavedSolverGivesTheSameAnswer() {
    Problem problem = Waves.tiled(SMALL.toBuilder().maps("iti").build(), 2);
    Hps hps = Hps.on(TestSpark.context());
    Values before;
    try (Solver solver = hps.build(problem)) {
      before = Waves.answer(solver);
      solver.save(store.toString());
    }
    try (Solver solver = hps.build(problem, store.toString())) {
      assertTrue(Waves.distance(before, Waves.answer(solver)) < 1e-12);
    }
    assertSolved(solve(problem), 0);
  }

  @Test
  void twoBuildsWithDifferentPlansMakeOneStore() {
    var other = CompletableFuture.supplyAsync(() -> solve(Waves.tiled(SMALL, 2)));
    RunSummary own = solve(SMALL);
    assertEquals(own.tiledMerges(), other.join().tiledMerges());
    assertTrue(Math.max(own.error(), other.join().error()) < 1e-8);
    RunSummary later = solve(SMALL);
    assertSolved(later, 0);
    assertEquals(List.of(), later.warnings());
    assertFalse(Files.exists(piece("scratch")));
  }

  @Test
  void aStoreWorksThroughAHadoopFileSystem() {
    Configuration hadoop = TestSpark.context().hadoopConfiguration();
    hadoop.set("fs.viewfs.mounttable.stores.link./disk", store.toUri().toString());
    String uri = "viewfs://stores/disk/waves";
    assertSolved(Stores.solve(TestSpark.context(), SMALL, uri), 1);
    assertSolved(Stores.solve(TestSpark.context(), SMALL, store.resolve("waves")), 0);
  }
}
