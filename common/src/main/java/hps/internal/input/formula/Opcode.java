package hps.internal.input.formula;

import java.util.Locale;

/** The instructions of a formula. Stored digests hold these names, so they must not change. */
enum Opcode {
  CONSTANT(0),
  X(0),
  Y(0),
  Z(0),
  NX(0),
  NY(0),
  NZ(0),
  S(0),
  T(0),
  FIELD(0),
  GRID(2),
  CUBE(3),
  CALLBACK(2),
  SPACE_CALLBACK(3),
  SHAPE(2),
  ADD(2),
  SUBTRACT(2),
  MULTIPLY(2),
  DIVIDE(2),
  POWER(2),
  NEGATE(1),
  LESS(2),
  AT_MOST(2),
  EQUAL(2),
  // From here on, functions that formulas call by name.
  IF(3),
  SIN(1),
  COS(1),
  TAN(1),
  ASIN(1),
  ACOS(1),
  ATAN(1),
  ATAN2(2),
  SINH(1),
  COSH(1),
  TANH(1),
  EXP(1),
  LOG(1),
  SQRT(1),
  ABS(1),
  MIN(2),
  MAX(2),
  FLOOR(1),
  HYPOT(2),
  ERF(1),
  RE(1),
  IM(1),
  CONJ(1),
  BESSELJ(2),
  BESSELY(2),
  HANKEL1(2);

  final int arity;

  Opcode(int arity) {
    this.arity = arity;
  }

  String symbol() {
    return name().toLowerCase(Locale.ROOT);
  }

  boolean isFunction() {
    return compareTo(IF) >= 0;
  }

  boolean readsGrid() {
    return this == GRID || this == CUBE;
  }

  boolean callsJava() {
    return this == CALLBACK || this == SPACE_CALLBACK;
  }

  /** Whether it reads a source at three coordinates. */
  boolean readsInSpace() {
    return this == CUBE || this == SPACE_CALLBACK;
  }

  boolean isBessel() {
    return this == BESSELJ || this == BESSELY || this == HANKEL1;
  }

  boolean isCommutative() {
    return switch (this) {
      case ADD, MULTIPLY, EQUAL, MIN, MAX, HYPOT -> true;
      default -> false;
    };
  }

  boolean mayJump() {
    return this == LESS
        || this == AT_MOST
        || this == EQUAL
        || this == IF
        || this == FLOOR
        || this == SHAPE;
  }

  /** Whether the result can have a jump or a kink. */
  boolean isRough() {
    return mayJump() || readsGrid() || this == ABS || this == MIN || this == MAX;
  }

  boolean needsRealOperands() {
    return switch (this) {
      case GRID,
          CUBE,
          CALLBACK,
          SPACE_CALLBACK,
          SHAPE,
          LESS,
          AT_MOST,
          EQUAL,
          ATAN2,
          MIN,
          MAX,
          FLOOR,
          HYPOT,
          ERF ->
          true;
      default -> false;
    };
  }

  boolean givesComplex(boolean complexOperand) {
    return this == HANKEL1 || (complexOperand && this != ABS && this != RE && this != IM);
  }
}
