package hps.internal.input.formula;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;

/** Guesses what a misspelt word was meant to be. */
public final class Spelling {
  private static final int LONGEST_WORD = 64;

  private Spelling() {}

  /** A question to append to a message, such as " (did you mean 'order'?)", or nothing. */
  public static String suggestion(String word, Collection<String> known) {
    if (word.length() > LONGEST_WORD) {
      return "";
    }
    return known.stream()
        .filter(name -> name.length() <= LONGEST_WORD)
        .filter(
            name ->
                distance(word, name) <= (word.length() + 1) / 3
                    || (word.length() >= 3 && name.startsWith(word)))
        .min(Comparator.<String>comparingInt(name -> distance(word, name)).thenComparing(s -> s))
        .map(name -> " (did you mean '" + name + "'?)")
        .orElse("");
  }

  /** The edits between two words, ignoring case; swapping neighbours is one edit. */
  private static int distance(String first, String second) {
    String a = first.toLowerCase(Locale.ROOT);
    String b = second.toLowerCase(Locale.ROOT);
    int[][] edits = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          edits[i][j] = i + j;
          continue;
        }
        int replaced = edits[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        edits[i][j] = Math.min(replaced, Math.min(edits[i - 1][j], edits[i][j - 1]) + 1);
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          edits[i][j] = Math.min(edits[i][j], edits[i - 2][j - 2] + 1);
        }
      }
    }
    return edits[a.length()][b.length()];
  }
}
