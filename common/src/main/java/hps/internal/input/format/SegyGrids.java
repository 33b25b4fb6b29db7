package hps.internal.input.format;

import static hps.internal.input.format.SegyFields.BYTE_ORDER;
import static hps.internal.input.format.SegyFields.FORMAT;
import static hps.internal.input.format.SegyFields.HEADER_BYTES;
import static hps.internal.input.format.SegyFields.LONG_SAMPLES;
import static hps.internal.input.format.SegyFields.REVISION;
import static hps.internal.input.format.SegyFields.SAMPLES;
import static hps.internal.input.format.SegyFields.SAMPLES_IN_TRACE_HEADER;
import static hps.internal.input.format.SegyFields.TRACE_HEADER_BYTES;

import hps.error.BadInputException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Finds a grid in a SEG-Y file, revision 0 to 2: the last axis runs along the traces. */
final class SegyGrids {
  private static final int MAX_TEXT_RECORDS = 1000;

  // Positions in the file, from 0; those after TEXT_HEADERS came with revision 2.
  private static final int TEXT_HEADERS = 3504;
  private static final int EXTRA_TRACE_HEADERS = 3506;
  private static final int TRACES = 3512;
  private static final int FIRST_TRACE = 3520;
  private static final int TRAILERS = 3528;

  private static final Set<Integer> BYTE_ORDERS = Set.of(0, 0x01020304, 0x04030201, 0x02010403);

  private static final Map<Integer, SampleType> TYPES =
      Map.ofEntries(
          Map.entry(1, SampleType.IBM32),
          Map.entry(2, SampleType.INT32),
          Map.entry(3, SampleType.INT16),
          Map.entry(5, SampleType.FLOAT32),
          Map.entry(6, SampleType.FLOAT64),
          Map.entry(7, SampleType.INT24),
          Map.entry(8, SampleType.INT8),
          Map.entry(9, SampleType.INT64),
          Map.entry(10, SampleType.UINT32),
          Map.entry(11, SampleType.UINT16),
          Map.entry(12, SampleType.UINT64),
          Map.entry(15, SampleType.UINT24),
          Map.entry(16, SampleType.UINT8));

  private final InputFile file;
  private final ByteBuffer header;

  SegyGrids(InputFile file) {
    this.file = file;
    this.header = file.bytes(0, HEADER_BYTES);
    // A format code is below 256, so its zero byte shows the byte order.
    if (header.limit() == HEADER_BYTES && header.get(FORMAT) != 0) {
      header.order(ByteOrder.LITTLE_ENDIAN);
    }
  }

  static boolean looksLikeSegy(InputFile file) {
    SegyGrids segy = new SegyGrids(file);
    return file.size() > HEADER_BYTES
        && TYPES.containsKey(segy.unsigned(FORMAT))
        && segy.unsigned(SAMPLES) > 0;
  }

  static SampleLayout storage(InputFile file, GridSpec spec) {
    if (spec.xFastest()) {
      throw file.refuse(
          spec.dimension() == 2
              ? "is SEG-Y, where x always counts traces. Leave out the layout; v(y, x) in a formula turns a grid v."
              : "is SEG-Y, where z always runs along the traces. Leave out the layout; v(y, x, z) in a formula swaps x and y of a grid v.");
    }
    SampleLayout storage = new SegyGrids(file).traces();
    spec.requireByteOrder(storage.bigEndian(), file);
    if (spec.dimension() == 3) {
      return new SegyCube(file, storage).layout(spec);
    }
    if (spec.hasShape() && !spec.counts().equals(storage.shape())) {
      throw file.refuse(
          ("holds %s traces of %s samples, which does not fit %s. Correct the shape, or"
                  + " leave it out.")
              .formatted(storage.lines(), storage.lineLength(), spec.shape()));
    }
    return storage;
  }

  /** In microseconds, by the binary header; 0 if that does not say. */
  double sampleInterval() {
    return hasLongInterval()
        ? header.getDouble(SegyFields.LONG_INTERVAL)
        : unsigned(SegyFields.INTERVAL);
  }

  /** Whether revision 2's field overrides those of 16 bits. */
  boolean hasLongInterval() {
    return isRevision2() && header.getDouble(SegyFields.LONG_INTERVAL) > 0;
  }

  boolean isRevised() {
    return isRevision2() || unsigned(REVISION) == 0x0100 || unsigned(REVISION) == 0x0001;
  }

  SampleLayout traces() {
    SampleType type = type();
    int gap = TRACE_HEADER_BYTES * (1 + extraTraceHeaders());
    long start = firstTrace();
    if (file.size() - start <= gap) {
      throw noTrace(start);
    }
    int samples =
        isRevision2() && header.getInt(LONG_SAMPLES) > 0
            ? header.getInt(LONG_SAMPLES)
            : unsigned(SAMPLES);
    // Cropping tools often update only one of the two counts. The true one leads to the next trace.
    int inTrace = samplesOfTraceAt(start);
    long byTrace = gap + (long) inTrace * type.bytes();
    boolean nextTraceFound =
        samplesOfTraceAt(start + gap + (long) samples * type.bytes()) == inTrace;
    if (inTrace > 0
        && (samples == 0
            || (!nextTraceFound
                && bytesOfTraces(start, byTrace) % byTrace == 0
                && samplesOfTraceAt(start + byTrace) == inTrace))) {
      samples = inTrace;
    }
    if (samples == 0) {
      throw file.refuse(
          "does not say how many samples a trace has. Export it again with that header filled in.");
    }
    long traceBytes = gap + (long) samples * type.bytes();
    long bytes = bytesOfTraces(start, traceBytes);
    if (bytes <= gap) {
      throw noTrace(start);
    }
    long traces = bytes / traceBytes;
    if (bytes % traceBytes != 0 || traces > Integer.MAX_VALUE) {
      throw file.refuse(
          ("has %s bytes of traces, which is no multiple of the %s that a trace of %s"
                  + " samples takes. It was cut short, or its traces differ in length: copy it"
                  + " again, or export it with one length.")
              .formatted(bytes, traceBytes, samples));
    }
    for (long trace : new long[] {Math.min(1, traces - 1), traces / 2, traces - 1}) {
      int stated = samplesOfTraceAt(start + trace * traceBytes);
      if (inTrace == samples && stated != 0 && stated != samples) {
        throw file.refuse(
            "has traces of %s and of %s samples. Export it with one length."
                .formatted(samples, stated));
      }
    }
    if (isRevision2() && header.getLong(TRACES) > traces) {
      throw file.refuse(
          "holds %s traces, but its header says %s. It was cut short: copy it again."
              .formatted(traces, header.getLong(TRACES)));
    }
    return new SampleLayout(
        type,
        header.order() == ByteOrder.BIG_ENDIAN,
        start + gap,
        gap,
        SampleLayout.order(List.of((int) traces, samples), false));
  }

  private BadInputException noTrace(long start) {
    return file.refuse(
        "has %s bytes, and no trace after its %s bytes of headers. Copy or export it again."
            .formatted(file.size(), start));
  }

  /** Up to the trailer, whose count of records is -1 if the writer did not know it. */
  private long bytesOfTraces(long start, long traceBytes) {
    long all = file.size() - start;
    int records = isRevision2() ? header.getInt(TRAILERS) : 0;
    if (records > 0) {
      long bytes = all - (long) SegyText.BYTES * records;
      long firstCutOff = start + Math.max(0, bytes) / traceBytes * traceBytes;
      boolean missing = all % traceBytes == 0 && isTraceAt(firstCutOff, start);
      return missing && isTraceAt(file.size() - traceBytes, start) ? all : bytes;
    }
    long bytes = all;
    if (records == -1) {
      long counted = header.getLong(TRACES);
      if (counted > 0 && counted <= all / traceBytes) {
        return counted * traceBytes;
      }
      for (int k = 1; k <= MAX_TEXT_RECORDS; k++) {
        long before = all - (long) SegyText.BYTES * k;
        if (before > 0 && before % traceBytes == 0 && new SegyText(file, start + before).isText()) {
          bytes = before;
        }
      }
    }
    return bytes;
  }

  /** Whether a trace like the first lies there. */
  private boolean isTraceAt(long position, long start) {
    SegyText record = new SegyText(file, position);
    return samplesOfTraceAt(position) == samplesOfTraceAt(start)
        && !record.isText()
        && !record.isBlank();
  }

  private SampleType type() {
    if (file.size() < HEADER_BYTES) {
      throw file.refuse(
          FileSignatures.explain(file)
              .orElse(
                  ("has %s bytes, fewer than the %s of a SEG-Y header. Copy it again, or"
                          + " give its true format.")
                      .formatted(file.size(), HEADER_BYTES)));
    }
    SampleType type = TYPES.get(unsigned(FORMAT));
    if (type == null) {
      throw file.refuse(
          FileSignatures.explain(file)
              .orElse(
                  "is not SEG-Y, or has the unsupported sample format "
                      + unsigned(FORMAT)
                      + ". Export it with IEEE floats, or give its true format."));
    }
    return type;
  }

  private int extraTraceHeaders() {
    // Revision 2.0 has four bytes for the count, and 2.1 the first two.
    int count =
        !isRevision2()
            ? 0
            : unsigned(REVISION) == 0x0201 || unsigned(REVISION) == 0x0102
                ? unsigned(EXTRA_TRACE_HEADERS)
                : header.getInt(EXTRA_TRACE_HEADERS);
    if (count < 0 || count > 1000) {
      throw file.refuse(
          "claims "
              + count
              + " more headers for each trace. Its header is damaged: export it again.");
    }
    return count;
  }

  private long firstTrace() {
    if (isRevision2() && header.getLong(FIRST_TRACE) >= HEADER_BYTES) {
      return Math.min(header.getLong(FIRST_TRACE), file.size());
    }
    int count = header.getShort(TEXT_HEADERS);
    if (count == 0 || !mayHaveTextHeaders()) {
      return HEADER_BYTES;
    }
    long end = HEADER_BYTES + (long) SegyText.BYTES * count;
    if (count > 0 && end < file.size()) {
      return end;
    } else if (count == -1) {
      for (int k = 0; k < MAX_TEXT_RECORDS; k++) {
        long position = HEADER_BYTES + (long) k * SegyText.BYTES;
        if (new SegyText(file, position).endsHeaders()) {
          return position + SegyText.BYTES;
        }
      }
    }
    if (unsigned(REVISION) == 0) {
      return HEADER_BYTES;
    }
    throw file.refuse(
        "ends within the extended textual headers that it announces. Copy or export it again.");
  }

  /**
   * Revision 0 left the count free for any use, and the revision's own field too. Some writers of
   * revision 0 do add such headers, though, so what follows the binary header must decide.
   */
  private boolean mayHaveTextHeaders() {
    SegyText first = new SegyText(file, HEADER_BYTES);
    return first.isText()
        || first.isBlank()
        || (isRevised() && samplesOfTraceAt(HEADER_BYTES) != unsigned(SAMPLES));
  }

  /**
   * Little-endian writers differ on whether the two bytes of the revision are swapped. Stray values
   * in the mark of the byte order show that the revision is one too.
   */
  private boolean isRevision2() {
    int first = header.get(REVISION);
    int second = header.get(REVISION + 1);
    return BYTE_ORDERS.contains(header.getInt(BYTE_ORDER))
        && ((first == 2 && second < 2)
            || (header.order() == ByteOrder.LITTLE_ENDIAN && second == 2 && first < 2));
  }

  private int samplesOfTraceAt(long position) {
    ByteBuffer count = file.bytes(position + SAMPLES_IN_TRACE_HEADER, 2).order(header.order());
    return count.limit() < 2 ? 0 : count.getChar(0);
  }

  private int unsigned(int position) {
    return header.getChar(position);
  }
}
