package hps.internal.input.format;

import java.io.EOFException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * One file in memory, under any name. Each has its own time, so that no two share a cache entry.
 */
public final class MemoryFile implements FileAccess {
  private static final long serialVersionUID = 1L;
  private static final AtomicLong CLOCK = new AtomicLong();

  private final byte[] bytes;
  private final long modified = CLOCK.incrementAndGet();

  public MemoryFile(byte[] bytes) {
    this.bytes = bytes;
  }

  MemoryFile(String text) {
    this(text.getBytes(StandardCharsets.UTF_8));
  }

  @Override
  public String resolve(@Nullable String besideFile, String name) {
    return name;
  }

  @Override
  public long modified(String location) {
    return modified;
  }

  @Override
  public Reader open(String location) {
    return new Reader() {
      @Override
      public long size() {
        return bytes.length;
      }

      @Override
      public void read(long position, ByteBuffer into) throws EOFException {
        if (position + into.remaining() > bytes.length) {
          throw new EOFException();
        }
        into.put(bytes, (int) position, into.remaining());
      }

      @Override
      public void close() {}
    };
  }
}
