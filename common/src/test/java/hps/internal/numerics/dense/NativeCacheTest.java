package hps.internal.numerics.dense;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Mounting a folder noexec or read-only takes root, so .ci/platforms tests those. */
@EnabledOnOs(OS.LINUX)
class NativeCacheTest {
  @TempDir Path folder;

  @Test
  void theFirstLastingFolderThatCanBeMadeIsUsed() throws IOException {
    Path file = Files.createFile(folder.resolve("file"));
    Path cache = folder.resolve("home/cache");
    assertEquals(
        cache.resolve("name"), NativeCache.choose("name", List.of(file, cache), List.of(folder)));
  }

  @Test
  void aScratchFolderIsPrivate() throws IOException {
    Path chosen = NativeCache.choose("name", List.of(), List.of(folder.resolve("absent"), folder));
    assertEquals(folder, chosen.getParent());
    assertEquals("rwx------", PosixFilePermissions.toString(Files.getPosixFilePermissions(chosen)));
  }

  @Test
  void withoutAnyTheMessageNamesEachFolderAndTheRemedy() throws IOException {
    Path file = Files.createFile(folder.resolve("file"));
    Path absent = folder.resolve("absent");
    String message =
        assertThrows(
                IOException.class, () -> NativeCache.choose("name", List.of(file), List.of(absent)))
            .getMessage();
    for (Object part : List.of(file, absent, "-Dorg.bytedeco.javacpp.cachedir=")) {
      assertTrue(message.contains(part.toString()), message);
    }
  }
}
