package hps.internal.input.formula;

import java.util.List;
import java.util.Locale;

/** What a formula can vary with: the position, the outward normal, or a map's parameters. */
public enum Variable {
  X(Opcode.X),
  Y(Opcode.Y),
  Z(Opcode.Z),
  NX(Opcode.NX),
  NY(Opcode.NY),
  NZ(Opcode.NZ),
  S(Opcode.S),
  T(Opcode.T);

  final Opcode op;

  Variable(Opcode op) {
    this.op = op;
  }

  /** The coordinate along an axis. */
  public static Variable coordinate(int axis) {
    return List.of(X, Y, Z).get(axis);
  }

  /** The normal's component along an axis. */
  public static Variable normal(int axis) {
    return List.of(NX, NY, NZ).get(axis);
  }

  /** The name in formulas. */
  public String symbol() {
    return name().toLowerCase(Locale.ROOT);
  }
}
