package hps.internal.input.formula;

import java.util.Locale;

/** What a formula can vary with: the position, the outward normal, or a map's parameters. */
public enum Variable {
  X(Opcode.X),
  Y(Opcode.Y),
  NX(Opcode.NX),
  NY(Opcode.NY),
  S(Opcode.S),
  T(Opcode.T);

  final Opcode op;

  Variable(Opcode op) {
    this.op = op;
  }

  /** The name in formulas. */
  public String symbol() {
    return name().toLowerCase(Locale.ROOT);
  }
}
