package hps.internal.runtime.hadoop;

import hps.error.BadInputException;
import hps.internal.input.format.FileAccess;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.UnsupportedFileSystemException;

/** An open file of a Hadoop file system. The file systems are shared, so they stay open. */
record RemoteFile(FSDataInputStream stream, long size) implements FileAccess.Reader {

  static String beside(String file, String name) {
    try {
      Path path = path(file);
      // In three parts, so that a colon in the name is not taken for the end of a scheme.
      return new Path(path.isRoot() ? path : path.getParent(), new Path(null, null, name))
          .toString();
    } catch (IllegalArgumentException e) {
      throw new BadInputException(
          "'" + name + "' cannot name a file beside " + file + ". Correct the path.", e);
    }
  }

  static FileAccess.Reader open(String location, Configuration settings) throws IOException {
    Path path = path(location);
    FileSystem system = fileSystem(path, settings);
    FileStatus status = system.getFileStatus(path);
    if (status.isDirectory()) {
      throw new IOException("it is a folder, not a file");
    }
    return new RemoteFile(system.open(path), status.getLen());
  }

  static long modified(String location, Configuration settings) throws IOException {
    Path path = path(location);
    return fileSystem(path, settings).getFileStatus(path).getModificationTime();
  }

  @Override
  public void read(long position, ByteBuffer into) throws IOException {
    if (into.hasArray()) {
      stream.readFully(
          position, into.array(), into.arrayOffset() + into.position(), into.remaining());
      into.position(into.limit());
    } else {
      byte[] bytes = new byte[into.remaining()];
      stream.readFully(position, bytes);
      into.put(bytes);
    }
  }

  @Override
  public void close() throws IOException {
    stream.close();
  }

  private static Path path(String location) {
    try {
      return new Path(location);
    } catch (IllegalArgumentException e) {
      throw new BadInputException(
          "'" + location + "' is not a valid URI. Write scheme://host/path, or a plain local path.",
          e);
    }
  }

  private static FileSystem fileSystem(Path path, Configuration settings) throws IOException {
    try {
      return path.getFileSystem(settings);
    } catch (UnsupportedFileSystemException e) {
      throw noConnector(path, e);
    } catch (IllegalArgumentException e) {
      throw new IOException(e.getMessage(), e);
    } catch (RuntimeException e) {
      if (e.getCause() instanceof ClassNotFoundException) {
        throw noConnector(path, e);
      }
      throw e;
    }
  }

  private static IOException noConnector(Path path, Exception cause) {
    return new IOException(
        "no Hadoop connector for '"
            + path.toUri().getScheme()
            + "' is on the class path (add its jar, or check the spelling)",
        cause);
  }
}
