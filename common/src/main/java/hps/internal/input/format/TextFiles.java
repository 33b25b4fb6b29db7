package hps.internal.input.format;

import hps.error.BadInputException;
import hps.internal.input.formula.KeyLocation;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.function.Function;

/** Turns text files, however they were saved, into strings with plain line feeds. */
public final class TextFiles {
  private static final Charset UTF_32BE = Charset.forName("UTF-32BE");
  private static final Charset UTF_32LE = Charset.forName("UTF-32LE");
  private static final Charset WESTERN = Charset.forName("windows-1252");
  private static final String BYTE_ORDER_MARK = "\uFEFF";
  private static final String DOS_END_OF_FILE = "\032";
  private static final int SNIFFED_BYTES = 4096;

  private TextFiles() {}

  /** The text of a file, which is refused unread if it is larger than the limit. */
  public static String read(FileAccess access, String location, long maxBytes, KeyLocation origin) {
    return read(
        InputFile.of(access, location, origin), maxBytes, "Check that it is the right file.");
  }

  static String read(InputFile file, long maxBytes, String remedyIfLarge) {
    long limit = Math.min(maxBytes, Integer.MAX_VALUE - 8);
    if (file.size() > limit) {
      throw file.refuse(
          "has " + file.size() + " bytes, more than the limit of " + limit + ". " + remedyIfLarge);
    }
    return decode(file.bytes(0, (int) file.size()).array(), file::refuse);
  }

  /**
   * Decodes UTF-8, UTF-16 or UTF-32, with or without a mark. Anything else is taken as
   * Windows-1252: legacy code pages agree on ASCII, so a wrong guess cannot change a number.
   */
  public static String decode(byte[] bytes, KeyLocation origin) {
    return decode(bytes, predicate -> origin.refuse("the file " + predicate));
  }

  private static String decode(byte[] bytes, Function<String, BadInputException> refusal) {
    Optional<String> foreign = FileSignatures.explain(bytes);
    if (foreign.isPresent()) {
      throw refusal.apply(foreign.get());
    }
    Charset charset = unicodeForm(bytes);
    String text;
    try {
      text = charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException e) {
      if (!charset.equals(StandardCharsets.UTF_8)) {
        throw refusal.apply("is not text, or is damaged " + charset + ". Save it as UTF-8 text.");
      }
      int start =
          new String(bytes, 0, Math.min(3, bytes.length), StandardCharsets.UTF_8)
                  .equals(BYTE_ORDER_MARK)
              ? 3
              : 0;
      text = new String(bytes, start, bytes.length - start, WESTERN);
    }
    // Files that were joined have marks in the middle too.
    text =
        text.replace(BYTE_ORDER_MARK, "")
            .replace("\r\r\n", "\n")
            .replace("\r\n", "\n")
            .replace('\r', '\n');
    if (text.endsWith(DOS_END_OF_FILE)) {
      text = text.substring(0, text.length() - 1);
    }
    int line = 1;
    for (int k = 0; k < text.length(); k++) {
      char c = text.charAt(k);
      if (c == '\n') {
        line++;
      } else if (c < ' ' && c != '\t' && c != '\f') {
        throw refusal.apply(
            "is not text: line %s holds the control character %s. Save it as UTF-8 text."
                .formatted(line, (int) c));
      }
    }
    return text;
  }

  /** By the mark, or else by where the zero bytes of ASCII characters fall. */
  private static Charset unicodeForm(byte[] bytes) {
    int mark = bytes.length < 2 ? 0 : (bytes[0] & 0xff) << 8 | (bytes[1] & 0xff);
    int length = Math.min(bytes.length, SNIFFED_BYTES);
    int[] zeros = new int[4];
    for (int k = 0; k < length; k++) {
      zeros[k % 4] += bytes[k] == 0 ? 1 : 0;
    }
    int words = length / 4;
    if (words > 0 && zeros[3] >= words && 2 * zeros[2] > words) {
      return UTF_32LE;
    } else if (words > 0 && zeros[0] >= words && 2 * zeros[1] > words) {
      return UTF_32BE;
    } else if (mark == 0xfffe || (mark != 0xfeff && 2 * (zeros[1] + zeros[3]) > words)) {
      return StandardCharsets.UTF_16LE;
    } else if (mark == 0xfeff || 2 * (zeros[0] + zeros[2]) > words) {
      return StandardCharsets.UTF_16BE;
    }
    return StandardCharsets.UTF_8;
  }
}
