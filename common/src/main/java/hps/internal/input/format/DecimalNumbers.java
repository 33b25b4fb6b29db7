package hps.internal.input.format;

import java.util.OptionalDouble;
import java.util.regex.Pattern;

/** Decimal numbers as people and programs write them. */
public final class DecimalNumbers {
  private static final String MINUS_SIGNS = "\u2212\u2010\u2011\u2012\u2013\uFE63";
  private static final Pattern DECIMAL =
      Pattern.compile("[+-]?+(?:\\d++\\.?+\\d*+|\\.\\d++)(?:[eEdD][+-]?+\\d++)?+");

  private DecimalNumbers() {}

  /**
   * The finite number that the text spells with a decimal point, if it does. Spaces around it, a
   * typographic minus and Fortran's {@code 1.0D-3} are understood.
   */
  public static OptionalDouble parse(String text) {
    String plain = plain(text);
    if (!DECIMAL.matcher(plain).matches()) {
      return OptionalDouble.empty();
    }
    double value = Double.parseDouble(plain.replace('D', 'e').replace('d', 'e'));
    return Double.isFinite(value) ? OptionalDouble.of(value) : OptionalDouble.empty();
  }

  /** Stripped, with look-alikes of spaces, signs and digits replaced by ASCII. */
  static String plain(String text) {
    int ascii = 0;
    while (ascii < text.length() && text.charAt(ascii) < 0x80) {
      ascii++;
    }
    if (ascii == text.length()) {
      return text.strip();
    }
    StringBuilder plain = new StringBuilder(text.length());
    for (int k = 0; k < text.length(); k++) {
      char c = text.charAt(k);
      if (MINUS_SIGNS.indexOf(c) >= 0) {
        plain.append('-');
      } else if (Character.isSpaceChar(c)) {
        plain.append(' ');
      } else if (c >= 0xff01 && c <= 0xff5e) { // Full-width forms.
        plain.append((char) (c - 0xff01 + '!'));
      } else if (Character.getType(c) != Character.FORMAT) {
        plain.append(c);
      }
    }
    return plain.toString().strip();
  }
}
