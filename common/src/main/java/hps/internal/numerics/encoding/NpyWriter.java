package hps.internal.numerics.encoding;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.Collectors;

/** Writes a NumPy array of doubles or complex doubles, with its last index fastest. */
public final class NpyWriter {
  private static final byte[] MAGIC_AND_VERSION = {(byte) 0x93, 'N', 'U', 'M', 'P', 'Y', 1, 0};

  /** With the 10 bytes before it, a multiple of 64 as the format asks, and room for any shape. */
  private static final short HEADER_BYTES = 118;

  private final ByteBuffer buffer = ByteBuffer.allocate(1 << 16).order(ByteOrder.LITTLE_ENDIAN);
  private final OutputStream out;
  private final boolean complex;

  /** For an array of any number of axes. */
  public NpyWriter(OutputStream out, boolean complex, List<Integer> shape) {
    this.out = out;
    this.complex = complex;
    String header =
        "{'descr': '%s', 'fortran_order': False, 'shape': (%s), }"
            .formatted(
                complex ? "<c16" : "<f8",
                shape.stream()
                    .map(String::valueOf)
                    .collect(Collectors.joining(", ", "", shape.size() == 1 ? "," : "")));
    buffer.put(MAGIC_AND_VERSION).putShort(HEADER_BYTES);
    buffer.put(
        (header + " ".repeat(HEADER_BYTES - header.length() - 1) + "\n")
            .getBytes(StandardCharsets.US_ASCII));
  }

  /** A real array takes the real part. */
  public void put(double re, double im) throws IOException {
    if (!buffer.hasRemaining()) {
      flush();
    }
    buffer.putDouble(re);
    if (complex) {
      buffer.putDouble(im);
    }
  }

  public void flush() throws IOException {
    out.write(buffer.array(), 0, buffer.position());
    buffer.clear();
  }
}
