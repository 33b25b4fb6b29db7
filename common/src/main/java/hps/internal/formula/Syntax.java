package hps.internal.formula;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The words of the formula language. */
public final class Syntax {
  private static final int MAX_LENGTH = 1_000_000;
  private static final String NAME = "[\\p{L}_][\\p{L}0-9_]*+";
  private static final Pattern WHOLE_NAME = Pattern.compile(NAME);
  private static final Pattern TOKEN =
      Pattern.compile(
          "((?:[0-9]++\\.?+[0-9]*+|\\.[0-9]++)(?:[eEdD][-+]?[0-9]++)?)|("
              + NAME
              + ")|\\*\\*|[<>=!]=|\\S");

  static final Map<String, Op> FUNCTIONS =
      Arrays.stream(Op.values())
          .filter(Op::isFunction)
          .collect(Collectors.toUnmodifiableMap(Op::symbol, op -> op));
  static final Map<String, Node> VALUES =
      Map.of(
          "x", Node.variable(Op.X),
          "y", Node.variable(Op.Y),
          "nx", Node.variable(Op.NX),
          "ny", Node.variable(Op.NY),
          "pi", Node.constant(Math.PI, 0, false),
          "i", Node.constant(0, 1, true));

  enum Kind {
    NUMBER,
    NAME,
    SYMBOL,
    END
  }

  record Token(Kind kind, String text, int start) {}

  private Syntax() {}

  public static boolean isName(String word) {
    return WHOLE_NAME.matcher(word).matches();
  }

  public static boolean isBuiltIn(String name) {
    return FUNCTIONS.containsKey(name) || VALUES.containsKey(name);
  }

  /** The names that a formula mentions, in order. */
  public static Set<String> names(String text, Origin origin) {
    return tokens(text, origin).stream()
        .filter(token -> token.kind() == Kind.NAME)
        .map(Token::text)
        .collect(Collectors.toCollection(LinkedHashSet::new));
  }

  static List<Token> tokens(String text, Origin origin) {
    if (text.length() > MAX_LENGTH) {
      throw origin.refuse(
          "the formula has "
              + text.length()
              + " characters, and the limit is "
              + MAX_LENGTH
              + "; give a field this detailed as a grid");
    }
    List<Token> tokens = new ArrayList<>();
    Matcher matcher = TOKEN.matcher(plainCharacters(text));
    while (matcher.find()) {
      Kind kind =
          matcher.start(1) >= 0 ? Kind.NUMBER : matcher.start(2) >= 0 ? Kind.NAME : Kind.SYMBOL;
      tokens.add(new Token(kind, respell(matcher.group()), matcher.start()));
    }
    tokens.add(new Token(Kind.END, "", text.length()));
    return tokens;
  }

  /** Undoes what word processors do to minus signs and spaces, keeping every position. */
  private static String plainCharacters(String text) {
    char[] characters = text.toCharArray();
    for (int k = 0; k < characters.length; k++) {
      char c = characters[k];
      if (c == '−' || (c >= '‐' && c <= '–')) {
        characters[k] = '-';
      } else if (Character.isSpaceChar(c)) {
        characters[k] = ' ';
      }
    }
    return new String(characters);
  }

  private static String respell(String token) {
    return switch (token) {
      case "**" -> "^";
      case "×", "·", "⋅" -> "*";
      case "≤" -> "<=";
      case "≥" -> ">=";
      case "≠" -> "!=";
      default -> token;
    };
  }
}
