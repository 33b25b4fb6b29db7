package hps.internal.input.format;

import hps.error.BadInputException;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The files under one folder, and no others. It travels with a problem's grids, so executors check
 * each file again as they open it.
 *
 * @param folder an absolute path or a Hadoop URI that ends in a slash; null for no files at all
 */
public record ConfinedFiles(FileAccess files, @Nullable String folder) implements FileAccess {

  /** A local folder must exist. */
  public static ConfinedFiles at(FileAccess files, @Nullable String root) {
    if (root == null) {
      return new ConfinedFiles(files, null);
    } else if (root.isBlank()) {
      throw new BadInputException("--root is empty; name a folder, or . for this one");
    }
    // In the form that its files' locations will have.
    String inside = files.resolve(files.resolve(null, root) + "/problem", "x");
    String folder = inside.substring(0, inside.length() - 1);
    if (isLocal(folder) && !new File(folder).isDirectory()) {
      throw new BadInputException("--root " + root + " is not a folder; make it first");
    }
    return new ConfinedFiles(files, folder);
  }

  public static boolean isLocal(String resolved) {
    return new File(resolved).isAbsolute();
  }

  /** Problems arrive as text, so every name is relative to the root itself. */
  @Override
  public String resolve(@Nullable String besideFile, String name) {
    if (folder == null) {
      throw new BadInputException("this service has no files; start it with --root FOLDER");
    }
    return inside(files.resolve(folder + "problem", name));
  }

  @Override
  public Reader open(String location) throws IOException {
    return files.open(inside(location));
  }

  @Override
  public long modified(String location) throws IOException {
    return files.modified(inside(location));
  }

  private String inside(String location) {
    if (!contains(location)) {
      throw new BadInputException(
          "it leads outside the service's root; put the file under the root, and name it"
              + " relative to that");
    }
    return location;
  }

  private boolean contains(String location) {
    if (folder == null || List.of(location.split("[/\\\\]", -1)).contains("..")) {
      return false;
    }
    return isLocal(folder)
        ? Path.of(location).startsWith(folder) && holds(Path.of(location))
        : location.startsWith(folder);
  }

  /** Whether a local file, which need not exist, lies under the root once links are followed. */
  public boolean holds(Path file) {
    if (folder == null || !isLocal(folder)) {
      return false;
    }
    Path existing = file.toAbsolutePath();
    while (existing.getParent() != null && !Files.exists(existing, LinkOption.NOFOLLOW_LINKS)) {
      existing = existing.getParent();
    }
    try {
      return existing.toRealPath().startsWith(Path.of(folder).toRealPath());
    } catch (IOException brokenLink) {
      return false;
    }
  }
}
