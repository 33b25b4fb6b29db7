package hps.internal.runtime.serve;

import hps.internal.input.format.ConfinedFiles;
import hps.internal.input.format.TextFiles;
import hps.internal.input.formula.KeyLocation;
import hps.internal.runtime.hadoop.HadoopFiles;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.LocalFileSystem;
import org.apache.hadoop.fs.Path;
import org.eclipse.jetty.http.HttpStatus;

/**
 * What outlives the service, under its root: for a solver NAME, the store {@code stores/NAME}, its
 * problem {@code stores/NAME.yaml}, and {@code stores/NAME.open} while it should be back after a
 * restart.
 */
record ServiceStores(ConfinedFiles root) {
  private static final String FOLDER = "stores";
  private static final String PROBLEM = ".yaml";
  private static final String OPEN = ".open";

  String location(String name) {
    if (root.folder() == null) {
      throw new HttpFailure(
          HttpStatus.BAD_REQUEST_400, "this service has no stores; start it with --root FOLDER");
    }
    return root.resolve(null, FOLDER + "/" + name);
  }

  boolean has(String name) throws IOException {
    return root.folder() != null && exists(path(name + PROBLEM));
  }

  String problem(String name) throws IOException {
    if (!has(name)) {
      throw new HttpFailure(
          HttpStatus.NOT_FOUND_404,
          "there is no store '" + name + "' to open; send the problem as the request's body");
    }
    return TextFiles.read(root, location(name + PROBLEM), Integer.MAX_VALUE, KeyLocation.NONE);
  }

  void keepProblem(String name, String text) throws IOException {
    if (has(name) && problem(name).equals(text)) {
      return;
    }
    Path part = path(name + ".part");
    Path whole = path(name + PROBLEM);
    FileSystem system = system(whole);
    try (OutputStream out = system.create(part, true)) {
      out.write(text.getBytes(StandardCharsets.UTF_8));
    }
    // Only some file systems rename onto a file that exists.
    if (!system.rename(part, whole)
        && !(system.delete(whole, false) && system.rename(part, whole))) {
      throw new IOException("cannot write " + whole);
    }
  }

  void markOpen(String name) throws IOException {
    Path marker = path(name + OPEN);
    system(marker).create(marker, true).close();
  }

  void markClosed(String name) throws IOException {
    remove(name + OPEN);
  }

  void delete(String name) throws IOException {
    markClosed(name);
    remove(name);
    remove(name + PROBLEM);
  }

  /** Those that can be opened by name. */
  List<String> names() throws IOException {
    return endingIn(PROBLEM);
  }

  /** Those that were open when the service last ran. */
  List<String> open() throws IOException {
    return endingIn(OPEN);
  }

  private List<String> endingIn(String suffix) throws IOException {
    if (root.folder() == null || !exists(path(""))) {
      return List.of();
    }
    return Stream.of(system(path("")).listStatus(path("")))
        .map(FileStatus::getPath)
        .map(Path::getName)
        .filter(file -> file.endsWith(suffix))
        .map(file -> file.substring(0, file.length() - suffix.length()))
        .filter(SolverRegistry.NAME.asMatchPredicate())
        .sorted()
        .toList();
  }

  private void remove(String file) throws IOException {
    Path path = path(file);
    if (!system(path).delete(path, true) && exists(path)) {
      throw new IOException("cannot delete " + path);
    }
  }

  private Path path(String file) {
    String location = location(file);
    return ConfinedFiles.isLocal(location)
        ? new Path(new File(location).toURI())
        : new Path(location);
  }

  private static boolean exists(Path path) throws IOException {
    return system(path).exists(path);
  }

  /** Without checksum files, which would make a problem unreadable once someone has edited it. */
  private static FileSystem system(Path path) throws IOException {
    FileSystem system = path.getFileSystem(HadoopFiles.configuration());
    return system instanceof LocalFileSystem local ? local.getRaw() : system;
  }
}
