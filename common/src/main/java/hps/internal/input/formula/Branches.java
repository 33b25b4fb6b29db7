package hps.internal.input.formula;

import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The smoother formulas that a formula is on each side of its interfaces. Safe for many threads.
 */
final class Branches {
  private static final int MOST_REMEMBERED = 4096;

  private final Formula formula;
  private final Map<Integer, Switch> switches;
  private final Map<Map<Integer, Double>, Formula> known = new ConcurrentHashMap<>();

  Branches(Formula formula) {
    this.formula = formula;
    switches = Switch.in(formula.program());
  }

  Formula on(Branch branch) {
    Map<Integer, Double> states = new HashMap<>();
    switches.forEach(
        (position, own) -> {
          double state =
              own.isAnalytic() && branch.followed().contains(own.digest())
                  ? own.stateAt(branch.witness())
                  : Double.NaN;
          if (!Double.isNaN(state)) {
            states.put(position, state);
          }
        });
    if (known.size() > MOST_REMEMBERED) {
      known.clear();
    }
    return states.isEmpty()
        ? formula
        : known.computeIfAbsent(
            states,
            all ->
                new Formula(decided(formula.program(), all), formula.toString(), formula.origin()));
  }

  /** A program whose switches at some positions are held in the given states. */
  static Instruction[] decided(Instruction[] program, Map<Integer, Double> states) {
    ExpressionGraph graph = new ExpressionGraph();
    int[] moved = new int[program.length];
    for (int k = 0; k < program.length; k++) {
      Instruction node = program[k].moved(moved);
      Double state = states.get(k);
      moved[k] =
          state == null
              ? graph.copy(node)
              : switch (node.op()) {
                case ABS -> state == 0 ? node.a() : graph.apply(Opcode.NEGATE, node.a());
                case MIN -> state == 0 ? node.b() : node.a();
                case MAX -> state == 0 ? node.a() : node.b();
                default -> graph.constant(state);
              };
    }
    return graph.program(moved[program.length - 1]);
  }
}
