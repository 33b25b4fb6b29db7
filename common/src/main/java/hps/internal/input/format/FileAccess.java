package hps.internal.input.format;

import java.io.IOException;
import java.io.Serializable;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Reads parts of input files, on the driver and in tasks, from whatever file system holds them. */
public interface FileAccess extends Serializable {
  /** An open file, for one thread. */
  interface Reader extends AutoCloseable {
    long size() throws IOException;

    /** Fills the rest of the buffer from the position, or throws {@link java.io.EOFException}. */
    void read(long position, ByteBuffer into) throws IOException;

    @Override
    void close() throws IOException;
  }

  /** The absolute location of a name, taken relative to the folder of another file, if given. */
  String resolve(@Nullable String besideFile, String name);

  /** Throws {@link java.io.FileNotFoundException} if there is no such file. */
  Reader open(String location) throws IOException;

  /** When the file last changed, in milliseconds, so that a cache can tell that it is stale. */
  long modified(String location) throws IOException;
}
