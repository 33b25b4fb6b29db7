package hps.internal.input.format;

import hps.error.BadInputException;
import hps.internal.input.formula.KeyLocation;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;

/** A file of any size, read once from its start, for formats that mix text with binary data. */
public final class SequentialInput {
  /** What {@link #peek} and {@link #next} give when no byte is left. */
  public static final int END = -1;

  private static final int BUFFER_BYTES = 1 << 16;
  private static final long MAX_WIDE_TEXT_BYTES = 1 << 28;
  private static final String UTF_8_MARK = "\357\273\277";

  private final InputFile file;
  private final FileAccess.Reader reader;
  private byte[] buffer = new byte[BUFFER_BYTES];
  private int cursor;
  private int limit;
  private long fetched;

  /** Work on the bytes of a file. */
  public interface Parsing<T> {
    T from(SequentialInput input) throws IOException;
  }

  private SequentialInput(InputFile file, FileAccess.Reader reader) {
    this.file = file;
    this.reader = reader;
    if (isWideText(file)) {
      String text = TextFiles.read(file, MAX_WIDE_TEXT_BYTES, "Save it as UTF-8 text.");
      buffer = text.getBytes(StandardCharsets.UTF_8);
      limit = buffer.length;
      fetched = file.size();
    } else if (file.startsWith(UTF_8_MARK)) {
      fetched = UTF_8_MARK.length();
    }
  }

  /** Parses a file. A byte-order mark is dropped, and UTF-16 or UTF-32 text arrives as UTF-8. */
  public static <T> T read(
      FileAccess access, String location, KeyLocation origin, Parsing<T> parsing) {
    InputFile file = InputFile.of(access, location, origin);
    return file.read(reader -> parsing.from(new SequentialInput(file, reader)));
  }

  /** The next byte, from 0 to 255, which stays unread. */
  public int peek() throws IOException {
    return cursor < limit || refill() ? buffer[cursor] & 0xff : END;
  }

  public int next() throws IOException {
    return cursor < limit || refill() ? buffer[cursor++] & 0xff : END;
  }

  /** A refusal that reads on from the file's name. */
  public BadInputException refuse(String predicate) {
    return file.refuse(predicate);
  }

  public BadInputException refuse(int line, String faultAndRemedy) {
    return file.refuse(line, faultAndRemedy);
  }

  private boolean refill() throws IOException {
    int count = (int) Math.min(buffer.length, file.size() - fetched);
    if (count == 0) {
      return false;
    }
    reader.read(fetched, ByteBuffer.wrap(buffer, 0, count));
    fetched += count;
    cursor = 0;
    limit = count;
    return true;
  }

  /** Whether the first character is a mark of UTF-16 or UTF-32, or is padded with a zero. */
  private static boolean isWideText(InputFile file) {
    byte[] start = file.bytes(0, 2).array();
    return file.startsWith("\377\376")
        || file.startsWith("\376\377")
        || (start.length == 2 && (start[0] == 0 || start[1] == 0));
  }
}
