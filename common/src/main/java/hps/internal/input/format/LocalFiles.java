package hps.internal.input.format;

import hps.error.BadInputException;
import java.io.EOFException;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import org.jspecify.annotations.Nullable;

/** The files of this machine. */
public record LocalFiles() implements FileAccess {
  @Override
  public String resolve(@Nullable String besideFile, String name) {
    Path path =
        name.startsWith("~/")
            ? path(System.getProperty("user.home") + name.substring(1))
            : path(name);
    if (besideFile != null) {
      path = path(besideFile).toAbsolutePath().resolveSibling(path);
    }
    return withoutDots(path.toAbsolutePath()).toString();
  }

  @Override
  public Reader open(String location) throws IOException {
    return new ChannelReader(FileChannel.open(regularFile(location)));
  }

  @Override
  public long modified(String location) throws IOException {
    return Files.getLastModifiedTime(regularFile(location)).toMillis();
  }

  /** Unlike {@link Path#normalize}, follows a link before going up from it, as the system does. */
  private static Path withoutDots(Path absolute) {
    Path result = absolute.getRoot();
    for (Path part : absolute) {
      if (part.toString().equals("..") && Files.isSymbolicLink(result)) {
        try {
          result = result.toRealPath();
        } catch (IOException brokenLink) {
          return absolute;
        }
      }
      result = result.resolve(part).normalize();
    }
    return result;
  }

  private static Path regularFile(String location) throws IOException {
    Path path = path(location);
    BasicFileAttributes attributes;
    try {
      attributes = Files.readAttributes(path, BasicFileAttributes.class);
    } catch (NoSuchFileException e) {
      throw new FileNotFoundException(location);
    }
    if (!attributes.isRegularFile()) {
      throw new IOException(
          attributes.isDirectory()
              ? "it is a folder, not a file"
              : "it is a pipe or a device, not a file");
    }
    return path;
  }

  private static Path path(String name) {
    try {
      return Path.of(name);
    } catch (InvalidPathException e) {
      throw new BadInputException(
          "'%s' cannot name a file here (%s). Rename it, or run in a UTF-8 locale."
              .formatted(name, e.getReason()),
          e);
    }
  }

  private record ChannelReader(FileChannel channel) implements Reader {
    @Override
    public long size() throws IOException {
      return channel.size();
    }

    @Override
    public void read(long position, ByteBuffer into) throws IOException {
      long next = position;
      while (into.hasRemaining()) {
        int count = channel.read(into, next);
        if (count < 0) {
          throw new EOFException("the file ends before byte " + next);
        }
        next += count;
      }
    }

    @Override
    public void close() throws IOException {
      channel.close();
    }
  }
}
