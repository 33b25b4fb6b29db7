package hps.internal.output;

import hps.internal.field.Lattice;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Locale;

/** One component on the lattice as a NumPy array of shape (cases, nx, ny). */
final class NpyFile {
  private static final byte[] MAGIC_AND_VERSION = {(byte) 0x93, 'N', 'U', 'M', 'P', 'Y', 1, 0};

  /** A multiple of 64, as the format asks, with room for any shape. */
  private static final int HEADER_BYTES = 128;

  private NpyFile() {}

  static void write(Spool field, int component, Lattice lattice, OutputStream file)
      throws IOException {
    writeHeader(field, lattice, file);
    int stride = field.isComplex() ? 1 : 2;
    for (int caseNumber = 0; caseNumber < field.cases(); caseNumber++) {
      for (long first = 0; first < field.points(); first += field.capacity()) {
        int count = (int) Math.min(field.capacity(), field.points() - first);
        double[] values = field.read(caseNumber, component, first, count);
        byte[] bytes = new byte[values.length / stride * Double.BYTES];
        ByteBuffer buffer = Spool.littleEndian(bytes);
        for (int at = 0; at < values.length; at += stride) {
          buffer.putDouble(values[at]);
        }
        file.write(bytes);
      }
    }
  }

  private static void writeHeader(Spool field, Lattice lattice, OutputStream file)
      throws IOException {
    String description =
        String.format(
            Locale.ROOT,
            "{'descr': '%s', 'fortran_order': False, 'shape': (%d, %d, %d), }",
            field.isComplex() ? "<c16" : "<f8",
            field.cases(),
            lattice.nx(),
            lattice.ny());
    int length = HEADER_BYTES - MAGIC_AND_VERSION.length - Short.BYTES;
    String padded = description + " ".repeat(length - description.length() - 1) + "\n";
    file.write(MAGIC_AND_VERSION);
    file.write(new byte[] {(byte) length, 0});
    file.write(padded.getBytes(StandardCharsets.US_ASCII));
  }
}
