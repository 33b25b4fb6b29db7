package hps.internal.input.gmsh;

import static hps.internal.input.format.SequentialInput.END;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import hps.error.BadInputException;
import hps.internal.input.format.DecimalNumbers;
import hps.internal.input.format.SequentialInput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.regex.Pattern;

/** The sections, words and numbers of an MSH file. Numbers are text until it turns out binary. */
final class MshScanner {
  private static final int LONGEST_WORD = 1024;
  private static final int LONGEST_QUOTATION = 40;
  private static final Charset WESTERN = Charset.forName("windows-1252");
  private static final Pattern NOT_FINITE = Pattern.compile("(?i)[+-]?(1\\.#|nan|inf).*");
  private static final String REMEDY = "Copy the file again, or export it again from Gmsh.";

  private final SequentialInput input;
  private final byte[] word = new byte[LONGEST_WORD];
  private int length;
  private int line = 1;
  private String section = "";
  private boolean binary;
  private boolean bigEndian;
  private int sizeBytes;

  MshScanner(SequentialInput input) {
    this.input = input;
  }

  boolean isBinary() {
    return binary;
  }

  /** Reads the integer 1 that gives the byte order, and takes later numbers as binary. */
  void startBinary(int bytesOfSize) throws IOException {
    binary = true;
    bigEndian = false;
    sizeBytes = bytesOfSize;
    int one = (int) bits(Integer.BYTES);
    bigEndian = one != 1;
    if (bigEndian && Integer.reverseBytes(one) != 1) {
      throw garbled("the mark of the byte order is wrong");
    }
  }

  boolean atSection() throws IOException {
    skipBlanks();
    return input.peek() == '$';
  }

  /** Enters the next section and gives its name, which is empty at the end of the file. */
  String nextSection() throws IOException {
    // Gmsh, too, passes over whatever stands between sections.
    while (!atSection()) {
      if (next() == END) {
        return "";
      }
    }
    section = word().substring(1);
    while (input.peek() != END && !isLineEnd(input.peek())) {
      next();
    }
    endLine();
    return section;
  }

  void endSection() throws IOException {
    if (!word().equals("$End" + section)) {
      throw unexpected("$End" + section);
    }
  }

  void skipSection() throws IOException {
    byte[] end = ("$End" + section).getBytes(ISO_8859_1);
    for (int matched = 0; matched < end.length; ) {
      int c = next();
      if (c == END) {
        throw truncated();
      }
      matched = c == (end[matched] & 0xff) ? matched + 1 : c == '$' ? 1 : 0;
    }
  }

  /** Passes the end of a line of text, and no more, since binary data may follow. */
  void endLine() throws IOException {
    while (isBlank(input.peek()) && !isLineEnd(input.peek())) {
      next();
    }
    if (!isLineEnd(input.peek()) && input.peek() != END) {
      word();
      throw unexpected("the end of the line");
    }
    if (next() == '\r' && input.peek() == '\n') {
      next();
    }
  }

  /** Ends a node or an element. In text, this finds a lost or a spare number where it is. */
  void endRecord() throws IOException {
    if (!binary) {
      endLine();
    }
  }

  /** What the format calls an int. */
  int integer() throws IOException {
    long value = binary ? (int) bits(Integer.BYTES) : textInteger();
    if (value != (int) value) {
      throw unexpected("a smaller number");
    }
    return (int) value;
  }

  /** A count or a tag: a size_t in format 4.1, and an int in 2.2. */
  long size() throws IOException {
    return notNegative(binary ? bits(sizeBytes) : textInteger());
  }

  /** A count that is a line of text even in a binary file. */
  long countLine() throws IOException {
    long count = notNegative(textInteger());
    endLine();
    return count;
  }

  long textInteger() throws IOException {
    readWord();
    int first = length > 1 && (word[0] == '-' || word[0] == '+') ? 1 : 0;
    long value = 0;
    for (int k = first; k < length; k++) {
      int digit = word[k] - '0';
      if (digit < 0 || digit > 9 || value > (Long.MAX_VALUE - digit) / 10) {
        throw unexpected("a whole number");
      }
      value = 10 * value + digit;
    }
    return word[0] == '-' ? -value : value;
  }

  /** A number, which may not be finite. */
  double real() throws IOException {
    if (binary) {
      return Double.longBitsToDouble(bits(Double.BYTES));
    }
    String text = word();
    try {
      // The plain parser is the quicker, but would also take Java's 1f and 0x1p3.
      return isPlainNumber()
          ? Double.parseDouble(text)
          : DecimalNumbers.parse(text).orElseThrow(NumberFormatException::new);
    } catch (NumberFormatException e) {
      if (NOT_FINITE.matcher(text).matches()) {
        return Double.NaN;
      }
      throw unexpected("a number");
    }
  }

  void skipReals(int count) throws IOException {
    for (int k = 0; k < count; k++) {
      real();
    }
  }

  String word() throws IOException {
    readWord();
    return new String(word, 0, length, ISO_8859_1);
  }

  /** The rest of the line, without its quotation marks. */
  String name() throws IOException {
    length = 0;
    while (input.peek() != END && !isLineEnd(input.peek())) {
      append(next());
    }
    String text;
    try {
      text = UTF_8.newDecoder().decode(ByteBuffer.wrap(word, 0, length)).toString().strip();
    } catch (CharacterCodingException e) {
      text = new String(word, 0, length, WESTERN).strip();
    }
    boolean quoted = text.length() > 1 && text.startsWith("\"") && text.endsWith("\"");
    return quoted ? text.substring(1, text.length() - 1) : text;
  }

  /** A refusal that reads on from the file's name. */
  BadInputException refuse(String predicate) {
    return input.refuse(predicate);
  }

  BadInputException garbled(String fault) {
    return binary
        ? input.refuse("is damaged in $%s: %s. %s".formatted(section, fault, REMEDY))
        : input.refuse(line, "$%s is damaged: %s. %s".formatted(section, fault, REMEDY));
  }

  private BadInputException unexpected(String wanted) throws IOException {
    if (input.peek() == END) {
      return truncated();
    }
    String found = new String(word, 0, Math.min(length, LONGEST_QUOTATION), ISO_8859_1);
    return garbled(
        "expected %s, but found '%s'".formatted(wanted, found.replaceAll("[^!-~]", "?")));
  }

  private BadInputException truncated() {
    return input.refuse(
        "is cut short or damaged: it ends before $End%s. %s".formatted(section, REMEDY));
  }

  private long notNegative(long value) {
    if (value < 0) {
      throw garbled("a count or a tag is " + value);
    }
    return value;
  }

  private long bits(int bytes) throws IOException {
    long value = 0;
    for (int k = 0; k < bytes; k++) {
      long c = input.next();
      if (c == END) {
        throw truncated();
      }
      value |= c << (Byte.SIZE * (bigEndian ? bytes - 1 - k : k));
    }
    return value;
  }

  private void readWord() throws IOException {
    skipBlanks();
    length = 0;
    for (int c = input.peek(); c != END && !isBlank(c); c = input.peek()) {
      append(input.next());
    }
    if (length == 0) {
      throw truncated();
    }
  }

  private void append(int c) {
    if (length == word.length) {
      throw garbled("a word is longer than " + LONGEST_WORD + " bytes");
    }
    word[length++] = (byte) c;
  }

  private boolean isPlainNumber() {
    for (int k = 0; k < length; k++) {
      if (word[k] < '+' || (word[k] > '9' && word[k] != 'e' && word[k] != 'E')) {
        return false;
      }
    }
    return true;
  }

  private void skipBlanks() throws IOException {
    while (isBlank(input.peek())) {
      next();
    }
  }

  private int next() throws IOException {
    int c = input.next();
    if (c == '\n' || (c == '\r' && !isLineEnd(input.peek()))) {
      line++;
    }
    return c;
  }

  private static boolean isBlank(int c) {
    return c == ' ' || c == '\t' || isLineEnd(c);
  }

  private static boolean isLineEnd(int c) {
    return c == '\n' || c == '\r';
  }
}
