import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.HashSet;
import java.util.Set;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntryPredicate;
import org.apache.commons.compress.archivers.zip.ZipArchiveOutputStream;
import org.apache.commons.compress.archivers.zip.ZipFile;

/**
 * Joins the shaded jar and OpenBLAS. Entries are copied as they are, where the shade plugin would
 * spend half a minute on compressing the native libraries again.
 *
 * <p>Arguments: the shaded jar, the class path that holds OpenBLAS, and the jar to write.
 */
final class AddNatives {
  public static void main(String[] arguments) throws IOException {
    Path target = Path.of(arguments[2]);
    Path unfinished = Path.of(target + ".part");
    try (var jar = new ZipArchiveOutputStream(unfinished)) {
      copy(arguments[0], jar, entry -> true);
      Set<String> copied = new HashSet<>();
      for (String library : arguments[1].split(File.pathSeparator)) {
        if (library.contains("bytedeco") && library.endsWith(".jar")) {
          copy(library, jar, entry -> isNeededAtRunTime(entry) && copied.add(entry.getName()));
        }
      }
    }
    // A program that is running keeps the jar that it opened.
    Files.move(unfinished, target, StandardCopyOption.ATOMIC_MOVE);
  }

  private static boolean isNeededAtRunTime(ZipArchiveEntry entry) {
    String name = entry.getName();
    // JavaCPP reads its versions from Maven's files, and warns if they are missing.
    return (name.startsWith("org/bytedeco/") || name.endsWith("/pom.properties"))
        && !entry.isDirectory()
        && !name.contains("/include/")
        && !name.contains("/lib/")
        // What Windows's compiler left behind.
        && !name.matches(".*\\.(obj|lib|exp)");
  }

  private static void copy(String from, ZipArchiveOutputStream to, ZipArchiveEntryPredicate wanted)
      throws IOException {
    try (ZipFile source = ZipFile.builder().setFile(from).get()) {
      source.copyRawEntries(to, wanted);
    }
  }
}
