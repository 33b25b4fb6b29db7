package hps.internal.numerics.dense;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

@EnabledOnOs(OS.LINUX)
class OpenBlasBuildTest {
  @Test
  void theCLibraryIsAskedForItsVersions() {
    assertTrue(OpenBlasBuild.glibcDefines("GLIBC_2.28"));
    assertFalse(OpenBlasBuild.glibcDefines("GLIBC_2.999"));
  }

  @Test
  void theSystemsBuildIsTheLastChoiceUnlessItIsNamed() throws IOException {
    List<OpenBlasBuild> builds = OpenBlasBuild.candidates(null);
    assertEquals(
        List.of(OpenBlasBuild.BASELINE, OpenBlasBuild.SYSTEM),
        builds.subList(builds.size() - 2, builds.size()));
    assertEquals(List.of(OpenBlasBuild.SYSTEM), OpenBlasBuild.candidates("system"));
  }

  @Test
  void anUnknownNameIsRefused() {
    IOException refusal = assertThrows(IOException.class, () -> OpenBlasBuild.candidates("mkl"));
    assertTrue(refusal.getMessage().contains("'mkl'"), refusal.getMessage());
  }
}
