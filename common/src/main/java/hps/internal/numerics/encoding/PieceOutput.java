package hps.internal.numerics.encoding;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Collection;
import java.util.zip.CRC32C;

/**
 * Writes little-endian numbers in frames. Each frame ends with the checksum of all frames so far,
 * so that a reader never has to interpret a byte that it has not checked.
 */
public final class PieceOutput {
  static final int LARGEST_FRAME = 1 << 18;

  /** Writes one value. */
  public interface Encoder<T> {
    void write(PieceOutput out, T value) throws IOException;
  }

  private final OutputStream file;
  private final CRC32C checksum = new CRC32C();
  private final ByteBuffer frame =
      ByteBuffer.allocate(LARGEST_FRAME + 8).order(ByteOrder.LITTLE_ENDIAN).position(4);

  public PieceOutput(OutputStream file) {
    this.file = file;
  }

  public void tag(int tag) throws IOException {
    room(1).put((byte) tag);
  }

  public void int32(int value) throws IOException {
    room(4).putInt(value);
  }

  public void int64(long value) throws IOException {
    room(8).putLong(value);
  }

  public void real(double value) throws IOException {
    room(8).putDouble(value);
  }

  public void text(String value) throws IOException {
    byte[] bytes = value.getBytes(UTF_8);
    int32(bytes.length);
    room(bytes.length).put(bytes);
  }

  public void ints(int[] values) throws IOException {
    int32(values.length);
    for (int value : values) {
      int32(value);
    }
  }

  /** Without their count. */
  public void reals(double[] values) throws IOException {
    for (int done = 0; done < values.length; ) {
      room(8);
      int count = Math.min(values.length - done, (frame.remaining() - 4) / 8);
      frame.asDoubleBuffer().put(values, done, count);
      frame.position(frame.position() + 8 * count);
      done += count;
    }
  }

  public <T> void list(Collection<T> values, Encoder<T> each) throws IOException {
    int32(values.size());
    for (T value : values) {
      each.write(this, value);
    }
  }

  /** Writes what is left, and the empty frame that ends a piece. */
  public void finish() throws IOException {
    flush();
    flush();
  }

  private ByteBuffer room(int bytes) throws IOException {
    if (frame.remaining() < bytes + 4) {
      flush();
    }
    return frame;
  }

  private void flush() throws IOException {
    frame.putInt(0, frame.position() - 4);
    checksum.update(frame.array(), 0, frame.position());
    frame.putInt((int) checksum.getValue());
    file.write(frame.array(), 0, frame.position());
    frame.position(4);
  }
}
