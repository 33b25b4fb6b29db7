package hps.internal.input.formula;

import static hps.internal.input.formula.Opcode.ADD;
import static hps.internal.input.formula.Opcode.DIVIDE;
import static hps.internal.input.formula.Opcode.MULTIPLY;
import static hps.internal.input.formula.Opcode.NEGATE;
import static hps.internal.input.formula.Opcode.SUBTRACT;

import java.util.function.IntPredicate;

/** Forward differentiation. Jumps are ignored: the result holds on each side of them. */
final class Derivative {
  private static final double[] SECOND_ORDER = {1.0 / 2};
  private static final double[] SIXTH_ORDER = {3.0 / 4, -3.0 / 20, 1.0 / 60};

  private final ExpressionGraph graph = new ExpressionGraph();
  private final int zero;
  private final int one;
  private final int[] slopes;
  private final Opcode variable;

  private Derivative(Instruction[] program, Opcode variable) {
    this.variable = variable;
    // The graph is empty, so each instruction keeps its position.
    slopes = new int[graph.include(program) + 1];
    zero = graph.constant(0);
    one = graph.constant(1);
  }

  static Instruction[] of(Instruction[] program, Opcode variable) {
    return of(program, variable, k -> program[k].op() == variable);
  }

  /** By the value of one instruction, at a fixed point. */
  static Instruction[] byInstruction(Instruction[] program, int position) {
    return of(program, program[position].op(), k -> k == position);
  }

  private static Instruction[] of(Instruction[] program, Opcode variable, IntPredicate isVariable) {
    Derivative derivative = new Derivative(program, variable);
    for (int k = 0; k < program.length; k++) {
      int slope = isVariable.test(k) ? derivative.one : derivative.slope(k);
      derivative.slopes[k] = derivative.graph.isZero(slope) ? derivative.zero : slope;
    }
    return derivative.graph.program(derivative.slopes[program.length - 1]);
  }

  /** The step of differences; for a grid it is short, to give the slope within a cell. */
  static double step(Instruction reading, int axis) {
    if (reading.source() instanceof SampledGrid grid) {
      return Math.abs(grid.axes().get(axis).spacing()) / 1024;
    }
    return ((JavaFunction) reading.source()).step(axis);
  }

  private int slope(int self) {
    Instruction node = graph.node(self);
    int a = node.a();
    int b = node.b();
    int da = a < 0 ? zero : slopes[a];
    int db = b < 0 ? zero : slopes[b];
    return switch (node.op()) {
      case CONSTANT, X, Y, Z, NX, NY, NZ, S, T, LESS, AT_MOST, EQUAL, FLOOR, SHAPE -> zero;
      case FIELD ->
          graph.intern(
              Instruction.field(
                  (int) node.re(),
                  variable == Opcode.X ? 1 : variable == Opcode.Z ? 3 : 2,
                  node.complex()));
      case GRID, CALLBACK -> plus(times(difference(node, 0), da), times(difference(node, 1), db));
      case CUBE, SPACE_CALLBACK ->
          plus(
              plus(times(difference(node, 0), da), times(difference(node, 1), db)),
              times(difference(node, 2), slopes[node.c()]));
      case ADD, SUBTRACT -> graph.apply(node.op(), da, db);
      case NEGATE, RE, IM, CONJ -> graph.apply(node.op(), da);
      case MULTIPLY -> plus(times(da, b), times(a, db));
      case DIVIDE -> over(minus(da, times(self, db)), b);
      case POWER ->
          plus(
              times(times(b, graph.apply(Opcode.POWER, a, minus(b, one))), da),
              db == zero ? zero : times(times(self, logOfBase(node)), db));
      case IF -> graph.apply(Opcode.IF, a, db, slopes[node.c()]);
      case MIN -> graph.apply(Opcode.IF, graph.apply(Opcode.LESS, a, b), da, db);
      case MAX -> graph.apply(Opcode.IF, graph.apply(Opcode.LESS, a, b), db, da);
      case ABS ->
          graph.node(a).complex()
              ? over(graph.apply(Opcode.RE, times(graph.apply(Opcode.CONJ, a), da)), self)
              : graph.apply(
                  Opcode.IF, graph.apply(Opcode.LESS, a, zero), graph.apply(NEGATE, da), da);
      case ATAN2 -> over(minus(times(b, da), times(a, db)), plus(times(a, a), times(b, b)));
      case HYPOT -> over(plus(times(a, da), times(b, db)), self);
      case BESSELJ, BESSELY, HANKEL1 -> {
        int below = graph.apply(node.op(), minus(a, one), b);
        int above = graph.apply(node.op(), plus(a, one), b);
        yield times(times(graph.constant(0.5), minus(below, above)), db);
      }
      default -> times(outerSlope(node.op(), self, a), da);
    };
  }

  private int logOfBase(Instruction power) {
    int base = power.a();
    return graph.apply(
        Opcode.LOG,
        power.complex() ? plus(base, graph.intern(Instruction.constant(0, 0, true))) : base);
  }

  private int outerSlope(Opcode op, int self, int a) {
    return switch (op) {
      case SIN -> graph.apply(Opcode.COS, a);
      case COS -> graph.apply(NEGATE, graph.apply(Opcode.SIN, a));
      case TAN -> plus(one, times(self, self));
      case ASIN -> over(one, graph.apply(Opcode.SQRT, minus(one, times(a, a))));
      case ACOS -> graph.apply(NEGATE, outerSlope(Opcode.ASIN, self, a));
      case ATAN -> over(one, plus(one, times(a, a)));
      case SINH -> graph.apply(Opcode.COSH, a);
      case COSH -> graph.apply(Opcode.SINH, a);
      case TANH -> minus(one, times(self, self));
      case EXP -> self;
      case LOG -> over(one, a);
      case SQRT -> over(graph.constant(0.5), self);
      case ERF ->
          times(
              graph.constant(2 / Math.sqrt(Math.PI)),
              graph.apply(Opcode.EXP, graph.apply(NEGATE, times(a, a))));
      default -> throw new IllegalArgumentException(op.name());
    };
  }

  private int difference(Instruction reading, int axis) {
    double[] weights = reading.op().readsGrid() ? SECOND_ORDER : SIXTH_ORDER;
    int sum = zero;
    for (int k = 1; k <= weights.length; k++) {
      int rise = minus(shifted(reading, axis, k), shifted(reading, axis, -k));
      sum = plus(sum, times(graph.constant(weights[k - 1] / step(reading, axis)), rise));
    }
    return sum;
  }

  private int shifted(Instruction reading, int axis, int steps) {
    if (reading.op().readsInSpace()) {
      int[] point = {reading.a(), reading.b(), reading.c()};
      point[axis] = plus(point[axis], graph.constant(steps * step(reading, axis)));
      return graph.readInSpace(reading.source(), point[0], point[1], point[2]);
    }

    return graph.read(
        reading.source(),
        reading.a(),
        reading.b(),
        reading.re() + (axis == 0 ? steps : 0),
        reading.im() + (axis == 0 ? 0 : steps));
  }

  private int plus(int a, int b) {
    return graph.apply(ADD, a, b);
  }

  private int minus(int a, int b) {
    return graph.apply(SUBTRACT, a, b);
  }

  /** A vanishing factor wins even over an infinite constant, such as the slope of sqrt at 0. */
  private int times(int a, int b) {
    return a == zero || b == zero ? zero : graph.apply(MULTIPLY, a, b);
  }

  private int over(int a, int b) {
    return graph.apply(DIVIDE, a, b);
  }
}
