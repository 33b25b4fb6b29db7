package hps.internal.runtime.picture;

import hps.internal.input.formula.Formula;
import hps.internal.input.formula.Variable;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;

/**
 * A plane across an axis of a box, drawn with the earlier of its own two axes running across the
 * page.
 */
public record Slice(int normal) {
  /** In the order in which a picture shows them. */
  public static final List<Slice> ALL = List.of(new Slice(2), new Slice(1), new Slice(0));

  public int across() {
    return normal == 0 ? 1 : 0;
  }

  public int along() {
    return normal == 2 ? 1 : 2;
  }

  /** For the plane at a coordinate. */
  public String title(double coordinate) {
    return name(normal)
        + " = "
        + Formula.show(new BigDecimal(coordinate, new MathContext(4)).doubleValue());
  }

  public Figure.AxisNames axisNames() {
    return new Figure.AxisNames(name(across()), name(along()), true);
  }

  private static String name(int axis) {
    return Variable.coordinate(axis).symbol();
  }
}
