package hps.internal.input.formula;

import org.locationtech.jts.geom.Envelope;

/** Bounds on a real value. They hold for the values that rounding gives, since that is monotone. */
record Interval(double low, double high) {
  private static final Interval ANY =
      new Interval(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);

  /**
   * Bounds on a program over a rectangle. Nothing is known of grids, lambdas and complex values.
   */
  static Interval of(Instruction[] program, Envelope box) {
    Interval x = new Interval(box.getMinX(), box.getMaxX());
    Interval y = new Interval(box.getMinY(), box.getMaxY());
    Interval[] values = new Interval[program.length];
    for (int k = 0; k < program.length; k++) {
      Instruction node = program[k];
      Interval value =
          switch (node.op()) {
            case CONSTANT -> new Interval(node.re(), node.re());
            case X -> x;
            case Y -> y;
            case SHAPE -> new Interval(0, 1);
            case IF -> values[node.a()].choose(values[node.b()], values[node.c()]);
            default ->
                node.op().arity == 1
                    ? values[node.a()].apply(node.op())
                    : node.op().arity == 2
                        ? values[node.a()].apply(node.op(), values[node.b()])
                        : ANY;
          };
      if (node.op() == Opcode.MULTIPLY && node.a() == node.b()) {
        value = new Interval(Math.max(0, value.low), value.high);
      }
      boolean complex = node.complex() || (node.op().arity > 0 && program[node.a()].complex());
      values[k] = complex || !(value.low <= value.high) ? ANY : value;
    }
    return values[program.length - 1];
  }

  /** Whether the sign may change within it. */
  boolean mayCrossZero() {
    return low <= 0 && high >= 0 && low < high;
  }

  private Interval choose(Interval ifTrue, Interval ifFalse) {
    if (low > 0 || high < 0) {
      return ifTrue;
    }
    return low == high ? ifFalse : hull(ifTrue.low, ifTrue.high, ifFalse.low, ifFalse.high);
  }

  private Interval apply(Opcode op) {
    return switch (op) {
      case ABS -> new Interval(Math.max(0, Math.max(low, -high)), Math.max(-low, high));
      case SIN -> wave(op, Math.PI / 2);
      case COS -> wave(op, 0);
      case COSH -> apply(Opcode.ABS).monotone(op);
      case TAN -> holds(Math.PI / 2, Math.PI) ? ANY : monotone(op);
      case SQRT, LOG -> new Interval(Math.max(0, low), Math.max(0, high)).monotone(op);
      case NEGATE, ASIN, ACOS, ATAN, SINH, TANH, EXP, FLOOR, ERF -> monotone(op);
      default -> ANY;
    };
  }

  private Interval apply(Opcode op, Interval b) {
    return switch (op) {
      case ADD, SUBTRACT, MULTIPLY, MIN, MAX, LESS, AT_MOST -> corners(op, b);
      case DIVIDE -> b.low > 0 || b.high < 0 ? corners(op, b) : ANY;
      case POWER -> low >= 0 ? corners(op, b) : ANY;
      case ATAN2 ->
          low <= 0 && high >= 0 && b.low <= 0 ? new Interval(-Math.PI, Math.PI) : corners(op, b);
      case HYPOT -> apply(Opcode.ABS).corners(op, b.apply(Opcode.ABS));
      case EQUAL ->
          new Interval(low == high && b.equals(this) ? 1 : 0, low > b.high || high < b.low ? 0 : 1);
      default -> ANY;
    };
  }

  private Interval monotone(Opcode op) {
    return hull(RealKernels.apply(op, new double[] {low, high}));
  }

  /** For an operation that is monotone in each operand. */
  private Interval corners(Opcode op, Interval b) {
    return hull(
        RealKernels.apply(
            op, new double[] {low, low, high, high}, new double[] {b.low, b.high, b.low, b.high}));
  }

  private Interval wave(Opcode op, double crest) {
    Interval ends = monotone(op);
    return new Interval(
        holds(crest + Math.PI, 2 * Math.PI) ? -1 : ends.low,
        holds(crest, 2 * Math.PI) ? 1 : ends.high);
  }

  /** Whether it holds a point, or one a whole number of periods from it. */
  private boolean holds(double point, double period) {
    return Math.ceil((low - point) / period) <= Math.floor((high - point) / period);
  }

  private static Interval hull(double... values) {
    double least = values[0];
    double greatest = values[0];
    for (double value : values) {
      least = Math.min(least, value);
      greatest = Math.max(greatest, value);
    }
    return new Interval(least, greatest);
  }
}
