package hps.internal.runtime.store;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import hps.internal.elimination.contract.MapKind;
import hps.internal.input.model.OperatorIdentity;
import hps.internal.input.reader.StudyReader;
import hps.internal.runtime.output.RunSummary;
import hps.internal.runtime.tree.LevelPivots;
import hps.problem.Problem;
import hps.testing.Stores;
import hps.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.apache.commons.io.FileUtils;
import org.apache.commons.lang3.ArrayUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Factors fit together only if they have the same pivots, which depend on rounding. */
class StoredPivotsTest {
  private static final Path STORES = Path.of("src/test/resources/stores");
  private static final Problem PROBLEM = Problem.read(STORES.resolve("grid.yaml"));

  @TempDir private Path store;

  private RunSummary repair() {
    RunSummary run = Stores.solve(TestSpark.context(), PROBLEM, store);
    assertEquals(1, run.builds());
    assertTrue(run.error() < 1e-7, "error " + run.error());
    return run;
  }

  @Test
  void aBuildFollowsTheStoredPivotsAndFactorsWithoutTheirPivotsAreReplaced() throws IOException {
    FileUtils.copyDirectory(STORES.resolve("grid").toFile(), store.toFile());
    var operator = StudyReader.studyOf(PROBLEM).variants().get(0).operator();
    StoredPieces pieces =
        Store.open(store.toString(), List.of(OperatorIdentity.fingerprint(operator)))
            .get(0)
            .find(MapKind.ITI)
            .pieces();
    String name = StoreLayout.pivots(0);
    LevelPivots found = pieces.read(name, PieceCodec.PIVOTS);
    int[] rows = found.rows().get(0).clone();
    ArrayUtils.swap(rows, 0, 1);
    var foreign = new LevelPivots(List.of(rows), found.condition());
    pieces.present("").stream()
        .filter(piece -> piece.startsWith("factors-0-"))
        .forEach(pieces::delete);
    pieces.delete(name);
    pieces.write(name, PieceCodec.PIVOTS, foreign);

    repair();
    assertTrue(pieces.read(name, PieceCodec.PIVOTS).matches(foreign));

    pieces.delete(name);
    assertTrue(repair().warnings().toString().contains(name + " is missing"));
    assertFalse(pieces.read(name, PieceCodec.PIVOTS).matches(foreign));
  }
}
