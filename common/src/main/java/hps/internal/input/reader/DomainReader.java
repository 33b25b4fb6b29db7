package hps.internal.input.reader;

import hps.internal.input.formula.Formula;
import hps.internal.input.formula.Variable;
import hps.internal.input.gmsh.ElementMesh;
import hps.internal.input.model.Domain;
import hps.internal.input.model.Domain.ParameterMap;
import hps.internal.input.model.Rectangle;
import hps.internal.input.shape.Shape;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The {@code domain} section. */
final class DomainReader {
  private static final int MAX_REMOVED = 10_000;

  private DomainReader() {}

  static Domain read(DocumentKey entry, NameScope scope, @Nullable ElementMesh elements) {
    if (elements != null) {
      return ofElements(entry, elements);
    }
    entry
        .require("give one such as {x: [0, 1], y: [0, 1]}")
        .allow("x", "y", "z", "remove", "s", "t", "map", "shape", "axisymmetric");
    if (entry.has("z")) {
      double[] ends = range(entry.get("z"), scope);
      return Domain.box(
          rectangle(entry, List.of("x", "y"), scope), new Domain.AxisRange(ends[0], ends[1]));
    }
    entry.exclude("shape", "x", "y", "s", "t", "map");
    if (entry.has("map") ? entry.has("x") || entry.has("y") : entry.has("s") || entry.has("t")) {
      throw entry.refuse("give either the ranges x and y, or the ranges s and t with a map");
    }
    List<String> axes = entry.has("map") ? List.of("s", "t") : List.of("x", "y");
    Shape outline = entry.has("shape") ? scope.shape(entry.get("shape")) : null;
    Rectangle bounds =
        outline == null ? rectangle(entry, axes, scope) : Rectangle.of(outline.bounds());
    if (outline != null
        && entry.get("axisymmetric").flag(false)
        && bounds.xMin() < 0
        && bounds.xMax() > 0) {
      return read(
          entry,
          scope,
          axes,
          outline,
          new Rectangle(0, bounds.xMax(), bounds.yMin(), bounds.yMax()));
    }
    return read(entry, scope, axes, outline, bounds);
  }

  private static Domain read(
      DocumentKey entry,
      NameScope scope,
      List<String> axes,
      @Nullable Shape outline,
      Rectangle bounds) {
    List<DocumentKey> holes = holes(entry);
    if (holes.size() > MAX_REMOVED) {
      throw entry
          .get("remove")
          .refuse("more than the limit of " + MAX_REMOVED + " rectangles; join neighbours");
    }
    List<Rectangle> removed =
        holes.stream()
            .filter(hole -> !hole.has("shape"))
            .map(hole -> clipped(hole, axes, bounds, scope))
            .toList();
    DocumentKey map = entry.get("map").allow("x", "y");
    Domain whole =
        new Domain(
            bounds,
            List.of(),
            entry.has("map")
                ? new ParameterMap(
                    coordinate(map.get("x"), bounds, scope),
                    coordinate(map.get("y"), bounds, scope))
                : null,
            List.of(),
            outline,
            null,
            List.of(),
            false);
    List<Shape> obstacles =
        holes.stream()
            .filter(hole -> hole.has("shape"))
            .map(hole -> obstacle(hole, whole, scope))
            .toList();
    List<DocumentKey> written = entry.get("remove").items();
    Stream<String> keys =
        IntStream.range(0, written.size())
            .boxed()
            .sorted(Comparator.comparing(k -> written.get(k).has("shape")))
            .map(k -> "domain.remove[" + k + "].boundary");
    return new Domain(
        bounds,
        removed,
        whole.map(),
        obstacles,
        outline,
        null,
        Stream.concat(keys, Stream.of("boundary")).toList(),
        entry.get("axisymmetric").flag(false));
  }

  /** The entries of {@code domain.remove}, in the order of their boundaries' numbers. */
  static List<DocumentKey> holes(DocumentKey domain) {
    return domain.get("remove").items().stream()
        .sorted(Comparator.comparing(hole -> hole.has("shape")))
        .toList();
  }

  private static Shape obstacle(DocumentKey entry, Domain whole, NameScope scope) {
    Shape shape = scope.shape(entry.allow("shape", "boundary").get("shape"));
    if (!ShapeChecks.meets(shape, new DomainSamples(whole))) {
      throw entry.refuse("this shape lies outside the domain; move it inside, or leave it out");
    }
    return shape;
  }

  private static Domain ofElements(DocumentKey entry, ElementMesh elements) {
    if (entry.keys().stream().anyMatch(key -> !key.equals("axisymmetric"))) {
      throw entry.refuse("cannot go with mesh.file, which gives the domain; keep one of them");
    }
    double[] box = elements.bounds();
    List<String> keys =
        Stream.concat(elements.curveNames().stream(), Stream.of("all"))
            .map(name -> "boundary." + name)
            .toList();
    return new Domain(
        new Rectangle(box[0], box[1], box[2], box[3]),
        List.of(),
        null,
        List.of(),
        null,
        elements,
        keys,
        entry.get("axisymmetric").flag(false));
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
