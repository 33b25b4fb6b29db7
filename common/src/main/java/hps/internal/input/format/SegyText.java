package hps.internal.input.format;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A record of a SEG-Y file where an extended textual header or a trailer may lie. */
final class SegyText {
  static final int BYTES = 3200;

  private static final int LINE = 80;
  private static final Pattern PADDED_LINE = Pattern.compile("[^\\x00-\\x08\\x0e-\\x1f]*+\\x00*+");

  private final byte[] bytes;

  SegyText(InputFile file, long position) {
    bytes = file.bytes(position, BYTES).array();
  }

  /** Whether it starts a stanza or holds lines of text. A trace has control bytes among others. */
  boolean isText() {
    return bytes.length == BYTES
        && bytes[0] != 0
        && readings().anyMatch(text -> text.startsWith("((") || hasOnlyLines(text));
  }

  /** Writers reserve records that they never fill. */
  boolean isBlank() {
    return readings().allMatch(text -> text.chars().allMatch(c -> c == 0));
  }

  boolean endsHeaders() {
    return readings()
        .anyMatch(text -> text.replace(" ", "").toLowerCase(Locale.ROOT).contains("endtext))"));
  }

  private static boolean hasOnlyLines(String text) {
    return Stream.iterate(0, at -> at < BYTES, at -> at + LINE)
        .allMatch(at -> PADDED_LINE.matcher(text).region(at, at + LINE).matches());
  }

  /** As ASCII and as EBCDIC. */
  private Stream<String> readings() {
    return Stream.of(StandardCharsets.ISO_8859_1, Charset.forName("IBM037"))
        .map(charset -> new String(bytes, charset));
  }
}
