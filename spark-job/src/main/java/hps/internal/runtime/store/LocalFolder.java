package hps.internal.runtime.store;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.stream.Stream;

/** A folder on a disk. Hadoop's local file system has no rename that refuses to overwrite. */
record LocalFolder(String root) implements StoreFolder {

  private Path path(String name) {
    return Path.of(root, name);
  }

  @Override
  public String locate(String name) {
    return path(name).toString();
  }

  @Override
  public boolean exists(String name) {
    return Files.exists(path(name));
  }

  @Override
  public List<String> list(String name) throws IOException {
    try (Stream<Path> entries = Files.list(path(name))) {
      return entries.map(entry -> entry.getFileName().toString()).toList();
    } catch (NoSuchFileException absent) {
      return List.of();
    }
  }

  @Override
  public InputStream open(String name) throws IOException {
    return Files.newInputStream(path(name));
  }

  @Override
  public OutputStream create(String name) throws IOException {
    Path parent = path(name).getParent();
    if (!Files.isDirectory(parent)) {
      Files.createDirectories(parent);
    }
    return Files.newOutputStream(path(name));
  }

  @Override
  public boolean publish(String draft, String name) throws IOException {
    if (name.endsWith(".json")) {
      // A piece that a power cut damages can be built again, but these cannot.
      try (FileChannel file = FileChannel.open(path(draft), StandardOpenOption.WRITE)) {
        file.force(true);
      }
    }
    try {
      Files.createLink(path(name), path(draft));
      return true;
    } catch (FileAlreadyExistsException taken) {
      return false;
    } catch (FileSystemException | UnsupportedOperationException noHardLinks) {
      return move(draft, name);
    }
  }

  private boolean move(String draft, String name) throws IOException {
    try {
      Files.move(path(draft), path(name));
      return true;
    } catch (FileAlreadyExistsException taken) {
      return false;
    }
  }

  @Override
  public void delete(String name) throws IOException {
    if (Files.isDirectory(path(name), LinkOption.NOFOLLOW_LINKS)) {
      for (String entry : list(name)) {
        delete(name + "/" + entry);
      }
    }
    try {
      Files.deleteIfExists(path(name));
    } catch (DirectoryNotEmptyException inUse) {
      // Another build is writing there, and clears it when it ends.
    }
  }
}
