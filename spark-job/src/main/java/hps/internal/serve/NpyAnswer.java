package hps.internal.serve;

import hps.internal.field.Lattice;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Objects;

/**
 * Writes an answer as a NumPy array of shape (cases, points) or (cases, nx, ny). With a gradient, a
 * first axis of three holds the field, d/dx and d/dy.
 */
final class NpyAnswer {
  static final String TYPE = "application/x-npy";

  private static final byte[] MAGIC_AND_VERSION = {(byte) 0x93, 'N', 'U', 'M', 'P', 'Y', 1, 0};

  /** A multiple of 64, as the format asks, with room for any shape. */
  private static final int HEADER_BYTES = 128;

  private NpyAnswer() {}

  static void write(Answer answer, OutputStream out) throws IOException {
    Samples samples = Objects.requireNonNullElse(answer.points(), answer.grid());
    boolean complex = answer.query().complex();
    ByteBuffer buffer = ByteBuffer.allocate(1 << 16).order(ByteOrder.LITTLE_ENDIAN);
    putHeader(answer.query(), buffer);
    for (int component = 0; component < samples.re().length; component++) {
      for (int k = 0; k < answer.query().cases(); k++) {
        double[] re = samples.re()[component][k];
        for (int point = 0; point < re.length; point++) {
          if (!buffer.hasRemaining()) {
            out.write(buffer.array());
            buffer.clear();
          }
          buffer.putDouble(re[point]);
          if (complex) {
            buffer.putDouble(samples.im()[component][k][point]);
          }
        }
      }
    }
    out.write(buffer.array(), 0, buffer.position());
  }

  private static void putHeader(Query query, ByteBuffer buffer) {
    Lattice lattice = query.lattice();
    String description =
        "{'descr': '%s', 'fortran_order': False, 'shape': (%s%s, %s), }"
            .formatted(
                query.complex() ? "<c16" : "<f8",
                query.gradient() ? "3, " : "",
                query.cases(),
                lattice == null ? query.points().size() : lattice.nx() + ", " + lattice.ny());
    int length = HEADER_BYTES - MAGIC_AND_VERSION.length - Short.BYTES;
    String padded = description + " ".repeat(length - description.length() - 1) + "\n";
    buffer.put(MAGIC_AND_VERSION).putShort((short) length);
    buffer.put(padded.getBytes(StandardCharsets.US_ASCII));
  }
}
