package hps.internal.numerics.encoding;

import static java.nio.charset.StandardCharsets.UTF_8;

import hps.error.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.CRC32C;

/** Reads what {@link PieceOutput} wrote, and checks each frame before it gives anything of it. */
public final class PieceInput {
  /** Reads one value. */
  public interface Decoder<T> {
    T read(PieceInput in) throws IOException;
  }

  private final InputStream file;
  private final String location;
  private final CRC32C checksum = new CRC32C();
  private final ByteBuffer frame =
      ByteBuffer.allocate(PieceOutput.LARGEST_FRAME + 8).order(ByteOrder.LITTLE_ENDIAN).limit(0);

  public PieceInput(InputStream file, String location) {
    this.file = file;
    this.location = location;
  }

  public int tag() throws IOException {
    return Byte.toUnsignedInt(data().get());
  }

  /** Reads a tag of which this release knows one value. */
  public void expect(int known) throws IOException {
    int tag = tag();
    if (tag != known) {
      throw unknown(tag);
    }
  }

  /** The piece is intact, so it must not be taken for damaged and replaced. */
  public BadInputException unknown(int tag) {
    return new BadInputException(
        "%s holds a kind of operator (tag %d) that only a later release of hps can read; use that release, or another folder for the store"
            .formatted(location, tag));
  }

  public int int32() throws IOException {
    return data().getInt();
  }

  public long int64() throws IOException {
    return data().getLong();
  }

  public double real() throws IOException {
    return data().getDouble();
  }

  public String text() throws IOException {
    byte[] bytes = new byte[int32()];
    data().get(bytes);
    return new String(bytes, UTF_8);
  }

  public int[] ints() throws IOException {
    int[] values = new int[int32()];
    for (int k = 0; k < values.length; k++) {
      values[k] = int32();
    }
    return values;
  }

  public void fill(double[] values) throws IOException {
    for (int done = 0; done < values.length; ) {
      int count = Math.min(values.length - done, data().remaining() / 8);
      if (count == 0) {
        throw damaged("has a number that crosses a frame");
      }
      frame.asDoubleBuffer().get(values, done, count);
      frame.position(frame.position() + 8 * count);
      done += count;
    }
  }

  public <T> List<T> list(Decoder<T> each) throws IOException {
    List<T> values = new ArrayList<>();
    for (int left = int32(); left > 0; left--) {
      values.add(each.read(this));
    }
    return values;
  }

  /** Checks the rest of the file. */
  public void finish() throws IOException {
    do {
      nextFrame();
    } while (frame.hasRemaining());
    if (file.read() >= 0) {
      throw damaged("has bytes after its end");
    }
  }

  public DamagedPieceException damaged(String fault) {
    return new DamagedPieceException(location, fault);
  }

  private ByteBuffer data() throws IOException {
    if (!frame.hasRemaining()) {
      nextFrame();
    }
    return frame;
  }

  private void nextFrame() throws IOException {
    frame.clear();
    take(0, 4);
    int length = frame.getInt(0);
    if (length < 0 || length > PieceOutput.LARGEST_FRAME) {
      throw damaged("fails its checksum");
    }
    take(4, length + 4);
    checksum.update(frame.array(), 0, 4 + length);
    if (frame.getInt(4 + length) != (int) checksum.getValue()) {
      throw damaged("fails its checksum");
    }
    frame.limit(4 + length).position(4);
  }

  private void take(int offset, int count) throws IOException {
    if (file.readNBytes(frame.array(), offset, count) < count) {
      throw damaged("is cut short");
    }
  }
}
