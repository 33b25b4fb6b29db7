package hps.internal.tree;

import java.io.Serializable;

/** The size of some operators, and the most that any of them magnifies rounding errors. */
public record Tally(long bytes, double condition) implements Serializable {
  static final Tally NONE = new Tally(0, 0);

  Tally plus(Tally other) {
    return new Tally(bytes + other.bytes, Math.max(condition, other.condition));
  }
}
