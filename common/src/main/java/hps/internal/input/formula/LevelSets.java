package hps.internal.input.formula;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds what a formula's comparisons, abs, min, max and floor switch on. */
public final class LevelSets {
  /** A comparison of operands with more branches than this is taken as it stands. */
  private static final int MOST_BRANCHES = 16;

  private final ExpressionGraph graph = new ExpressionGraph();
  private final Instruction[] program;
  private final Set<LevelSet> found = new LinkedHashSet<>();

  /** For each instruction, the smooth expressions among which min, max and if choose its value. */
  private final List<List<Integer>> branches = new ArrayList<>();

  private LevelSets(Instruction[] program) {
    this.program = program;
  }

  public static Set<LevelSet> of(Formula formula) {
    return formula.isRough() ? new LevelSets(formula.program()).search() : Set.of();
  }

  private Set<LevelSet> search() {
    // A program has no repeats, so its instructions keep their positions in the graph.
    graph.include(program);
    boolean[] stepwise = new boolean[program.length];
    for (int k = 0; k < program.length; k++) {
      Instruction node = program[k];
      stepwise[k] =
          node.isConstant()
              || isStep(node)
              || (node.op().arity > 0
                  && IntStream.range(0, node.op().arity).allMatch(n -> stepwise[node.operand(n)]));
      List<Integer> own =
          switch (node.op()) {
            case MIN, MAX -> both(node.a(), node.b());
            case IF -> both(node.b(), node.c());
            default -> List.of(k);
          };
      branches.add(own.size() <= MOST_BRANCHES ? own : List.of(k));
    }
    // A kink that only a comparison reads, as in abs(y) < 1, is no kink of the result.
    boolean[] seen = new boolean[program.length];
    seen[program.length - 1] = true;
    for (int k = program.length - 1; k >= 0; k--) {
      Instruction node = program[k];
      boolean jumps = isStep(node);
      for (int n = node.op() == Opcode.IF ? 1 : 0; n < node.op().arity && !jumps; n++) {
        seen[node.operand(n)] |= seen[k];
      }
      if (jumps || seen[k]) {
        addSwitches(node, stepwise);
      }
    }
    return found;
  }

  /** An if only chooses between its branches; the step is in its test. */
  private static boolean isStep(Instruction node) {
    return node.op().mayJump() && node.op() != Opcode.IF;
  }

  private List<Integer> both(int a, int b) {
    return Stream.concat(branches.get(a).stream(), branches.get(b).stream()).distinct().toList();
  }

  private void addSwitches(Instruction node, boolean[] stepwise) {
    if (!node.op().isRough() || program[node.a()].complex()) {
      return;
    }
    for (int a : branches.get(node.a())) {
      switch (node.op()) {
        case LESS, AT_MOST, MIN, MAX ->
            branches
                .get(node.b())
                .forEach(b -> add(graph.apply(Opcode.SUBTRACT, a, b), stepwise[a] && stepwise[b]));
        case ABS -> add(a, stepwise[a]);
        case FLOOR ->
            add(
                graph.apply(Opcode.SIN, graph.apply(Opcode.MULTIPLY, graph.constant(Math.PI), a)),
                stepwise[a]);
        default -> {}
      }
    }
  }

  /** A function of steps changes sign only at those steps, which have level sets of their own. */
  private void add(int function, boolean stepwise) {
    if (!stepwise && !graph.node(function).isConstant()) {
      found.add(new LevelSet(graph.program(function)));
    }
  }
}
