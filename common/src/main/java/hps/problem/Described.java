package hps.problem;

import java.util.Objects;

/** A field that is not Java code, held as the value that a document takes for it. */
record Described(Object value) implements Field {
  Described {
    Objects.requireNonNull(value);
  }

  static Object valueOf(Field field) {
    return field instanceof Described described
        ? described.value()
        : Objects.requireNonNull(field, "field");
  }

  @Override
  public double applyAsDouble(double x, double y) {
    throw new UnsupportedOperationException(
        "only a problem evaluates this field; to combine fields, define them and write a formula");
  }
}
