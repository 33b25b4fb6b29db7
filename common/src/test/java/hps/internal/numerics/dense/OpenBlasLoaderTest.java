package hps.internal.numerics.dense;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.JarURLConnection;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** A process loads OpenBLAS once, so each test starts its own. */
@Tag("slow")
@EnabledOnOs(value = OS.LINUX, architectures = "amd64")
class OpenBlasLoaderTest {
  private static final String RECENT = "/hps/natives/recent/linux-x86_64/libopenblas.so.0";
  private static final String BASELINE = "/org/bytedeco/openblas/linux-x86_64/libopenblas.so.0";

  @TempDir Path folder;
  private Path home;
  private String classPath = System.getProperty("java.class.path");

  /** Checks a solve, and prints the library's description and the OpenBLAS files in memory. */
  static final class SolvingProcess {
    public static void main(String[] arguments) throws IOException {
      Stream.ofNullable(System.getenv("LOADED_FIRST")).forEach(System::load);
      try {
        Blas.load();
      } catch (UncheckedIOException first) {
        // As a second task would.
        Blas.load();
      }
      Blas.useThreads(2);
      int n = 300;
      Matrix a = new Matrix(n, n, true, new SplittableRandom(1).doubles(2L * n * n).toArray());
      assertEquals(0, Lu.factor(a.copy()).solve(a).minus(Matrix.identity(n)).maxAbs(), 1e-10);
      System.out.println(Blas.description());
      Files.readAllLines(Path.of("/proc/self/maps")).stream()
          .filter(mapping -> mapping.matches(".*/lib(open|hps_)blas.*"))
          .map(mapping -> mapping.substring(mapping.indexOf('/')))
          .distinct()
          .forEach(System.out::println);
    }
  }

  @BeforeEach
  void makeAHome() throws IOException {
    folder = folder.toRealPath();
    home = Files.createDirectory(folder.resolve("home"));
  }

  private List<String> run(int status, Map<String, String> variables) throws Exception {
    ProcessBuilder java =
        new ProcessBuilder(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-XX:TieredStopAtLevel=1",
            "--enable-native-access=ALL-UNNAMED",
            "-Duser.home=" + home,
            "-cp",
            classPath,
            SolvingProcess.class.getName());
    java.environment().remove(OpenBlasBuild.VARIABLE);
    java.environment().putAll(variables);
    Process process = java.directory(folder.toFile()).redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertEquals(status, process.waitFor(), output);
    return output.lines().toList();
  }

  private static void assertUsedAlone(String version, String description, List<String> output)
      throws IOException {
    assertEquals(List.of(description), output.subList(0, output.size() - 1));
    String library = Files.readString(Path.of(output.get(1)), StandardCharsets.ISO_8859_1);
    assertTrue(library.contains("OpenBLAS " + version), output.get(1));
    assertFalse(
        library.contains("libopenblas.so.0\0"), "the system's BLAS would take it for its own");
  }

  /** Stands for a machine that cannot load some of the bundled libraries. */
  private void spoil(String... libraries) throws Exception {
    var natives = (JarURLConnection) getClass().getResource(BASELINE).openConnection();
    Path jar = Files.copy(Path.of(natives.getJarFileURL().toURI()), folder.resolve("spoilt.jar"));
    try (FileSystem entries = FileSystems.newFileSystem(jar);
        InputStream whole = getClass().getResourceAsStream(BASELINE)) {
      byte[] forNoProcessor = whole.readNBytes(4096);
      // The ELF header's e_machine.
      forNoProcessor[18] = 0;
      for (String library : libraries) {
        Files.createDirectories(entries.getPath(library).getParent());
        Files.write(entries.getPath(library), forNoProcessor);
      }
    }
    classPath = jar + ":" + classPath;
  }

  @Test
  void aRecentGlibcGetsTheRecentBuild() throws Exception {
    assumeTrue(OpenBlasBuild.glibcDefines("GLIBC_2.34"));
    assertUsedAlone("0.3.31", "OpenBLAS (native, bundled)", run(0, Map.of()));
  }

  @Test
  void theBaselineBuildStandsInForOneThatDoesNotLoad() throws Exception {
    spoil(RECENT);
    assertUsedAlone("0.3.23", "OpenBLAS (native, bundled for glibc 2.28)", run(0, Map.of()));
  }

  @Test
  void theSystemsBuildStandsInForBoth() throws Exception {
    Path system = Files.createDirectory(folder.resolve("lib")).resolve("libopenblas.so.0");
    try (InputStream library = getClass().getResourceAsStream(BASELINE)) {
      Files.copy(library, system);
    }
    spoil(RECENT, BASELINE);
    List<String> output = run(0, Map.of("LD_LIBRARY_PATH", system.getParent().toString()));
    assertEquals(List.of("OpenBLAS (native, system: " + system + ")", system.toString()), output);
  }

  @Test
  void anotherLibraryByTheNameOfOpenBlasIsNotCalled() throws Exception {
    // Like Debian's, which Breeze loads, it has no LAPACKE.
    Path other = folder.resolve("other.so");
    try (InputStream in =
        getClass().getResourceAsStream(BASELINE.replace("openblas.so", "quadmath.so"))) {
      String bytes = new String(in.readAllBytes(), StandardCharsets.ISO_8859_1);
      Files.writeString(
          other,
          bytes.replace("libquadmath.so.0", "libopenblas.so.0"),
          StandardCharsets.ISO_8859_1);
    }
    assertUsedAlone(
        "0.3.23",
        "OpenBLAS (native, bundled for glibc 2.28)",
        run(0, Map.of("LOADED_FIRST", other.toString(), OpenBlasBuild.VARIABLE, "baseline")));
  }

  @Test
  void aNamedBuildThatDoesNotLoadIsExplainedToEveryCaller() throws Exception {
    spoil(BASELINE);
    String first = run(1, Map.of(OpenBlasBuild.VARIABLE, "baseline")).get(0);
    assertTrue(first.contains("cannot load OpenBLAS (baseline: "), first);
  }

  @Test
  void withoutAHomeTheTasksScratchFolderIsUsedAndLeftEmpty() throws Exception {
    Path scratch = Files.createDirectory(folder.resolve("scratch"));
    home = Path.of("?");
    List<String> output = run(0, Map.of("LOCAL_DIRS", scratch.toString()));
    assertTrue(Path.of(output.get(1)).startsWith(scratch), output.toString());
    try (Stream<Path> left = Files.list(scratch)) {
      assertEquals(List.of(), left.toList());
    }
    assertFalse(Files.exists(folder.resolve("?")));
  }
}
