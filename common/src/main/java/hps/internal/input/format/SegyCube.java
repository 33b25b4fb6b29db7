package hps.internal.input.format;

import hps.error.BadInputException;
import hps.internal.input.formula.Formula;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * Lays out the traces of a SEG-Y file as a cube: x rises with the inline number, and y with the
 * crossline number.
 */
final class SegyCube {
  /**
   * In a larger file, only the numbers at the ends of each line are checked. A missing trace shifts
   * those.
   */
  private static final long FULLY_CHECKED_BYTES = 256L << 20;

  private static final int WINDOW_BYTES = 1 << 20;

  private static final String IGNORE =
      "to take the traces in their order, with y faster than x, give shape and layout: z-fastest.";

  private record LineNumbers(long inline, long crossline) {
    long along(int axis) {
      return axis == 0 ? inline : crossline;
    }

    @Override
    public String toString() {
      return "inline " + inline + ", crossline " + crossline;
    }
  }

  private final InputFile file;
  private final SampleLayout traces;
  private final int count;
  private final long stride;

  /** From the layout of the file as a plain row of traces. */
  SegyCube(InputFile file, SampleLayout traces) {
    this.file = file;
    this.traces = traces;
    count = (int) traces.lines();
    stride = traces.gap() + (long) traces.lineLength() * traces.type().bytes();
  }

  SampleLayout layout(GridSpec spec) {
    boolean numbered =
        !(spec.hasShape() && spec.layout() != null)
            && file.read(reader -> isNumbered(new TraceHeaders(reader, false)));
    if (!numbered) {
      return byShape(spec);
    }
    SampleLayout cube = file.read(this::lattice).orElseThrow(() -> file.read(this::irregularity));
    if (spec.hasShape() && !spec.counts().equals(cube.shape())) {
      throw file.refuse(
          "holds %s, which does not fit %s. Correct the shape, or leave it out; or, %s"
              .formatted(describe(cube), spec.shape(), IGNORE));
    }
    return cube;
  }

  private static String describe(SampleLayout cube) {
    return "%s inlines, %s crosslines and %s samples"
        .formatted(cube.shape().get(0), cube.shape().get(1), cube.lineLength());
  }

  private boolean isNumbered(TraceHeaders headers) throws IOException {
    LineNumbers first = headers.of(0);
    return count == 1 || !first.equals(headers.of(1)) || !first.equals(headers.of(count - 1));
  }

  private SampleLayout byShape(GridSpec spec) {
    String holds = "holds %s traces of %s samples".formatted(count, traces.lineLength());
    if (!spec.hasShape()) {
      throw file.refuse(
          holds
              + ", without inline and crossline numbers in bytes 189 and 193. Give shape: [nx, ny, nz], with ny = 1 to repeat a section along y.");
    }
    long needed = (long) spec.count(0) * spec.count(1);
    if (needed != count || spec.count(2) != traces.lineLength()) {
      throw file.refuse(
          "%s, but %s needs %s of %s. Correct the shape%s."
              .formatted(
                  holds,
                  spec.shape(),
                  needed,
                  spec.count(2),
                  needed > count ? ", or fill in the missing traces" : ""));
    }
    return traces.withAxes(SampleLayout.order(spec.counts(), false));
  }

  /**
   * The layout, if the numbers step evenly through a full rectangle, in either sorting and
   * direction.
   */
  private Optional<SampleLayout> lattice(FileAccess.Reader reader) throws IOException {
    TraceHeaders probe = new TraceHeaders(reader, false);
    LineNumbers first = probe.of(0);
    LineNumbers second = probe.of(Math.min(1, count - 1));
    int slow = first.inline == second.inline ? 0 : 1;
    int fast = 1 - slow;
    int length = 1;
    for (int beyond = count; length < beyond; ) {
      int middle = (length + beyond) >>> 1;
      if (probe.of(middle).along(slow) == first.along(slow)) {
        length = middle + 1;
      } else {
        beyond = middle;
      }
    }
    long step = second.along(fast) - first.along(fast);
    long lineStep = length == count ? 0 : probe.of(length).along(slow) - first.along(slow);
    if (count % length != 0 || (count > 1 && (step == 0 || length == 1))) {
      return Optional.empty();
    }
    boolean all = file.size() <= FULLY_CHECKED_BYTES;
    TraceHeaders headers = new TraceHeaders(reader, all);
    for (int line = 0; line < count / length; line++) {
      for (int k = 0; k < length; k += all ? 1 : Math.max(1, length - 1)) {
        LineNumbers own = headers.of(line * length + k);
        if (own.along(slow) != first.along(slow) + line * lineStep
            || own.along(fast) != first.along(fast) + k * step) {
          return Optional.empty();
        }
      }
    }
    return Optional.of(
        traces.withAxes(
            List.of(
                new SampleLayout.FileAxis(slow, count / length, lineStep < 0),
                new SampleLayout.FileAxis(fast, length, step < 0),
                new SampleLayout.FileAxis(2, traces.lineLength(), false))));
  }

  /** Names the first trace that is repeated or missing. */
  private BadInputException irregularity(FileAccess.Reader reader) throws IOException {
    TraceHeaders headers = new TraceHeaders(reader, true);
    LineNumbers[] sorted = new LineNumbers[count];
    for (int trace = 0; trace < count; trace++) {
      sorted[trace] = headers.of(trace);
    }
    Arrays.sort(
        sorted,
        Comparator.comparingLong(LineNumbers::inline).thenComparingLong(LineNumbers::crossline));
    String otherwise = " If bytes 189 and 193 hold something else, then " + IGNORE;
    for (int k = 1; k < count; k++) {
      if (sorted[k].equals(sorted[k - 1])) {
        return file.refuse(
            "has more than one trace at "
                + sorted[k]
                + ". Export one trace for each place."
                + otherwise);
      }
    }
    NumberRange inlines = NumberRange.of(sorted, 0);
    NumberRange crosslines = NumberRange.of(sorted, 1);
    double places = (double) inlines.count * (double) crosslines.count;
    for (int k = 0; k <= count && k < places; k++) {
      LineNumbers expected =
          new LineNumbers(inlines.at(k / crosslines.count), crosslines.at(k % crosslines.count));
      if (k == count || !sorted[k].equals(expected)) {
        return file.refuse(
            "has no trace at %s. It holds %s of the %s traces of inlines %s and crosslines %s. Fill in the missing traces, or crop it to a full rectangle.%s"
                .formatted(expected, count, Formula.show(places), inlines, crosslines, otherwise));
      }
    }
    return file.refuse(
        "has traces that are sorted neither by inline nor by crossline. Sort them." + otherwise);
  }

  /** The coarsest even steps that include all of an axis's numbers. */
  private record NumberRange(long first, long step, long count) {
    static NumberRange of(LineNumbers[] all, int axis) {
      long[] numbers =
          Arrays.stream(all).mapToLong(own -> own.along(axis)).distinct().sorted().toArray();
      long step =
          Math.max(
              1,
              Arrays.stream(numbers)
                  .mapToObj(number -> BigInteger.valueOf(number - numbers[0]))
                  .reduce(BigInteger.ZERO, BigInteger::gcd)
                  .longValue());
      return new NumberRange(
          numbers[0], step, (numbers[numbers.length - 1] - numbers[0]) / step + 1);
    }

    long at(long index) {
      return first + index * step;
    }

    @Override
    public String toString() {
      return first + " to " + at(count - 1);
    }
  }

  /** Reads the numbers of single traces, or ahead through the file. */
  private final class TraceHeaders {
    private final FileAccess.Reader reader;
    private final ByteBuffer window;
    private long start;

    TraceHeaders(FileAccess.Reader reader, boolean ahead) {
      this.reader = reader;
      window =
          ByteBuffer.allocate(ahead ? WINDOW_BYTES : Long.BYTES)
              .order(traces.bigEndian() ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN)
              .limit(0);
    }

    LineNumbers of(int trace) throws IOException {
      long position = traces.offset() - traces.gap() + trace * stride + SegyFields.INLINE;
      if (position < start || position + Long.BYTES > start + window.limit()) {
        start = position;
        reader.read(
            position,
            window.clear().limit((int) Math.min(window.capacity(), file.size() - position)));
      }
      int at = (int) (position - start);
      return new LineNumbers(
          window.getInt(at), window.getInt(at + SegyFields.CROSSLINE - SegyFields.INLINE));
    }
  }
}
