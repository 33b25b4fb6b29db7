package hps.problem;

import hps.error.BadInputException;
import hps.internal.input.format.FileAccess;
import hps.internal.input.reader.Document;
import hps.internal.input.reader.OpenGrids;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Puts a {@link Problem} together. Each method sets keys of the problem file, under which faults
 * are reported; a later call replaces an earlier one unless it says that it adds. For one thread.
 */
public final class ProblemBuilder {
  static final List<String> NAMING = List.of("define", "grids", "sweep", "shapes");
  private static final List<String> REPLACED_WHOLE = List.of("load", "sources", "exact");

  /** A shorter list of pairs keeps the reader's messages, which name each entry. */
  private static final int MANY_POINTS = 64;

  private final FileAccess files;
  private final Map<String, String> sets;
  private final OpenGrids grids;
  private Document document;

  ProblemBuilder(Document document, FileAccess files, Map<String, String> sets, OpenGrids grids) {
    this.document = document;
    this.files = files;
    this.sets = new HashMap<>(sets);
    this.grids = grids;
  }

  /** The rectangle to solve on. */
  public ProblemBuilder domain(double xMin, double xMax, double yMin, double yMax) {
    return clear("domain.", "z", "s", "t", "map", "shape")
        .set("domain.x", List.of(xMin, xMax))
        .set("domain.y", List.of(yMin, yMax));
  }

  /** In place of a rectangle: a box, which makes the problem three-dimensional. */
  public ProblemBuilder domain(
      double xMin, double xMax, double yMin, double yMax, double zMin, double zMax) {
    return domain(xMin, xMax, yMin, yMax).set("domain.z", List.of(zMin, zMax));
  }

  /** In place of a rectangle: the inside of a named shape. Its side is {@link Side#ALL}. */
  public ProblemBuilder domain(String shape) {
    return clear("domain.", "x", "y", "z", "s", "t", "map").set("domain.shape", shape);
  }

  /**
   * In place of a domain and its leaves: a Gmsh file. Its physical curves are sides, and its
   * physical surfaces shapes.
   */
  public ProblemBuilder meshFile(String location) {
    return set("domain", null).clear("mesh.", "leaves", "lines").set("mesh.file", location);
  }

  /**
   * Names the discs of one radius around some points. In a formula, a shape's name is 1 inside it
   * and 0 outside.
   */
  public ProblemBuilder circles(String name, Points centers, double radius) {
    return set("shapes." + name, Map.of("circle", Map.of("centers", centers, "radius", radius)));
  }

  /** Names the polygon with these corners, either way round. */
  public ProblemBuilder polygon(String name, Points corners) {
    return set("shapes." + name, Map.of("polygon", corners));
  }

  /** Names the inside of the closed curve that two formulas of t trace from 0 to 2 pi. */
  public ProblemBuilder curve(String name, String x, String y) {
    return set("shapes." + name, Map.of("curve", Map.of("x", x, "y", y)));
  }

  /** In place of {@link #domain}: the image of a rectangle under x(s, t) and y(s, t). */
  public ProblemBuilder map(double sMin, double sMax, double tMin, double tMax, Field x, Field y) {
    return clear("domain.", "x", "y", "z", "shape")
        .set("domain.s", List.of(sMin, sMax))
        .set("domain.t", List.of(tMin, tMax))
        .set("domain.map", Map.of("x", x, "y", y));
  }

  /**
   * Adds a rectangle to cut out of the domain; in s and t if it follows {@link #map}. Its sides
   * take these conditions, or else those of {@link Side#ALL}.
   */
  public ProblemBuilder remove(
      double xMin, double xMax, double yMin, double yMax, Boundary... conditions) {
    boolean mapped = document.has("domain.map");
    Map<String, Object> hole = new HashMap<>();
    hole.put(mapped ? "s" : "x", List.of(xMin, xMax));
    hole.put(mapped ? "t" : "y", List.of(yMin, yMax));
    hole.put("boundary", conditions.length == 0 ? null : plain(conditions));
    document = document.adding("domain.remove", hole);
    return this;
  }

  /**
   * Adds a named shape to cut out of the domain, with these conditions or else those of {@link
   * Side#ALL}.
   */
  public ProblemBuilder remove(String shape, Boundary... conditions) {
    document =
        document.adding(
            "domain.remove",
            conditions.length == 0
                ? Map.of("shape", shape)
                : Map.of("shape", shape, "boundary", plain(conditions)));
    return this;
  }

  /** A mesh of this many leaves along each direction. */
  public ProblemBuilder leaves(int alongX, int alongY) {
    return set("mesh.points_per_wavelength", null).set("mesh.leaves", List.of(alongX, alongY));
  }

  /** The same for a box. */
  public ProblemBuilder leaves(int alongX, int alongY, int alongZ) {
    return leaves(alongX, alongY).set("mesh.leaves", List.of(alongX, alongY, alongZ));
  }

  /** In place of {@link #leaves}: a mesh with this many points to the local wavelength. */
  public ProblemBuilder pointsPerWavelength(double points) {
    return set("mesh.leaves", null).set("mesh.points_per_wavelength", points);
  }

  /** Refines the mesh until the estimated relative error is below this. */
  public ProblemBuilder tolerance(double error) {
    return set("mesh.tolerance", error);
  }

  /**
   * The Gauss nodes on a leaf's side, from 2 to 64; 20 by default. In space, up to 20; 10 by
   * default.
   */
  public ProblemBuilder order(int nodes) {
    return set("mesh.order", nodes);
  }

  /** Whether the leaves follow the jumps and kinks that formulas state; they do by default. */
  public ProblemBuilder fit(boolean wanted) {
    return set("mesh.fit", wanted);
  }

  /** Adds a point at which the leaves are split this many times. */
  public ProblemBuilder refine(double x, double y, int levels) {
    document = document.adding("mesh.refine", Map.of("at", List.of(x, y), "levels", levels));
    return this;
  }

  /** The second-order terms {@code -c11 uxx - 2 c12 uxy - c22 uyy}. */
  public ProblemBuilder coefficients(Field c11, Field c12, Field c22) {
    return clear("equation.", "helmholtz", "diffusion", "c13", "c23", "c33")
        .set("equation.c11", c11)
        .set("equation.c12", c12)
        .set("equation.c22", c22);
  }

  /** In space, those and {@code -2 c13 uxz - 2 c23 uyz - c33 uzz}. */
  public ProblemBuilder coefficients(
      Field c11, Field c12, Field c22, Field c13, Field c23, Field c33) {
    return coefficients(c11, c12, c22)
        .set("equation.c13", c13)
        .set("equation.c23", c23)
        .set("equation.c33", c33);
  }

  /** The second-order terms {@code -uxx - uyy}, and {@code -uzz} if a box has been given. */
  public ProblemBuilder laplace() {
    return coefficients(Field.of(1), Field.of(0), Field.of(1))
        .set("equation.c33", document.has("domain.z") ? 1 : null);
  }

  /** The second-order terms {@code -div(a grad u)}, where a may jump. */
  public ProblemBuilder diffusion(Field a) {
    return clear("equation.", "helmholtz", "c11", "c12", "c22", "c13", "c23", "c33")
        .set("equation.diffusion", a);
  }

  /** The first-order terms {@code c1 ux + c2 uy}, beside coefficients or a diffusion. */
  public ProblemBuilder convection(Field c1, Field c2) {
    return set("equation.c1", c1).set("equation.c2", c2).set("equation.c3", null);
  }

  /** In space, those and {@code c3 uz}. */
  public ProblemBuilder convection(Field c1, Field c2, Field c3) {
    return convection(c1, c2).set("equation.c3", c3);
  }

  /** The term {@code c u}, beside coefficients or a diffusion. */
  public ProblemBuilder reaction(Field c) {
    return set("equation.c", c);
  }

  /**
   * The whole operator {@code -uxx - uyy - wavenumber^2 u}; a density and an incident wave stay.
   */
  public ProblemBuilder helmholtz(Field wavenumber) {
    return waves().set("equation.helmholtz.wavenumber", wavenumber);
  }

  /** The Helmholtz operator with a constant wavenumber. */
  public ProblemBuilder helmholtz(double wavenumber) {
    return helmholtz(Field.of(wavenumber));
  }

  /** The Helmholtz operator with the wavenumber {@code 2 pi frequency / velocity}. */
  public ProblemBuilder helmholtz(double frequency, Field velocity) {
    return helmholtz(Double.toString(frequency), velocity);
  }

  /** The same, with the frequency as a formula of constants, such as a swept name. */
  public ProblemBuilder helmholtz(String frequency, Field velocity) {
    return waves()
        .set("equation.helmholtz.frequency", frequency)
        .set("equation.helmholtz.velocity", velocity);
  }

  /** Makes the Helmholtz operator {@code -div(grad u / density) - wavenumber^2 u / density}. */
  public ProblemBuilder density(Field density) {
    return set("equation.helmholtz.density", density);
  }

  /**
   * Scatters a wave that solves the Helmholtz equation with the background wavenumber. The boundary
   * conditions hold for the scattered field unless they are {@link Boundary#total}, and results are
   * the total field.
   */
  public ProblemBuilder incident(Field wave, Field background) {
    return set("equation.helmholtz.incident", wave)
        .set("equation.helmholtz.background", background);
  }

  /** The right-hand side g in {@code A u = g}; zero by default. */
  public ProblemBuilder load(Field g) {
    return set("load", g);
  }

  /** The right-hand side as a formula. */
  public ProblemBuilder load(String formula) {
    return set("load", formula);
  }

  /** Unit point loads, one case each. */
  public ProblemBuilder sources(Points points) {
    return set("sources", Map.of("points", points));
  }

  /**
   * The amplitude of each of the {@link #sources}, real or complex, as a function of its position.
   */
  public ProblemBuilder amplitudes(Field amplitude) {
    return set("sources.amplitudes", amplitude);
  }

  /** Whether all the {@link #sources} fire in one case. */
  public ProblemBuilder together(boolean wanted) {
    return set("sources.together", wanted);
  }

  /** Makes each of the {@link #sources} a dipole of this moment. */
  public ProblemBuilder dipole(double dx, double dy) {
    return set("sources.dipole", List.of(dx, dy));
  }

  /**
   * Whether x is the radius and y the axis of a body of revolution, with the operators of three
   * dimensions.
   */
  public ProblemBuilder axisymmetric(boolean wanted) {
    return set("domain.axisymmetric", wanted);
  }

  /** A side's conditions. At each point, the first whose test holds, or that has none, applies. */
  public ProblemBuilder boundary(Side side, Boundary... conditions) {
    return set("boundary." + side.name().toLowerCase(Locale.ROOT), conditions);
  }

  /** The same for a physical curve of a mesh file. */
  public ProblemBuilder boundary(String physicalCurve, Boundary... conditions) {
    return set("boundary." + physicalCurve, conditions);
  }

  /** Names a field for formulas to use, and ends any sweep of that name. */
  public ProblemBuilder define(String name, Field value) {
    return change(Map.of("define", Collections.singletonMap(name, value)));
  }

  /** Names a formula. */
  public ProblemBuilder define(String name, String formula) {
    return define(name, Field.of(formula));
  }

  /** Names a number. */
  public ProblemBuilder define(String name, double value) {
    return define(name, Field.of(value));
  }

  /** Adds one case for each value of a name that formulas use. Lambdas cannot see the name. */
  public ProblemBuilder sweep(String name, double... values) {
    return set("sweep." + name, values);
  }

  /** The true solution, against which the error is then measured. */
  public ProblemBuilder exact(Field solution) {
    return set("exact", solution);
  }

  /** The true solution as a formula. */
  public ProblemBuilder exact(String formula) {
    return set("exact", formula);
  }

  /** The boundary maps: {@code auto} (the default), {@code dtn} or {@code iti}. */
  public ProblemBuilder maps(String kind) {
    return set("solver.maps", kind);
  }

  /** The memory that one task may use, such as {@code 512m} or {@code 2g}. */
  public ProblemBuilder taskMemory(String size) {
    return set("solver.task_memory", size);
  }

  /** Compresses the merges to this relative tolerance, from 1e-14 to 1e-3; 0 keeps them dense. */
  public ProblemBuilder compression(double tolerance) {
    return set("solver.compression", tolerance);
  }

  /** Whether solves estimate their error; they do by default. */
  public ProblemBuilder estimate(boolean wanted) {
    return set("solver.estimate", wanted);
  }

  /**
   * Sets any key of the problem file, such as {@code mesh.max_leaves}.
   *
   * @param value a number, string, boolean, {@link Field}, {@link Points} or {@link Boundary}, or a
   *     list, array or map of them; null removes the key
   */
  public ProblemBuilder set(String dottedKey, @Nullable Object value) {
    document = document.with(dottedKey, plain(value));
    sets.keySet()
        .removeIf(name -> dottedKey.equals("define." + name) || dottedKey.equals("sweep." + name));
    return this;
  }

  /**
   * Changes sections of the problem file, with values as for {@link #set}. A map replaces the
   * entries that it names, except that {@code load}, {@code sources} and {@code exact} are replaced
   * whole. A name under {@code define} or {@code grids} loses any other meaning that it had.
   */
  public ProblemBuilder change(Map<String, ?> sections) {
    sections.forEach(
        (section, value) -> {
          if (value instanceof Map<?, ?> entries
              && !REPLACED_WHOLE.contains(section)
              && !section.contains(".")) {
            entries.forEach((name, entry) -> change(sections, section, name, entry));
          } else {
            set(section, value);
          }
        });
    return this;
  }

  private void change(
      Map<String, ?> sections, String section, Object name, @Nullable Object value) {
    for (String other :
        section.equals("define") || section.equals("grids") ? NAMING : List.<String>of()) {
      boolean given = sections.get(other) instanceof Map<?, ?> entries && entries.containsKey(name);
      if (!given && (value != null || other.equals("sweep"))) {
        set(other + "." + name, null);
      }
    }
    set(section + "." + name, value);
  }

  /**
   * Checks the problem, and opens the files that it names.
   *
   * @throws BadInputException with the key, the fault and the remedy
   */
  public Problem build() {
    return new Problem(document, files, sets, grids.copy());
  }

  private ProblemBuilder waves() {
    return clear(
            "equation.",
            "c11",
            "c12",
            "c22",
            "c13",
            "c23",
            "c33",
            "c1",
            "c2",
            "c3",
            "c",
            "diffusion")
        .clear("equation.helmholtz.", "wavenumber", "frequency", "velocity");
  }

  private ProblemBuilder clear(String section, String... keys) {
    Arrays.stream(keys).forEach(key -> set(section + key, null));
    return this;
  }

  /** The value with this package's types replaced by those that a document takes. */
  private static @Nullable Object plain(@Nullable Object value) {
    if (value instanceof Field field) {
      return Described.valueOf(field);
    }
    if (value instanceof Points points) {
      return points.list();
    }
    if (value instanceof Boundary condition) {
      return condition.value();
    }
    if (value instanceof Object[] array) {
      return plain(Arrays.asList(array));
    }
    if (value instanceof List<?> list) {
      return list.size() >= MANY_POINTS && list.stream().allMatch(ProblemBuilder::isPair)
          ? Points.fromArrays(column(list, 0), column(list, 1)).list()
          : list.stream().map(ProblemBuilder::plain).toList();
    }
    if (value instanceof Map<?, ?> map) {
      Map<Object, @Nullable Object> entries = new LinkedHashMap<>();
      map.forEach((key, item) -> entries.put(key, plain(item)));
      return entries;
    }
    return value;
  }

  private static boolean isPair(@Nullable Object item) {
    return item instanceof List<?> pair
        && pair.size() == 2
        && pair.stream().allMatch(Number.class::isInstance);
  }

  private static double[] column(List<?> pairs, int axis) {
    return pairs.stream()
        .mapToDouble(pair -> ((Number) ((List<?>) pair).get(axis)).doubleValue())
        .toArray();
  }
}
