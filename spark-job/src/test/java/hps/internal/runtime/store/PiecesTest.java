package hps.internal.runtime.store;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import hps.error.BadInputException;
import hps.internal.discretization.leaf.Discretization;
import hps.internal.discretization.leaf.MeshLeaves;
import hps.internal.elimination.contract.LeafCodec;
import hps.internal.elimination.merge.Box;
import hps.internal.elimination.subtree.Retention;
import hps.internal.elimination.subtree.Subtree;
import hps.internal.elimination.subtree.SubtreeBuild;
import hps.internal.elimination.subtree.TreeNode;
import hps.internal.input.reader.StudyReader;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.encoding.DamagedPieceException;
import hps.internal.numerics.encoding.PieceOutput;
import hps.problem.Problem;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PiecesTest {
  private static final LeafCodec LEAVES = new MeshLeaves(null, null).codec();
  private static final PieceCodec<Box> BOX = PieceCodec.box(LEAVES);

  @TempDir private Path store;
  private StoreFolder folder;
  private StoredPieces pieces;

  @BeforeEach
  void beginStore() throws IOException {
    Files.writeString(store.resolve(Store.INDEX), "");
    folder = StoreFolder.at(store.toString());
    pieces = new StoredPieces(folder, "build", "seal");
  }

  private static Box box(int size) {
    return new Box(List.of(), Matrix.of(size, size, (i, j) -> Math.sin(i + 0.37 * j)));
  }

  @Test
  void aMatrixOfManyFramesComesBackToTheLastBit() throws IOException {
    pieces.write("a", BOX, box(400));
    assertArrayEquals(box(400).map().data(), pieces.read("a", BOX).map().data());
  }

  @Test
  void everyChangedByteAndEveryOtherLengthIsNoticed() throws IOException {
    pieces.write("a", BOX, box(3));
    Path file = store.resolve("build/a");
    byte[] good = Files.readAllBytes(file);
    for (int k = 0; k < good.length; k++) {
      byte[] changed = good.clone();
      changed[k] ^= 0x10;
      for (byte[] bad :
          List.of(changed, Arrays.copyOf(good, k), Arrays.copyOf(good, good.length + 1))) {
        Files.write(file, bad);
        assertThrows(DamagedPieceException.class, () -> pieces.read("a", BOX));
        assertTrue(pieces.fault("a").startsWith(file.toString()));
      }
    }
  }

  @Test
  void aPieceIsTiedToItsNameAndItsBuild() throws IOException {
    pieces.write("a", BOX, box(3));
    Files.copy(store.resolve("build/a"), store.resolve("build/b"));
    assertNull(pieces.fault("a"));
    assertNotNull(pieces.fault("b"));
    assertNotNull(new StoredPieces(folder, "build", "another seal").fault("a"));
  }

  @Test
  void ofManyWritersOneWinsForGood() throws IOException {
    Set<String> seen =
        IntStream.range(0, 16)
            .parallel()
            .mapToObj(
                k -> JsonFile.offer(folder, "race.json", JsonFile.blank().put("by", k)).checksum())
            .collect(Collectors.toSet());
    assertEquals(1, seen.size());
    pieces.write("a", BOX, box(3));
    pieces.write("a", BOX, box(4));
    assertEquals(3, pieces.read("a", BOX).map().rows());
    assertEquals(Set.of(), pieces.present(StoredPieces.SCRATCH));
  }

  @Test
  void aTagOfALaterReleaseIsRefusedButIsNoDamage() throws IOException {
    Files.createDirectory(store.resolve("build"));
    try (var file = Files.newOutputStream(store.resolve("build/a"))) {
      PieceOutput out = new PieceOutput(file);
      out.text("hps-piece");
      out.text("seal");
      out.text("a");
      out.tag(200);
      out.finish();
    }
    assertNull(pieces.fault("a"));
    var refusal = assertThrows(BadInputException.class, () -> pieces.read("a", PieceCodec.MERGE));
    assertTrue(refusal.getMessage().contains("later release"));
  }

  @Test
  void anExecutorThatCannotSeeTheStoreSaysSo() throws IOException {
    Files.delete(store.resolve(Store.INDEX));
    var refusal = assertThrows(BadInputException.class, () -> pieces.write("a", BOX, box(3)));
    assertTrue(refusal.getMessage().contains("cannot see the store"));
  }

  @Test
  void equalBoxesStillShareOneNode() throws IOException {
    Problem periodic =
        Problem.parse(
            """
            domain: {x: [0, 1], y: [0, 1]}
            mesh: {leaves: [8, 8], order: 6}
            equation: {c11: 1, c22: 1, c: 1}
            load: 1
            boundary: {all: periodic}
            """);
    Discretization d =
        Discretization.of(StudyReader.studyOf(periodic).variants().get(0).operator());
    Subtree built =
        new SubtreeBuild(MeshLeaves.of(d, 0), Retention.ALL, () -> {})
            .build(d.mesh().leavesIn(d.mesh().everywhere()))
            .subtree();
    pieces.write("a", PieceCodec.subtree(LEAVES), built);
    Subtree read = pieces.read("a", PieceCodec.subtree(LEAVES));
    assertEquals(built.leaves(), read.leaves());
    TreeNode.MergeNode root = (TreeNode.MergeNode) read.root();
    assertSame(root.a(), root.b());
  }
}
