package hps.internal.input.format;

import hps.internal.input.shape.PointList;
import hps.internal.input.shape.Vec;
import hps.internal.numerics.dense.Matrix;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;

/**
 * Writes shot gathers as big-endian SEG-Y with IEEE floats, and with positions where {@link
 * SegyTraces} reads them. It is of revision 1 unless the sampling needs revision 2.
 */
public final class SegyWriter {
  private static final int IEEE_FLOAT = 5;
  private static final int LINES = 40;
  private static final int COLUMNS = 80;

  /** The standard's scalars go no further either way. */
  private static final int MOST_DECIMALS = 4;

  private final OutputStream out;
  private final PointList receivers;
  private final int samples;
  private final short microseconds;
  private final int decimals;
  private int gathers;

  /**
   * Writes the file's headers.
   *
   * @param reach the largest magnitude of any coordinate
   * @param notes a few lines for the textual header
   */
  public SegyWriter(
      OutputStream out,
      PointList receivers,
      double reach,
      int samples,
      double interval,
      List<String> notes)
      throws IOException {
    this.out = out;
    this.receivers = receivers;
    this.samples = samples;
    decimals = decimals(reach);
    double exact = interval * 1e6;
    boolean whole = Math.abs(exact - Math.rint(exact)) < 1e-9 * exact;
    boolean revision1 = whole && exact < Short.MAX_VALUE && samples <= Short.MAX_VALUE;
    microseconds = exact < 0xffff ? (short) Math.round(exact) : 0;
    ByteBuffer header = ByteBuffer.allocate(SegyFields.HEADER_BYTES).put(text(notes, revision1));
    header.putShort(
        SegyFields.TRACES_IN_GATHER,
        receivers.size() > Short.MAX_VALUE ? 0 : (short) receivers.size());
    header
        .putShort(SegyFields.INTERVAL, microseconds)
        .putShort(SegyFields.SAMPLES, (short) samples);
    header.putShort(SegyFields.FORMAT, (short) IEEE_FLOAT).putShort(SegyFields.SORTING, (short) 1);
    header
        .put(SegyFields.REVISION, (byte) (revision1 ? 1 : 2))
        .putShort(SegyFields.FIXED_LENGTH, (short) 1);
    if (!revision1) {
      header.putInt(SegyFields.LONG_SAMPLES, samples).putDouble(SegyFields.LONG_INTERVAL, exact);
      header.putInt(SegyFields.BYTE_ORDER, 0x01020304);
    }
    out.write(header.array());
  }

  /** As many as fit in a header's integers. */
  private static int decimals(double reach) {
    double fitting = Math.floor(Math.log10(Integer.MAX_VALUE / reach));
    return (int) Math.max(-MOST_DECIMALS, Math.min(MOST_DECIMALS, fitting));
  }

  /** Whether the headers can hold coordinates up to this size to three digits. */
  public static boolean resolves(double reach) {
    double steps = reach * Math.pow(10, decimals(reach));
    return reach == 0 || (steps >= 1000 && steps <= Integer.MAX_VALUE);
  }

  private static byte[] text(List<String> notes, boolean revision1) {
    List<String> lines = new ArrayList<>(notes);
    lines.add("Source: X at byte 73, depth at 49. Receiver: X at 81, minus depth at 41.");
    lines.addAll(Collections.nCopies(LINES - 2 - lines.size(), ""));
    lines.addAll(List.of(revision1 ? "SEG Y REV1" : "SEG-Y_REV2.0", "END TEXTUAL HEADER"));
    StringBuilder text = new StringBuilder();
    for (int k = 0; k < LINES; k++) {
      text.append(String.format(Locale.ROOT, "C%2d %-76s", k + 1, lines.get(k)), 0, COLUMNS);
    }
    // Most readers expect EBCDIC, which a trimmed Java may lack. The standard allows both.
    return text.toString()
        .getBytes(
            Charset.isSupported("IBM037") ? Charset.forName("IBM037") : StandardCharsets.US_ASCII);
  }

  /** Appends a gather, with a column of samples for each receiver. */
  public void write(Vec source, Matrix traces) throws IOException {
    short scalar = (short) (decimals > 0 ? -Math.pow(10, decimals) : Math.pow(10, -decimals));
    ByteBuffer trace = ByteBuffer.allocate(SegyFields.TRACE_HEADER_BYTES + Float.BYTES * samples);
    trace
        .putInt(SegyFields.FIELD_RECORD, gathers + 1)
        .putShort(SegyFields.TRACE_KIND, SegyFields.LIVE);
    trace
        .putShort(SegyFields.ELEVATION_SCALAR, scalar)
        .putShort(SegyFields.COORDINATE_SCALAR, scalar);
    trace
        .putInt(SegyFields.SOURCE_X, scaled(source.x()))
        .putInt(SegyFields.SOURCE_DEPTH, scaled(source.y()));
    trace.putShort(SegyFields.COORDINATE_UNITS, (short) 1);
    trace.putShort(SegyFields.SAMPLES_IN_TRACE_HEADER, (short) samples);
    trace.putShort(SegyFields.INTERVAL_IN_TRACE_HEADER, microseconds);
    for (int k = 0; k < receivers.size(); k++) {
      int number = gathers * receivers.size() + k + 1;
      trace.putInt(SegyFields.NUMBER_IN_LINE, number).putInt(SegyFields.NUMBER_IN_FILE, number);
      trace.putInt(SegyFields.NUMBER_IN_RECORD, k + 1);
      // No scalar applies to the offset.
      trace.putInt(SegyFields.OFFSET, (int) Math.rint(receivers.x()[k] - source.x()));
      trace.putInt(SegyFields.RECEIVER_X, scaled(receivers.x()[k]));
      trace.putInt(SegyFields.RECEIVER_ELEVATION, scaled(-receivers.y()[k]));
      for (int n = 0; n < samples; n++) {
        trace.putFloat(
            SegyFields.TRACE_HEADER_BYTES + Float.BYTES * n, (float) traces.re(n + k * samples));
      }
      out.write(trace.array());
    }
    gathers++;
  }

  private int scaled(double coordinate) {
    return (int) Math.rint(coordinate * Math.pow(10, decimals));
  }
}
