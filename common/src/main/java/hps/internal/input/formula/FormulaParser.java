package hps.internal.input.formula;

import hps.error.BadInputException;
import hps.internal.input.formula.FormulaSyntax.Token;
import hps.internal.input.formula.FormulaSyntax.WordKind;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/** Recursive descent, from the loosest binding to the tightest. */
final class FormulaParser {
  private static final int MAX_NESTING = 200;
  private static final int MAX_INSTRUCTIONS = 200_000;
  private static final int MAX_BESSEL_ORDER = 10_000;
  private static final Set<String> COMPARISONS = Set.of("<", "<=", ">", ">=", "==", "!=");

  private final String text;
  private final Map<String, Formula> names;
  private final KeyLocation origin;
  private final List<Token> tokens;
  private final ExpressionGraph graph = new ExpressionGraph();
  private final Map<String, Integer> included = new HashMap<>();
  private int next;
  private int nesting;

  FormulaParser(String text, Map<String, Formula> names, KeyLocation origin) {
    this.text = text;
    this.names = names;
    this.origin = origin;
    this.tokens = FormulaSyntax.tokens(text, origin);
  }

  Instruction[] parse() {
    int result = comparison();
    if (peek().kind() != WordKind.END) {
      throw unexpected("an operator");
    }
    return graph.program(result);
  }

  /** A chain such as 0 < x < 1 means what it does in mathematics. */
  private int comparison() {
    int left = sum();
    int all = -1;
    while (COMPARISONS.contains(peek().text())) {
      Token symbol = tokens.get(next++);
      int right = sum();
      requireReal(symbol, List.of(left, right));
      int test =
          switch (symbol.text()) {
            case "<" -> graph.apply(Opcode.LESS, left, right);
            case "<=" -> graph.apply(Opcode.AT_MOST, left, right);
            case ">" -> graph.apply(Opcode.LESS, right, left);
            case ">=" -> graph.apply(Opcode.AT_MOST, right, left);
            case "==" -> graph.apply(Opcode.EQUAL, left, right);
            default ->
                graph.apply(
                    Opcode.SUBTRACT, graph.constant(1), graph.apply(Opcode.EQUAL, left, right));
          };
      all = all < 0 ? test : graph.apply(Opcode.MULTIPLY, all, test);
      left = right;
    }
    return all < 0 ? left : all;
  }

  private int sum() {
    int result = product();
    while (sees("+") || sees("-")) {
      Opcode op = tokens.get(next++).text().equals("+") ? Opcode.ADD : Opcode.SUBTRACT;
      result = graph.apply(op, result, product());
    }
    return result;
  }

  private int product() {
    int result = signedPower();
    while (sees("*") || sees("/")) {
      Opcode op = tokens.get(next++).text().equals("*") ? Opcode.MULTIPLY : Opcode.DIVIDE;
      result = graph.apply(op, result, signedPower());
    }
    return result;
  }

  private int signedPower() {
    if (++nesting > MAX_NESTING) {
      throw refuse(
          peek(), "the nesting passes the limit of " + MAX_NESTING + "; name parts under define");
    }
    int result;
    if (accept("-")) {
      result = graph.apply(Opcode.NEGATE, signedPower());
    } else if (accept("+")) {
      result = signedPower();
    } else {
      int base = operand();
      result = accept("^") ? graph.apply(Opcode.POWER, base, signedPower()) : base;
    }
    if (graph.size() > MAX_INSTRUCTIONS) {
      throw refuse(
          peek(),
          "the formula passes the limit of " + MAX_INSTRUCTIONS + " operations; use a grid");
    }
    nesting--;
    return result;
  }

  private int operand() {
    Token token = peek();
    if (accept("(")) {
      int inner = comparison();
      close();
      return inner;
    }
    if (token.kind() == WordKind.NUMBER) {
      next++;
      return graph.constant(Double.parseDouble(token.text().replace('d', 'e').replace('D', 'e')));
    }
    if (token.kind() != WordKind.NAME) {
      throw unexpected("a number, a name or '('");
    }
    next++;
    return accept("(") ? call(token) : value(token);
  }

  private int value(Token name) {
    Instruction builtIn = FormulaSyntax.VALUES.get(name.text());
    if (builtIn != null) {
      return graph.intern(builtIn);
    }
    Formula named = names.get(name.text());
    if (named != null) {
      return included.computeIfAbsent(name.text(), unseen -> graph.include(named.program()));
    }
    if (FormulaSyntax.FUNCTIONS.containsKey(name.text())) {
      throw refuse(name, name.text() + " is a function; put its arguments in brackets");
    }
    List<String> known = new ArrayList<>(names.keySet());
    known.addAll(FormulaSyntax.VALUES.keySet());
    String hint =
        switch (name.text()) {
          case "e" -> " (Euler's number is exp(1))";
          case "j" -> " (the imaginary unit is i)";
          case "π" -> " (write pi)";
          default -> Spelling.suggestion(name.text(), known);
        };
    throw refuse(
        name,
        "unknown name '%s'%s; give it a value under define"
            .formatted(Formula.shorten(name.text()), hint));
  }

  private int call(Token name) {
    Opcode op = FormulaSyntax.FUNCTIONS.get(name.text());
    Instruction field = op == null ? field(name) : null;
    List<Integer> arguments = new ArrayList<>();
    do {
      arguments.add(comparison());
    } while (accept(","));
    close();
    int arity = (op == null ? field.op() : op).arity;
    boolean variadic = op == Opcode.MIN || op == Opcode.MAX;
    if (variadic ? arguments.size() < arity : arguments.size() != arity) {
      String wanted =
          (variadic ? "at least " : "") + arity + (arity == 1 ? " argument" : " arguments");
      throw refuse(name, name.text() + " takes " + wanted + ", not " + arguments.size());
    }
    if (op == null || op.needsRealOperands()) {
      requireReal(name, arguments);
    }
    int first = arguments.get(0);
    if (field != null) {
      return arity == 3
          ? graph.readInSpace(field.source(), first, arguments.get(1), arguments.get(2))
          : graph.read(field.source(), first, arguments.get(1), 0, 0);
    }
    if (op == Opcode.IF) {
      requireReal(name, List.of(first));
      return graph.apply(op, first, arguments.get(1), arguments.get(2));
    }
    if (op.isBessel()) {
      checkOrder(name, graph.node(first), graph.node(arguments.get(1)).complex());
    }
    return arity == 1
        ? graph.apply(op, first)
        : arguments.stream().skip(1).reduce(first, (a, b) -> graph.apply(op, a, b));
  }

  /** The grid or Java function that a name stands for. */
  private Instruction field(Token name) {
    Formula named = names.get(name.text());
    if (named == null && !FormulaSyntax.VALUES.containsKey(name.text())) {
      String hint =
          name.text().equals("ln")
              ? " (write log)"
              : Spelling.suggestion(name.text(), FormulaSyntax.FUNCTIONS.keySet());
      throw refuse(
          name,
          "unknown function '%s'%s; the functions are %s"
              .formatted(
                  Formula.shorten(name.text()),
                  hint,
                  String.join(" ", FormulaSyntax.FUNCTIONS.keySet().stream().sorted().toList())));
    }
    Instruction[] program = named == null ? new Instruction[0] : named.program();
    int last = program.length - 1;
    if (last < 2
        || program[last].source() == null
        || program[last].op().arity != last
        || IntStream.range(0, last)
            .anyMatch(
                axis ->
                    program[axis].op() != Variable.coordinate(axis).op
                        || program[last].operand(axis) != axis)) {
      throw refuse(
          name, name.text() + " is not a function; to multiply, write " + name.text() + "*(...)");
    }
    return program[last];
  }

  private void checkOrder(Token name, Instruction order, boolean complexArgument) {
    if (!order.isConstant() || order.complex() || !(Math.abs(order.re()) <= MAX_BESSEL_ORDER)) {
      throw refuse(
          name,
          "the order, which comes first, must be a real constant of at most " + MAX_BESSEL_ORDER);
    }
    if (complexArgument && order.re() != Math.rint(order.re())) {
      throw refuse(name, "with a complex argument the order must be a whole number");
    }
  }

  private void requireReal(Token user, List<Integer> operands) {
    if (operands.stream().anyMatch(operand -> graph.node(operand).complex())) {
      throw refuse(
          user,
          "'" + user.text() + "' needs a real value here; take re, im or abs of the complex one");
    }
  }

  private Token peek() {
    return tokens.get(next);
  }

  private boolean sees(String symbol) {
    return peek().text().equals(symbol);
  }

  private boolean accept(String symbol) {
    boolean seen = sees(symbol);
    next += seen ? 1 : 0;
    return seen;
  }

  private void close() {
    if (!accept(")")) {
      throw unexpected("')'");
    }
  }

  private BadInputException unexpected(String wanted) {
    Token token = peek();
    if (token.kind() == WordKind.END) {
      return refuse(token, "the formula ends where " + wanted + " should follow");
    }
    int first = token.text().codePointAt(0);
    String code = first < ' ' || first > '~' ? String.format(Locale.ROOT, " (U+%04X)", first) : "";
    return refuse(
        token,
        "expected %s but found '%s'%s%s"
            .formatted(wanted, Formula.shorten(token.text()), code, hint(token)));
  }

  private static String hint(Token token) {
    return switch (token.text()) {
      case "," -> "; write decimals with a point, and no separator between thousands";
      case "=" -> "; test for equality with ==";
      case "&", "|", "and", "or" ->
          "; multiply tests for 'and', add them for 'or', and write abs(a) for |a|";
      case "“", "”", "‘", "’", "„" -> "; replace typographic quotes with plain ones";
      case "²", "³" -> "; write powers with ^";
      case "[", "]", "{", "}" -> "; formulas use round brackets only";
      case ")" -> "; check the brackets";
      case "j", "J" -> "; write an imaginary number as 2*i";
      default ->
          token.kind() != WordKind.SYMBOL || token.text().equals("(")
              ? "; write * to multiply, and numbers without spaces or units"
              : "";
    };
  }

  private BadInputException refuse(Token at, String fault) {
    return origin.refuse(
        "in '" + Formula.shorten(text) + "', at character " + (at.start() + 1) + ": " + fault);
  }
}
