package hps.internal.input.reader;

import hps.internal.input.formula.Formula;
import hps.internal.input.formula.Variable;
import hps.internal.input.model.Domain;
import hps.internal.input.model.Rectangle;
import java.util.List;
import java.util.function.DoubleBinaryOperator;

/** The {@code domain} section. */
final class DomainReader {
  private static final int MAX_REMOVED = 10_000;

  private DomainReader() {}

  static Domain read(DocumentKey entry, NameScope scope) {
    entry
        .require("give one such as {x: [0, 1], y: [0, 1]}")
        .allow("x", "y", "remove", "s", "t", "map");
    if (entry.has("map") ? entry.has("x") || entry.has("y") : entry.has("s") || entry.has("t")) {
      throw entry.refuse("give either the ranges x and y, or the ranges s and t with a map");
    }
    List<String> axes = entry.has("map") ? List.of("s", "t") : List.of("x", "y");
    Rectangle bounds = rectangle(entry, axes, scope);
    List<DocumentKey> holes = entry.get("remove").items();
    if (holes.size() > MAX_REMOVED) {
      throw entry
          .get("remove")
          .refuse("more than the limit of " + MAX_REMOVED + " rectangles; join neighbours");
    }
    List<Rectangle> removed =
        holes.stream().map(hole -> clipped(hole, axes, bounds, scope)).toList();
    if (!entry.has("map")) {
      return new Domain(bounds, removed, null);
    }
    DocumentKey map = entry.get("map").allow("x", "y");
    return new Domain(
        bounds,
        removed,
        new Domain.ParameterMap(
            coordinate(map.get("x"), bounds, scope), coordinate(map.get("y"), bounds, scope)));
  }

  private static Rectangle clipped(
      DocumentKey entry, List<String> axes, Rectangle bounds, NameScope scope) {
    Rectangle hole = rectangle(entry.allow(axes.get(0), axes.get(1), "boundary"), axes, scope);
    Rectangle inside =
        new Rectangle(
            Math.max(hole.xMin(), bounds.xMin()), Math.min(hole.xMax(), bounds.xMax()),
            Math.max(hole.yMin(), bounds.yMin()), Math.min(hole.yMax(), bounds.yMax()));
    if (inside.length(0) <= 0 || inside.length(1) <= 0) {
      throw entry.refuse("this rectangle lies outside the domain; move it inside, or leave it out");
    }
    if (inside.equals(bounds)) {
      throw entry.refuse("this rectangle covers the whole domain; make it smaller");
    }
    return inside;
  }

  private static Rectangle rectangle(DocumentKey entry, List<String> axes, NameScope scope) {
    double[] first = range(entry.get(axes.get(0)), scope);
    double[] second = range(entry.get(axes.get(1)), scope);
    return new Rectangle(first[0], first[1], second[0], second[1]);
  }

  private static double[] range(DocumentKey entry, NameScope scope) {
    double[] ends = scope.pair(entry, "a range [min, max]");
    String shown = "[" + Formula.show(ends[0]) + ", " + Formula.show(ends[1]) + "]";
    double length = ends[1] - ends[0];
    if (length <= 0) {
      throw entry.refuse(shown + " is empty; give the smaller end first");
    }
    if (length > 1e100 || length < 1e-100 || length < 1e-10 * Math.abs(ends[0])) {
      throw entry.refuse(shown + " is beyond double precision; shift or rescale the coordinates");
    }
    return ends;
  }

  private static Formula coordinate(DocumentKey entry, Rectangle bounds, NameScope scope) {
    Formula formula = NameScope.real(scope.formula(entry));
    // A Java function's two arguments are s and t already.
    if (entry.supplied(DoubleBinaryOperator.class).isEmpty()) {
      for (Variable variable : List.of(Variable.X, Variable.Y, Variable.NX, Variable.NY)) {
        if (formula.uses(variable)) {
          throw entry.refuse(
              "'%s' depends on %s; write the map in s and t, and read a grid as name(s, t)"
                  .formatted(formula, variable.symbol()));
        }
      }
    }
    if (formula.isConstant()) {
      throw entry.refuse("a constant flattens the domain; give a formula in s and t");
    }
    return formula.ofParameters().within(DomainSamples.region(bounds));
  }
}
