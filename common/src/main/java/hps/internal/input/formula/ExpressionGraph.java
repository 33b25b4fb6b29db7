package hps.internal.input.formula;

import hps.internal.input.shape.Shape;
import java.io.Serializable;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/** Formulas under construction: folds constants and keeps one copy of each subexpression. */
final class ExpressionGraph {
  private static final int LARGEST_MULTIPLIED_POWER = 32;
  private static final int NONE = -1;

  private final List<Instruction> nodes = new ArrayList<>();
  private final Map<Instruction, Integer> positions = new HashMap<>();

  Instruction node(int position) {
    return nodes.get(position);
  }

  int size() {
    return nodes.size();
  }

  int constant(double value) {
    return intern(Instruction.constant(value, 0, false));
  }

  int intern(Instruction node) {
    Integer known = positions.putIfAbsent(node, nodes.size());
    if (known != null) {
      return known;
    }
    nodes.add(node);
    return nodes.size() - 1;
  }

  /** Copies a program in and returns the position of its result. */
  int include(Instruction[] program) {
    int[] moved = new int[program.length];
    for (int k = 0; k < program.length; k++) {
      moved[k] = intern(program[k].moved(moved));
    }
    return moved[program.length - 1];
  }

  /** Copies a program in, with some variables, grids or callbacks replaced, and folds it again. */
  int include(Instruction[] program, UnaryOperator<Instruction> replacement) {
    int[] moved = new int[program.length];
    for (int k = 0; k < program.length; k++) {
      moved[k] = copy(replacement.apply(program[k]).moved(moved));
    }
    return moved[program.length - 1];
  }

  /** Folds an instruction whose operands are in this graph. */
  int copy(Instruction node) {
    if (node.op().arity == 0) {
      return intern(node);
    }
    if (node.op().readsInSpace()) {
      return readInSpace(node.source(), node.a(), node.b(), node.c());
    }
    return node.source() != null
        ? read(node.source(), node.a(), node.b(), node.re(), node.im())
        : apply(node.op(), node.a(), node.b(), node.c());
  }

  /** A grid, callback or shape at the point (x, y), moved by some difference steps. */
  int read(Serializable source, int x, int y, double stepsX, double stepsY) {
    Opcode op =
        source instanceof JavaFunction
            ? Opcode.CALLBACK
            : source instanceof Shape ? Opcode.SHAPE : Opcode.GRID;
    int varies = node(x).varies() | node(y).varies();
    return fold(new Instruction(op, x, y, NONE, stepsX, stepsY, source, false, varies));
  }

  /** A grid or a Java function in space at the point (x, y, z). */
  int readInSpace(Serializable source, int x, int y, int z) {
    int varies = node(x).varies() | node(y).varies() | node(z).varies();
    Opcode op = source instanceof JavaFunction ? Opcode.SPACE_CALLBACK : Opcode.CUBE;
    return fold(new Instruction(op, x, y, z, 0, 0, source, false, varies));
  }

  int apply(Opcode op, int a) {
    return apply(op, a, NONE, NONE);
  }

  int apply(Opcode op, int a, int b) {
    return apply(op, a, b, NONE);
  }

  int apply(Opcode op, int a, int b, int c) {
    boolean complex = false;
    int varies = 0;
    for (int operand : new int[] {a, b, c}) {
      if (operand != NONE) {
        complex |= node(operand).complex();
        varies |= node(operand).varies();
      }
    }
    int simpler = varies == 0 ? NONE : simplify(op, a, b, c, complex);
    return simpler != NONE
        ? simpler
        : fold(new Instruction(op, a, b, c, 0, 0, null, op.givesComplex(complex), varies));
  }

  boolean isZero(int position) {
    Instruction node = node(position);
    return node.isConstant() && node.re() == 0 && node.im() == 0;
  }

  private boolean isReal(int position, double value) {
    Instruction node = node(position);
    return node.isConstant() && !node.complex() && node.re() == value;
  }

  private int fold(Instruction node) {
    if (node.varies() != 0) {
      return intern(node);
    }
    SampleValues[] operands = new SampleValues[node.op().arity];
    Arrays.setAll(operands, k -> Evaluator.filled(node(node.operand(k)), 1));
    SampleValues value = Evaluator.compute(node, operands);
    double[] im = value.im();
    return intern(Instruction.constant(value.re()[0], im == null ? 0 : im[0], node.complex()));
  }

  private int simplify(Opcode op, int a, int b, int c, boolean complex) {
    return switch (op) {
      case ADD -> isReal(a, 0) ? b : isReal(b, 0) ? a : NONE;
      case SUBTRACT -> isReal(b, 0) ? a : isReal(a, 0) ? apply(Opcode.NEGATE, b) : NONE;
      case MULTIPLY -> {
        if (isZero(a) || isZero(b)) {
          yield intern(Instruction.constant(0, 0, complex));
        }
        yield isReal(a, 1) ? b : isReal(b, 1) ? a : NONE;
      }
      case DIVIDE ->
          isZero(a) ? intern(Instruction.constant(0, 0, complex)) : isReal(b, 1) ? a : NONE;
      case POWER -> node(b).isConstant() && !node(b).complex() ? power(a, node(b).re()) : NONE;
      case NEGATE -> node(a).op() == Opcode.NEGATE ? node(a).a() : NONE;
      case RE, CONJ -> complex ? NONE : a;
      case IM -> complex ? NONE : constant(0);
      case IF -> {
        if (node(a).isConstant() && !Double.isNaN(node(a).re())) {
          yield isZero(a) ? c : b;
        }
        yield b == c ? b : NONE;
      }
      default -> NONE;
    };
  }

  private int power(int base, double exponent) {
    if (exponent == 0.5) {
      return apply(Opcode.SQRT, base);
    }
    if (exponent != Math.rint(exponent) || Math.abs(exponent) > LARGEST_MULTIPLIED_POWER) {
      return NONE;
    }
    int product = constant(1);
    int square = base;
    for (int rest = (int) Math.abs(exponent); rest > 0; rest /= 2) {
      product = rest % 2 == 1 ? apply(Opcode.MULTIPLY, product, square) : product;
      square = apply(Opcode.MULTIPLY, square, square);
    }
    return exponent < 0 ? apply(Opcode.DIVIDE, constant(1), product) : product;
  }

  /** What a result needs, in an order that depends on the expression alone; the result is last. */
  Instruction[] program(int result) {
    int[] moved = new int[nodes.size()];
    Arrays.fill(moved, NONE);
    List<Instruction> program = new ArrayList<>();
    Deque<Integer> pending = new ArrayDeque<>(List.of(result));
    while (!pending.isEmpty()) {
      Instruction node = node(pending.peek());
      int ready = 0;
      while (ready < node.op().arity && moved[node.operand(ready)] != NONE) {
        ready++;
      }
      if (ready < node.op().arity) {
        pending.push(node.operand(ready));
      } else {
        moved[pending.pop()] = program.size();
        program.add(node.moved(moved));
      }
    }
    return program.toArray(Instruction[]::new);
  }
}
