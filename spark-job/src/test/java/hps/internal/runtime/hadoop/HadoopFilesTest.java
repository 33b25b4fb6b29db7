package hps.internal.runtime.hadoop;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import hps.error.BadInputException;
import hps.internal.input.format.FileAccess;
import hps.internal.input.format.PointFiles;
import hps.internal.input.formula.KeyLocation;
import hps.testing.TestSpark;
import java.io.IOException;
import java.net.URI;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.ServiceLoader;
import java.util.stream.Stream;
import org.apache.commons.lang3.SerializationUtils;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkEnv;
import org.apache.spark.api.java.JavaSparkContext;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HadoopFilesTest {
  /** Local files under a scheme that Hadoop knows only from the configuration. */
  public static final class MockFileSystem extends RawLocalFileSystem {
    @Override
    public URI getUri() {
      return URI.create("mock:///");
    }
  }

  /** The same under another scheme, which no other test leaves in Hadoop's cache. */
  public static final class DriverFileSystem extends RawLocalFileSystem {
    @Override
    public URI getUri() {
      return URI.create("driver:///");
    }
  }

  private final FileAccess files = new HadoopFiles();
  @TempDir Path folder;

  @Test
  void theServiceLoaderFindsIt() {
    assertInstanceOf(
        HadoopFiles.class, ServiceLoader.load(FileAccess.class).findFirst().orElseThrow());
  }

  @Test
  void namesResolveBesideTheirFile() {
    assertEquals(Path.of("a b.csv").toAbsolutePath().toString(), files.resolve(null, "a b.csv"));
    assertEquals("/data/12:30 5%.csv", files.resolve("/data/cases/p.yaml", "../12:30 5%.csv"));
    assertEquals("/data/v.npy", files.resolve("file:///data/p.yaml", "v.npy"));
    assertEquals("/data/v.npy", files.resolve("mock://store/p.yaml", "file:/data/v.npy"));
    assertEquals(
        "mock://store/data/a b:c.npy",
        files.resolve("mock://store/cases/p.yaml", "../data/a b:c.npy"));
    assertEquals("mock://store/v.npy", files.resolve("mock://store/cases/p.yaml", "/v.npy"));
    assertEquals("mock://store/v.npy", files.resolve("/data/p.yaml", "mock://store/v.npy"));
  }

  @Test
  void parentOfALinkedFolderIsThatOfItsTarget() throws IOException {
    Path target = Files.createDirectories(folder.resolve("real/cases")).toRealPath();
    Path link = Files.createSymbolicLink(folder.resolve("link"), target);
    assertEquals(
        target.resolveSibling("v.npy").toString(), files.resolve(link + "/p.yaml", "../v.npy"));
  }

  @Test
  void localFilesWithOddNamesAreReadWithoutHadoopOnTheClassPath() throws Exception {
    Path path = Files.writeString(folder.resolve("run 12:30 100%41.csv"), "1,2");
    URL[] ours =
        Stream.of(HadoopFiles.class, FileAccess.class)
            .map(type -> type.getProtectionDomain().getCodeSource().getLocation())
            .toArray(URL[]::new);
    try (URLClassLoader loader = new URLClassLoader(ours, ClassLoader.getPlatformClassLoader())) {
      Class<?> access = loader.loadClass(FileAccess.class.getName());
      Object isolated =
          loader.loadClass(HadoopFiles.class.getName()).getConstructor().newInstance();
      for (String location : List.of(path.toString(), path.toUri().toString(), "file://" + path)) {
        assertEquals(
            Files.getLastModifiedTime(path).toMillis(),
            access.getMethod("modified", String.class).invoke(isolated, location));
        assertEquals(
            2, PointFiles.read(files, location, 2, KeyLocation.NONE, warning -> {}).y()[0]);
      }
    }
  }

  @Test
  void otherSchemesAreReadThroughHadoopAsSystemPropertiesSay() throws IOException {
    Path path = Files.writeString(folder.resolve("a b.csv"), "1,2\n3,4\n");
    System.setProperty("spark.hadoop.fs.mock.impl", MockFileSystem.class.getName());
    try {
      assertArrayEquals(
          new double[] {2, 4},
          PointFiles.read(files, "mock://" + path, 2, KeyLocation.NONE, warning -> {}).y());
      assertRefused("mock://" + folder + "/none.csv", "there is no file");
      assertRefused("mock://" + folder, "folder");
      assertRefused("unknown:///a.csv", "no Hadoop connector for 'unknown'");
    } finally {
      System.clearProperty("spark.hadoop.fs.mock.impl");
    }
  }

  @Test
  void aRunningSparkSuppliesTheConfiguration() {
    SparkConf conf =
        new SparkConf()
            .setMaster("local[1]")
            .setAppName("files")
            .set("spark.ui.enabled", "false")
            .set("spark.driver.host", "127.0.0.1")
            .set("spark.driver.bindAddress", "127.0.0.1")
            .set("spark.hadoop.from.conf", "1");
    SparkEnv environment;
    try (JavaSparkContext spark = new JavaSparkContext(conf)) {
      environment = SparkEnv.get();
      spark.hadoopConfiguration().set("from.program", "2");
      assertEquals("1", HadoopFiles.configuration().get("from.conf"));
      assertEquals("2", HadoopFiles.configuration().get("from.program"));
    }
    // An executor has an environment but no context.
    SparkEnv.set(environment);
    try {
      assertEquals("1", HadoopFiles.configuration().get("from.conf"));
    } finally {
      SparkEnv.set(null);
    }
  }

  @Test
  void aCopySentToAnExecutorHasTheSettingsThatOnlyTheDriverKnew() throws IOException {
    String location = "driver://" + Files.writeString(folder.resolve("a.csv"), "1,2");
    byte[] sent;
    try {
      var onDriver = TestSpark.context().hadoopConfiguration();
      onDriver.set("fs.driver.impl", DriverFileSystem.class.getName());
      onDriver.set("fs.driver.impl.disable.cache", "true");
      files.open(location).close();
      sent = SerializationUtils.serialize(files);
    } finally {
      TestSpark.stopShared();
    }
    assertRefused(location, "no Hadoop connector for 'driver'");
    FileAccess received = SerializationUtils.deserialize(sent);
    assertEquals(2, PointFiles.read(received, location, 2, KeyLocation.NONE, warning -> {}).y()[0]);
    assertTrue(sent.length < 10_000, "Hadoop's defaults were sent too: " + sent.length);
  }

  @BeforeAll
  static void startWithoutSpark() {
    TestSpark.stopShared();
  }

  private void assertRefused(String location, String part) {
    String message =
        assertThrows(
                BadInputException.class,
                () -> PointFiles.read(files, location, 2, KeyLocation.NONE, warning -> {}))
            .getMessage();
    assertTrue(message.contains(part), message);
  }
}
