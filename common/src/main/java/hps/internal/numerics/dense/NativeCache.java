package hps.internal.numerics.dense;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** Finds a folder into which JavaCPP can unpack native libraries, and from which they can run. */
final class NativeCache {
  private static final String PROPERTY = "org.bytedeco.javacpp.cachedir";

  /** The libraries take about this much. */
  private static final long BYTES = 100L << 20;

  private NativeCache() {}

  /** Must precede the first use of JavaCPP, which unpacks a library as its classes are loaded. */
  static void configure(String name) throws IOException {
    System.setProperty(PROPERTY, choose(name, lastingFolders(), scratchFolders()).toString());
  }

  private static List<Path> lastingFolders() {
    List<Path> folders = new ArrayList<>();
    Stream.of(PROPERTY, "org.bytedeco.javacpp.cacheDir")
        .map(System::getProperty)
        .filter(Objects::nonNull)
        .forEach(chosen -> folders.add(Path.of(chosen)));
    // The home of a user id with no name is "?".
    Path home = Path.of(System.getProperty("user.home"));
    if (home.isAbsolute() && Files.isDirectory(home)) {
      folders.add(home.resolve(".javacpp/cache"));
    }
    return folders;
  }

  /** Those that cluster managers give a task come first, as they are cleared if it is killed. */
  private static List<Path> scratchFolders() {
    return Stream.of(
            System.getenv("LOCAL_DIRS"),
            System.getenv("SPARK_EXECUTOR_DIRS"),
            System.getenv("SPARK_LOCAL_DIRS"),
            System.getProperty("spark.local.dir"),
            System.getProperty("java.io.tmpdir"),
            System.getProperty("user.dir"))
        .filter(Objects::nonNull)
        .flatMap(list -> Stream.of(list.split("[,:]")))
        .filter(folder -> !folder.isEmpty())
        .map(Path::of)
        .distinct()
        .toList();
  }

  /**
   * A named folder in the first lasting one that will do, or else a folder in a scratch one. Others
   * may write there, so that folder is new and private, and it is deleted when the process ends.
   */
  static Path choose(String name, List<Path> lasting, List<Path> scratch) throws IOException {
    List<String> faults = new ArrayList<>();
    for (Path parent : lasting) {
      try {
        Path folder = Files.createDirectories(parent.resolve(name));
        requireUsable(folder);
        return folder;
      } catch (IOException e) {
        faults.add(parent + " (" + reason(e) + ")");
      }
    }
    for (Path parent : scratch) {
      try {
        requireUsable(parent);
        Path folder = Files.createTempDirectory(parent, name);
        Runtime.getRuntime().addShutdownHook(new Thread(() -> delete(folder)));
        return folder;
      } catch (IOException e) {
        faults.add(parent + " (" + reason(e) + ")");
      }
    }
    throw new IOException(
        "no folder can hold OpenBLAS: tried %s. Name one that is writable and not mounted noexec with the Java option -D%s=FOLDER, in HPS_JAVA_OPTS or in spark.driver.extraJavaOptions and spark.executor.extraJavaOptions"
            .formatted(String.join(", ", faults), PROPERTY));
  }

  private static void requireUsable(Path folder) throws IOException {
    Path probe =
        Files.createTempFile(
            folder,
            ".probe",
            "",
            PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
    try {
      // The kernel's answer takes account of how the file system is mounted.
      if (!Files.isExecutable(probe)) {
        throw new IOException("mounted noexec");
      }
    } finally {
      Files.delete(probe);
    }
    if (folder.toFile().getTotalSpace() > 0 && folder.toFile().getUsableSpace() < BYTES) {
      throw new IOException("less than " + (BYTES >> 20) + " MB free");
    }
  }

  private static String reason(IOException e) {
    if (e instanceof FileSystemException fault) {
      return fault.getReason() != null
          ? fault.getReason()
          : e instanceof AccessDeniedException ? "not writable" : "not a folder";
    }
    return e.getMessage();
  }

  private static void delete(Path folder) {
    try (Stream<Path> entries = Files.walk(folder)) {
      entries.sorted(Comparator.reverseOrder()).forEach(entry -> entry.toFile().delete());
    } catch (IOException | UncheckedIOException ignored) {
      // Spark may have cleared its scratch folder first.
    }
  }
}
