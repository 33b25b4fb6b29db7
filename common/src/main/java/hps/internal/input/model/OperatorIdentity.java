package hps.internal.input.model;

import hps.internal.input.formula.Digests;
import hps.internal.input.formula.Formula;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Tells whether two operators can share a build, and if not, what differs. */
public final class OperatorIdentity {
  private static final Pattern DIGEST = Pattern.compile("(?<![.\\w])[0-9a-f]{16}");

  private OperatorIdentity() {}

  /** Cheap, for operators made in one JVM. Where they were written plays no part. */
  public static boolean same(Operator a, Operator b) {
    if (!a.domain().bounds().equals(b.domain().bounds())
        || !Objects.equals(a.domain().alongZ(), b.domain().alongZ())
        || !a.domain().removed().equals(b.domain().removed())
        || !outlines(a.domain()).equals(outlines(b.domain()))
        || !a.mesh().equals(b.mesh())
        || !conditionShapes(a).equals(conditionShapes(b))) {
      return false;
    }
    Map<String, Formula> first = formulas(a);
    Map<String, Formula> second = formulas(b);
    return first.keySet().equals(second.keySet())
        && first.entrySet().stream()
            .allMatch(part -> part.getValue().sameAs(second.get(part.getKey())));
  }

  /** A text or digest for each part, under the key that users know. Stores keep it. */
  public static SortedMap<String, String> fingerprint(Operator operator) {
    SortedMap<String, String> parts = new TreeMap<>();
    Domain domain = operator.domain();
    parts.put("domain", text(domain.bounds()));
    if (domain.alongZ() != null) {
      parts.put("domain.z", list(domain.alongZ().min(), domain.alongZ().max()));
    }
    domain.removed().forEach(hole -> append(parts, "domain.remove", text(hole)));
    parts.putAll(outlines(domain));
    describe(operator.mesh(), domain.dimension(), parts);
    shapeFormulas(operator).forEach((key, formula) -> parts.put(key, text(formula)));
    for (BoundaryCondition condition : operator.conditions()) {
      String where = condition.where() == null ? "" : " where " + text(condition.where());
      String kind =
          switch (condition.kind()) {
            case ABSORBING -> "absorbing";
            case PERIODIC -> "periodic, factor " + text(condition.a());
            case ROBIN -> "a = " + text(condition.a()) + ", b = " + text(condition.b());
          };
      append(parts, domain.key(condition.boundary()), kind + where);
    }
    formulas(operator).values().stream()
        .flatMap(formula -> formula.grids().stream())
        .distinct()
        .forEach(
            grid ->
                parts.merge("grids." + grid.name(), grid.digest(), (a, b) -> Digests.of(a + b)));
    return parts;
  }

  /** What differs, in words; nothing if one build serves both. */
  public static List<String> differences(Operator built, Operator asked) {
    return same(built, asked) ? List.of() : differences(fingerprint(built), fingerprint(asked));
  }

  /** The same, from fingerprints. */
  public static List<String> differences(Map<String, String> built, Map<String, String> asked) {
    return Stream.concat(built.keySet().stream(), asked.keySet().stream())
        .distinct()
        .sorted()
        .filter(key -> !Objects.equals(built.get(key), asked.get(key)))
        .map(
            key ->
                key + change(built.getOrDefault(key, "absent"), asked.getOrDefault(key, "absent")))
        .toList();
  }

  /** A digest would tell the reader nothing. */
  private static String change(String before, String after) {
    return DIGEST.matcher(before + " " + after).find()
        ? " differs"
        : " was " + before + " and is now " + after;
  }

  /** The digests of the shapes or the mesh that bound a domain, and its symmetry. */
  private static Map<String, String> outlines(Domain domain) {
    Map<String, String> parts = new TreeMap<>();
    domain.obstacles().forEach(shape -> append(parts, "domain.remove.shape", shape.digest()));
    if (domain.axisymmetric()) {
      parts.put("domain.axisymmetric", "true");
    }
    if (domain.outline() != null) {
      parts.put("domain.shape", domain.outline().digest());
    }
    if (domain.elements() != null) {
      parts.put("mesh.file", domain.elements().digest());
    }
    return parts;
  }

  private static void describe(MeshRequest mesh, int dimension, Map<String, String> parts) {
    parts.put("mesh.order", text(mesh.order()));
    if (mesh.leavesX() > 0) {
      parts.put(
          "mesh.leaves", list(IntStream.range(0, dimension).mapToDouble(mesh::leaves).toArray()));
    }
    if (mesh.pointsPerWavelength() > 0) {
      parts.put("mesh.points_per_wavelength", text(mesh.pointsPerWavelength()));
    }
    if (mesh.tolerance() > 0) {
      parts.put("mesh.tolerance", text(mesh.tolerance()));
      parts.put("mesh.max_leaves", text(mesh.maxLeaves()));
    }
    // A store opens with the mesh that it has, so mesh.fit is no part of the fingerprint.
    if (mesh.lines().stream().anyMatch(lines -> !lines.isEmpty())) {
      mesh.lines()
          .forEach(
              lines ->
                  append(parts, "mesh.lines", list(lines.stream().mapToDouble(x -> x).toArray())));
    }
    for (MeshRequest.Refinement at : mesh.refinements()) {
      append(parts, "mesh.refine", at.levels() + " levels at " + list(at.x(), at.y()));
    }
  }

  private static List<String> conditionShapes(Operator operator) {
    return operator.conditions().stream()
        .map(entry -> entry.boundary() + entry.kind().name())
        .toList();
  }

  /** The formulas of the map and the equation. */
  private static Map<String, Formula> shapeFormulas(Operator operator) {
    Map<String, Formula> formulas = new LinkedHashMap<>();
    Domain.ParameterMap map = operator.domain().map();
    if (map != null) {
      formulas.put("domain.map.x", map.x());
      formulas.put("domain.map.y", map.y());
    }
    Equation equation = operator.equation();
    if (equation.diffusion() != null) {
      formulas.put("equation.diffusion", equation.diffusion());
    } else {
      formulas.put("equation.c11", equation.c11());
      formulas.put("equation.c12", equation.c12());
      formulas.put("equation.c22", equation.c22());
    }
    formulas.put("equation.c1", equation.c1());
    formulas.put("equation.c2", equation.c2());
    formulas.put("equation.c", equation.c());
    if (equation.alongZ() != null) {
      for (int axis = 0; axis < 3; axis++) {
        formulas.put("equation.c" + (axis + 1) + "3", equation.second(axis, 2));
      }
      formulas.put("equation.c3", equation.first(2));
    }
    return formulas;
  }

  private static Map<String, Formula> formulas(Operator operator) {
    Map<String, Formula> formulas = shapeFormulas(operator);
    for (int k = 0; k < operator.conditions().size(); k++) {
      BoundaryCondition condition = operator.conditions().get(k);
      formulas.put("a" + k, condition.a());
      formulas.put("b" + k, condition.b());
      if (condition.where() != null) {
        formulas.put("where" + k, condition.where());
      }
    }
    return formulas;
  }

  private static void append(Map<String, String> parts, String key, String text) {
    parts.merge(key, text, (before, more) -> before + "; " + more);
  }

  private static String text(Formula formula) {
    if (!formula.isConstant()) {
      return formula.canonical();
    }
    String re = text(formula.constantValue().getReal());
    return formula.isComplex()
        ? re + " + " + text(formula.constantValue().getImaginary()) + "*i"
        : re;
  }

  private static String text(Rectangle rectangle) {
    return list(rectangle.xMin(), rectangle.xMax())
        + " x "
        + list(rectangle.yMin(), rectangle.yMax());
  }

  /** Rounded, since machines differ in the last bit of a function and JDKs in how they print. */
  private static String text(double value) {
    return new BigDecimal(value).round(new MathContext(14)).stripTrailingZeros().toPlainString();
  }

  private static String list(double... values) {
    return DoubleStream.of(values)
        .mapToObj(OperatorIdentity::text)
        .collect(Collectors.joining(", ", "[", "]"));
  }

  /** Whether a constant solves the problem without data, as it does a pure Neumann problem. */
  public static boolean annihilatesConstants(Operator operator) {
    return operator.equation().c().isZero()
        && operator.conditions().stream()
            .allMatch(
                c ->
                    c.kind() == BoundaryCondition.Kind.PERIODIC
                        ? c.a().constantValue().subtract(1).abs() < 1e-14
                        : c.a().isZero());
  }
}
