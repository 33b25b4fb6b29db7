package hps.internal.formula;

import java.util.Locale;

/** What a formula can vary with: the position, the outward normal, or a map's parameters. */
public enum Variable {
  X(Op.X),
  Y(Op.Y),
  NX(Op.NX),
  NY(Op.NY),
  S(Op.S),
  T(Op.T);

  final Op op;

  Variable(Op op) {
    this.op = op;
  }

  /** The name in formulas. */
  public String symbol() {
    return name().toLowerCase(Locale.ROOT);
  }
}
