package hps.internal.runtime.store;

import hps.error.BadInputException;
import hps.internal.numerics.encoding.DamagedPieceException;
import hps.internal.numerics.encoding.PieceInput;
import hps.internal.numerics.encoding.PieceInput.Decoder;
import hps.internal.numerics.encoding.PieceOutput;
import java.io.EOFException;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.nio.file.NoSuchFileException;
import java.util.HashSet;
import java.util.Set;
import java.util.UUID;
import org.apache.hadoop.fs.ChecksumException;
import org.jspecify.annotations.Nullable;

/**
 * The pieces of one build, for executors to write and read. A piece appears whole or not at all,
 * and an intact one is never replaced, so any number of tasks may write the same one.
 */
public final class StoredPieces implements Serializable {
  private static final long serialVersionUID = 1L;

  /** What only an unfinished build needs lies in this folder. */
  public static final String SCRATCH = "scratch";

  private static final String MAGIC = "hps-piece";
  private static final String COMPLETE = "complete.json";

  private final StoreFolder folder;
  private final String place;

  /** The manifest's checksum, which ties a piece to its operator, kind of map and layout. */
  private final String seal;

  StoredPieces(StoreFolder folder, String place, String seal) {
    this.folder = folder;
    this.place = place;
    this.seal = seal;
  }

  public String locate(String name) {
    return folder.locate(path(name));
  }

  private String path(String name) {
    return name.isEmpty() ? place : place + "/" + name;
  }

  <T> T read(String name, PieceCodec<T> codec) throws IOException {
    return read(name, codec.decoder());
  }

  <T> T read(String name, Decoder<T> decoder) throws IOException {
    try (InputStream file = folder.open(path(name))) {
      PieceInput in = new PieceInput(file, locate(name));
      if (!in.text().equals(MAGIC) || !in.text().equals(seal)) {
        throw in.damaged("belongs to another build");
      }
      String written = in.text();
      if (!written.equals(name)) {
        throw in.damaged("holds the piece " + written);
      }
      T value = decoder.read(in);
      in.finish();
      return value;
    } catch (FileNotFoundException | NoSuchFileException e) {
      refuseIfOutOfSight();
      throw new DamagedPieceException(locate(name), "is missing");
    } catch (ChecksumException | EOFException e) {
      throw new DamagedPieceException(locate(name), "fails its file system's checks");
    }
  }

  /** What is wrong with a piece, in words that name it; null if it is intact. */
  public @Nullable String fault(String name) throws IOException {
    try {
      read(name, in -> name);
      return null;
    } catch (DamagedPieceException e) {
      return e.getMessage();
    }
  }

  /** Writes a piece, unless an intact one is there by then. */
  <T> void write(String name, PieceCodec<T> codec, T value) throws IOException {
    refuseIfOutOfSight();
    String beside = name.startsWith(SCRATCH) ? name.substring(0, name.lastIndexOf('/')) : SCRATCH;
    String draft = path(beside + "/" + JsonFile.DRAFT + UUID.randomUUID());
    try {
      try (OutputStream file = folder.create(draft)) {
        PieceOutput out = new PieceOutput(file);
        out.text(MAGIC);
        out.text(seal);
        out.text(name);
        codec.encoder().write(out, value);
        out.finish();
      }
      if (!folder.publish(draft, path(name)) && fault(name) != null) {
        folder.delete(path(name));
        folder.publish(draft, path(name));
      }
    } catch (FileNotFoundException | NoSuchFileException e) {
      throw new DamagedPieceException(locate(name), "could not be written: " + e);
    } finally {
      folder.delete(draft);
    }
  }

  private void refuseIfOutOfSight() throws IOException {
    if (!folder.exists(Store.INDEX)) {
      throw new BadInputException(
          "an executor cannot see the store %s; it must stay on a file system that the driver and all executors share, such as hdfs:// or a network mount"
              .formatted(folder.locate("")));
    }
  }

  /** The names in one of the build's folders, with that folder before them. */
  public Set<String> present(String subfolder) {
    try {
      Set<String> names = new HashSet<>();
      for (String name : folder.list(path(subfolder))) {
        names.add(subfolder.isEmpty() ? name : subfolder + "/" + name);
      }
      return names;
    } catch (IOException e) {
      throw Store.unusable(folder, "read", e);
    }
  }

  /** Throws now what the first write would. */
  public void probe() throws IOException {
    String draft = path(JsonFile.DRAFT + UUID.randomUUID());
    folder.create(draft).close();
    folder.delete(draft);
  }

  public void delete(String name) {
    try {
      folder.delete(path(name));
    } catch (IOException e) {
      throw Store.unusable(folder, "written", e);
    }
  }

  /** Whether all pieces were once written, and their maps found trustworthy. */
  public boolean isComplete() {
    try {
      return folder.exists(path(COMPLETE));
    } catch (IOException e) {
      throw Store.unusable(folder, "read", e);
    }
  }

  public void markComplete() {
    delete(SCRATCH);
    JsonFile.offer(folder, path(COMPLETE), JsonFile.blank());
  }
}
