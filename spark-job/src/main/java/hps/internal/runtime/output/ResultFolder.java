package hps.internal.runtime.output;

import hps.error.BadInputException;
import hps.internal.runtime.hadoop.HadoopFiles;
import hps.internal.runtime.spark.Disk;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.FsStatus;
import org.apache.hadoop.fs.LocalFileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.util.ShutdownHookManager;
import org.jspecify.annotations.Nullable;

/**
 * A folder whose results are replaced all together or not at all.
 *
 * <p>A run writes into a hidden draft inside it. Publishing moves the earlier results into the
 * draft, their report first, and then the new ones out, their report last. Only files that a report
 * lists are ever moved, so a user's own are safe whatever they are called.
 */
final class ResultFolder implements Closeable {
  private static final String DRAFT = ".hps-draft-";
  private static final String LASTING = ".hps-sweep";
  private static final String FRESH = "new";
  private static final String EARLIER = "old";

  /** After Spark has stopped writing, and before Hadoop closes the file system. */
  private static final int CLEANUP_PRIORITY = FileSystem.SHUTDOWN_HOOK_PRIORITY + 1;

  private final FileSystem files;
  private final Path folder;
  private final Path draft;
  private final boolean existed;
  private final Runnable cleanup = this::discard;
  private boolean holdsEarlierResults;

  /** Refuses a folder that cannot be written to, or where a user's file has one of the names. */
  ResultFolder(FileSystem fileSystem, Path location, List<String> names) throws IOException {
    // The raw file system leaves no checksum files about.
    files = fileSystem instanceof LocalFileSystem local ? local.getRaw() : fileSystem;
    folder = files.makeQualified(location);
    draft = new Path(folder, DRAFT + UUID.randomUUID());
    existed = files.exists(folder);
    if (existed && !files.getFileStatus(folder).isDirectory()) {
      throw new IOException("it is a file");
    }
    requireRoomFor(names, earlierResults());
    files.create(token(), false).close();
    ShutdownHookManager.get().addShutdownHook(cleanup, CLEANUP_PRIORITY);
  }

  /** The folder at an absolute local path or a Hadoop URI; refuses one that cannot be used. */
  static ResultFolder at(String location, List<String> names) {
    Path path;
    FileSystem fileSystem;
    try {
      // Left to itself, Hadoop would look for a plain path on the cluster's default file system.
      File local = new File(location);
      path = local.isAbsolute() ? new Path(local.toURI()) : new Path(location);
      fileSystem = path.getFileSystem(HadoopFiles.configuration());
    } catch (IOException | RuntimeException e) {
      throw unusable(location, e, "check the URI, and that its connector is on the class path");
    }
    try {
      return new ResultFolder(fileSystem, path, names);
    } catch (IOException | IllegalArgumentException e) {
      throw unusable(location, e, "name a folder that you may write to or create");
    }
  }

  private static BadInputException unusable(String location, Exception cause, String remedy) {
    return new BadInputException(
        "--out: cannot write to " + location + " (" + cause.getMessage() + "); " + remedy, cause);
  }

  /** Null if the folder is not on this machine. */
  @Nullable Disk disk() {
    return files instanceof RawLocalFileSystem local ? new Disk(local.pathToFile(folder)) : null;
  }

  /** The bytes that may still be written; no limit if the file system does not tell. */
  long free() {
    Disk local = disk();
    if (local != null) {
      return local.free();
    }
    try {
      FsStatus status = files.getStatus(draft);
      return status.getCapacity() > 0 ? status.getRemaining() : Long.MAX_VALUE;
    } catch (IOException | UnsupportedOperationException unknown) {
      return Long.MAX_VALUE;
    }
  }

  FileSystem files() {
    return files;
  }

  /** Where a result is until it is published. */
  Path pathOf(String name) {
    return new Path(new Path(draft, FRESH), name);
  }

  OutputStream create(String name) throws IOException {
    return new BufferedOutputStream(files.create(pathOf(name)), 1 << 16);
  }

  /** A place for a file that is never published. */
  Path scratch(String name) {
    return new Path(draft, name);
  }

  /** A place that outlasts a run which does not publish. */
  Path lasting() {
    return new Path(folder, LASTING);
  }

  /** Replaces the earlier results with the named ones, of which the report must be the last. */
  synchronized void publish(List<String> names) throws IOException {
    if (!files.exists(token())) {
      throw new IOException(
          "another run has written to " + folder + " meanwhile; give each run its own --out");
    }
    Set<String> earlier = earlierResults();
    requireRoomFor(names, earlier);
    Path aside = new Path(draft, EARLIER);
    files.mkdirs(aside);
    List<Move> moves = new ArrayList<>();
    for (String name : earlier) {
      if (files.exists(new Path(folder, name))) {
        moves.add(new Move(new Path(folder, name), new Path(aside, name)));
      }
    }
    names.forEach(name -> moves.add(new Move(pathOf(name), new Path(folder, name))));
    makeAllOrNone(moves);
    files.delete(lasting(), true);
    for (FileStatus abandoned : drafts()) {
      files.delete(abandoned.getPath(), true);
    }
  }

  private record Move(Path from, Path to) {}

  private void makeAllOrNone(List<Move> moves) throws IOException {
    Deque<Move> undo = new ArrayDeque<>();
    holdsEarlierResults = true;
    try {
      for (Move move : moves) {
        make(move);
        undo.push(new Move(move.to, move.from));
      }
    } catch (IOException e) {
      for (Move move : undo) {
        make(move);
      }
      holdsEarlierResults = false;
      throw e;
    }
    holdsEarlierResults = false;
  }

  private void make(Move move) throws IOException {
    if (!files.rename(move.from, move.to)) {
      throw new IOException("cannot move " + move.from + " to " + move.to);
    }
  }

  private void requireRoomFor(List<String> names, Set<String> earlier) throws IOException {
    for (String name : names) {
      if (!earlier.contains(name) && files.exists(new Path(folder, name))) {
        throw new BadInputException(
            "--out: the results would replace "
                + new Path(folder, name)
                + ", which no report.json of an earlier run lists; move it, or choose another"
                + " folder");
      }
    }
  }

  /** The report first. A run that was killed while publishing left its reports in its draft. */
  private Set<String> earlierResults() throws IOException {
    List<Path> places = new ArrayList<>(List.of(folder));
    for (FileStatus other : drafts()) {
      if (files.exists(new Path(other.getPath(), EARLIER))) {
        places.add(new Path(other.getPath(), EARLIER));
        places.add(new Path(other.getPath(), FRESH));
      }
    }
    Set<String> names = new LinkedHashSet<>();
    for (Path place : places) {
      Path report = new Path(place, ReportFile.NAME);
      if (files.exists(report) && files.getFileStatus(report).isFile()) {
        try (InputStream text = files.open(report)) {
          names.addAll(ReportFile.filesListedIn(text));
        }
      }
    }
    return names;
  }

  private FileStatus[] drafts() throws IOException {
    return files.exists(folder)
        ? files.listStatus(folder, path -> path.getName().startsWith(DRAFT))
        : new FileStatus[0];
  }

  /** Gone if another run has taken this draft for an abandoned one. */
  private Path token() {
    return scratch("token");
  }

  /** Leaves the folder as it was, unless the results were published. */
  @Override
  public void close() {
    discard();
    if (!ShutdownHookManager.get().isShutdownInProgress()) {
      ShutdownHookManager.get().removeShutdownHook(cleanup);
    }
  }

  private synchronized void discard() {
    try {
      if (!holdsEarlierResults) {
        files.delete(draft, true);
      }
      if (files.exists(lasting()) && files.listStatus(lasting()).length == 0) {
        files.delete(lasting(), false);
      }
      if (!existed && files.listStatus(folder).length == 0) {
        files.delete(folder, false);
      }
    } catch (IOException ignored) {
      // The next run that publishes here removes the draft.
    }
  }
}
