package hps.internal.input.formula;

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
public final class FormulaSyntax {
  private static final int MAX_LENGTH = 1_000_000;
  private static final String NAME = "[\\p{L}_][\\p{L}0-9_]*+";
  private static final Pattern WHOLE_NAME = Pattern.compile(NAME);
  private static final Pattern TOKEN =
      Pattern.compile(
          "((?:[0-9]++\\.?+[0-9]*+|\\.[0-9]++)(?:[eEdD][-+]?[0-9]++)?)|("
              + NAME
              + ")|\\*\\*|[<>=!]=|\\S");

  static final Map<String, Opcode> FUNCTIONS =
      Arrays.stream(Opcode.values())
          .filter(Opcode::isFunction)
          .collect(Collectors.toUnmodifiableMap(Opcode::symbol, op -> op));
  static final Map<String, Instruction> VALUES =
      Map.of(
          "x", Instruction.variable(Opcode.X),
          "y", Instruction.variable(Opcode.Y),
          "nx", Instruction.variable(Opcode.NX),
          "ny", Instruction.variable(Opcode.NY),
          "pi", Instruction.constant(Math.PI, 0, false),
          "i", Instruction.constant(0, 1, true));

  enum WordKind {
    NUMBER,
    NAME,
    SYMBOL,
    END
  }

  record Token(WordKind kind, String text, int start) {}

  private FormulaSyntax() {}

  public static boolean isName(String word) {
    return WHOLE_NAME.matcher(word).matches();
  }

  public static boolean isBuiltIn(String name) {
    return FUNCTIONS.containsKey(name) || VALUES.containsKey(name);
  }

  /** The names that a formula mentions, in order. */
  public static Set<String> names(String text, KeyLocation origin) {
    return tokens(text, origin).stream()
        .filter(token -> token.kind() == WordKind.NAME)
        .map(Token::text)
        .collect(Collectors.toCollection(LinkedHashSet::new));
  }

  static List<Token> tokens(String text, KeyLocation origin) {
    if (text.length() > MAX_LENGTH) {
      throw origin.refuse(
          ("the formula has %s characters, and the limit is %s; give a field this detailed"
                  + " as a grid")
              .formatted(text.length(), MAX_LENGTH));
    }
    List<Token> tokens = new ArrayList<>();
    Matcher matcher = TOKEN.matcher(plainCharacters(text));
    while (matcher.find()) {
      WordKind kind =
          matcher.start(1) >= 0
              ? WordKind.NUMBER
              : matcher.start(2) >= 0 ? WordKind.NAME : WordKind.SYMBOL;
      tokens.add(new Token(kind, respell(matcher.group()), matcher.start()));
    }
    tokens.add(new Token(WordKind.END, "", text.length()));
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
