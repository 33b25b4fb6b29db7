package hps.internal.input.formula;

import hps.internal.input.shape.Vec;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A comparison, abs, min, max, floor or shape that gives a formula a jump or a kink. Its state is a
 * whole number that changes across that interface, and nowhere else.
 */
public final class Switch {
  /** Its last instruction is a comparison, a floor or a shape. */
  private final Instruction[] state;

  private final int[] lastUses;
  private final boolean analytic;
  private volatile @Nullable String digest;

  private Switch(Instruction[] state) {
    this.state = state;
    lastUses = Evaluator.lastUses(state);
    analytic =
        Arrays.stream(state)
            .map(Instruction::op)
            .noneMatch(op -> op.readsGrid() || op.callsJava() || op == Opcode.FIELD);
  }

  public static List<Switch> of(Formula formula) {
    return formula.isRough() ? List.copyOf(in(formula.program()).values()) : List.of();
  }

  /**
   * By position. One that only another reads, as the abs in abs(y) < 1, is no switch of the result.
   */
  static Map<Integer, Switch> in(Instruction[] program) {
    boolean[] stepwise = new boolean[program.length];
    boolean[] switches = new boolean[program.length];
    for (int k = 0; k < program.length; k++) {
      Instruction node = program[k];
      // A function of steps changes only at those steps.
      boolean ofSteps =
          node.op().arity > 0
              && IntStream.range(0, node.op().arity).allMatch(n -> stepwise[node.operand(n)]);
      switches[k] = !ofSteps && hasStates(program, k);
      stepwise[k] = node.isConstant() || ofSteps || (node.op().mayJump() && node.op() != Opcode.IF);
    }
    Map<Integer, Switch> found = new TreeMap<>();
    boolean[] seen = new boolean[program.length];
    seen[program.length - 1] = true;
    ExpressionGraph graph = new ExpressionGraph();
    // A program has no repeats, so its instructions keep their positions in the graph.
    graph.include(program);
    for (int k = program.length - 1; k >= 0; k--) {
      Instruction node = program[k];
      for (int n = 0; n < node.op().arity && !(switches[k] && node.op().mayJump()); n++) {
        seen[node.operand(n)] |= seen[k];
      }
      if (seen[k] && switches[k]) {
        found.put(k, at(graph, k));
      }
    }
    return found;
  }

  static boolean hasStates(Instruction[] program, int position) {
    return switch (program[position].op()) {
      case LESS, AT_MOST, MIN, MAX, FLOOR, SHAPE -> true;
      case ABS -> !program[program[position].a()].complex();
      default -> false;
    };
  }

  /** Of an instruction that {@link #hasStates}. */
  static Switch at(ExpressionGraph graph, int position) {
    Instruction node = graph.node(position);
    return new Switch(
        graph.program(
            switch (node.op()) {
              case ABS -> graph.apply(Opcode.LESS, node.a(), graph.constant(0));
              case MIN, MAX -> graph.apply(Opcode.LESS, node.a(), node.b());
              default -> position;
            }));
  }

  Instruction[] program() {
    return state;
  }

  /** Whether it reads no grid, field or Java function, of whose smoothness nothing is known. */
  public boolean isAnalytic() {
    return analytic;
  }

  /** The same on every machine. */
  public String digest() {
    String known = digest;
    if (known == null) {
      known = Digests.of(state, KeyLocation.NONE);
      digest = known;
    }
    return known;
  }

  /** NaN where it is not defined. */
  public double stateAt(Vec point) {
    return Evaluator.run(state, lastUses, SamplePoints.point(point.x(), point.y())).re()[0];
  }

  /** The same switch as a function of a map's parameters. */
  public Switch after(Formula x, Formula y) {
    ExpressionGraph graph = new ExpressionGraph();
    int[] moved = new int[state.length];
    for (int k = 0; k < state.length; k++) {
      Opcode op = state[k].op();
      moved[k] =
          op == Opcode.X
              ? graph.include(x.program())
              : op == Opcode.Y ? graph.include(y.program()) : graph.copy(state[k].moved(moved));
    }
    return new Switch(graph.program(moved[state.length - 1]));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Switch that && Arrays.equals(state, that.state);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(state);
  }
}
