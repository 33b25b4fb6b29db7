package hps.internal.input.reader;

import hps.internal.input.formula.FieldFormula;
import hps.internal.input.formula.Formula;
import hps.internal.input.formula.SamplePoints;
import hps.internal.input.formula.SampledGrid;
import hps.internal.input.formula.Spelling;
import hps.internal.input.formula.TernaryFunction;
import hps.internal.input.formula.Variable;
import hps.internal.input.shape.PointList;
import hps.internal.input.shape.Shape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleBinaryOperator;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.numbers.complex.Complex;
import org.jspecify.annotations.Nullable;

/**
 * Reads formulas and numbers with the names known so far. Names gain values in three rounds: those
 * that depend on no grid and no sweep, those that need grids, and for each variant the rest.
 */
final class NameScope {
  private static final int MAX_OPERATIONS = 10_000_000;

  private final Definitions definitions;
  private final Map<String, Formula> values = new HashMap<>();
  private final Map<String, String> sweptCauses;
  private final Map<String, String> gridCauses;
  private final IdentityHashMap<YamlNode, Formula> unswept = new IdentityHashMap<>();
  private final Set<String> used = new HashSet<>();
  private final Set<SampledGrid> grids = new LinkedHashSet<>();
  private final List<Runnable> variantReaders = new ArrayList<>();
  private long operations;
  private long sweptReads;
  private final Function<NameScope, PointsReader> points;

  /**
   * Gives the first round its values.
   *
   * @param surfaces the named parts of a mesh file
   */
  NameScope(
      Definitions definitions,
      Collection<String> swept,
      Collection<String> gridNames,
      boolean mapped,
      Map<String, Formula> surfaces,
      Function<NameScope, PointsReader> points) {
    this.definitions = definitions;
    this.points = points;
    this.sweptCauses = definitions.dependents(swept);
    this.gridCauses = definitions.dependents(gridNames);
    values.putAll(surfaces);
    if (dimension() == 3) {
      Stream.of(Variable.Z, Variable.NZ).forEach(own -> values.put(own.symbol(), Formula.of(own)));
    }
    if (mapped) {
      values.put("s", Formula.of(Variable.S));
    }
    if (mapped || definitions.hasCurves()) {
      values.put("t", Formula.of(Variable.T));
    }
    for (String name : definitions.names()) {
      if (!sweptCauses.containsKey(name) && !gridCauses.containsKey(name)) {
        define(name);
      }
    }
  }

  void addGrids(Map<String, SampledGrid> named) {
    grids.addAll(named.values());
    named.forEach((name, grid) -> values.put(name, Formula.of(grid)));
    for (String name : definitions.names()) {
      if (!sweptCauses.containsKey(name) && gridCauses.containsKey(name)) {
        define(name);
      }
    }
  }

  void sweepTo(Map<String, Formula> swept) {
    values.putAll(swept);
    for (String name : definitions.names()) {
      if (sweptCauses.containsKey(name) && !swept.containsKey(name)) {
        define(name);
      }
    }
    variantReaders.forEach(Runnable::run);
  }

  /** Runs a reader whenever the names have gained the values of the next variant. */
  void atEachVariant(Runnable reader) {
    variantReaders.add(reader);
  }

  private void define(String name) {
    DocumentKey entry = definitions.entry(name);
    values.put(
        name,
        definitions.isShape(name)
            ? Formula.of(ShapeReader.read(entry, this, points.apply(this)), name)
                .withOrigin(entry.origin())
            : formula(entry));
  }

  /** Whether a name is that of a shape or of a physical surface. */
  boolean isShape(String name) {
    return definitions.isShape(name)
        || (values.containsKey(name)
            && !definitions.names().contains(name)
            && !values.get(name).shapes().isEmpty());
  }

  /** A formula in which u, ux and uy are the solution, whatever else has those names. */
  FieldFormula ofField(DocumentKey entry) {
    String text = entry.text("a formula such as u^2");
    Set<String> names = Definitions.mentioned(entry);
    FieldFormula.first(dimension()).forEach(names::remove);
    use(names, entry);
    // Among all the names, a misspelt one gets its suggestion.
    operations += new FieldFormula(text, values, dimension(), entry.origin()).of(false).size();
    return new FieldFormula(
        text,
        names.stream()
            .filter(values::containsKey)
            .collect(Collectors.toUnmodifiableMap(name -> name, values::get)),
        dimension(),
        entry.origin());
  }

  /**
   * The values of the names in a formula, but for some that its reader gives a meaning of its own.
   */
  Map<String, Formula> namesIn(DocumentKey entry, List<String> own) {
    Set<String> names = Definitions.mentioned(entry);
    for (String name : own) {
      if (names.remove(name)
          && (definitions.names().contains(name)
              || sweptCauses.containsKey(name)
              || gridCauses.containsKey(name))) {
        throw entry.refuse(
            "'"
                + name
                + "' has a meaning of its own here, and is also a name that you gave; rename yours");
      }
    }
    use(names, entry);
    return names.stream()
        .filter(values::containsKey)
        .collect(Collectors.toUnmodifiableMap(name -> name, values::get));
  }

  /** The present value of a swept name, or null if {@code --set} has made it a function. */
  @Nullable Complex sweptValue(String name) {
    return values.get(name).isConstant() ? values.get(name).constantValue() : null;
  }

  /** The shape that an entry names. */
  Shape shape(DocumentKey entry) {
    String name = entry.text("the name of a shape");
    if (dimension() == 3) {
      throw entry.refuse(
          "three dimensions have no shapes; use a side, or a comparison in the formula");
    }
    if (!isShape(name)) {
      throw entry.refuse(
          "no shape is named '%s'%s; add it under shapes"
              .formatted(
                  Formula.shorten(name),
                  Spelling.suggestion(
                      name, definitions.names().stream().filter(definitions::isShape).toList())));
    }
    return formula(entry).shapes().get(0);
  }

  Shape shapeNamed(String name) {
    return values.get(name).shapes().get(0);
  }

  /** A real formula of t alone, with t as its first variable. */
  Formula ofCurveParameter(DocumentKey entry) {
    Formula formula = real(formula(entry));
    if (definitions.names().contains("t")
        || Stream.of(Variable.X, Variable.Y, Variable.NX, Variable.NY, Variable.S)
            .anyMatch(formula::uses)) {
      throw entry.refuse(
          "a curve is a formula of its parameter t alone, which no name under define may hide");
    }
    return formula.ofCurveParameter();
  }

  /** A formula of x and y, which a list of points gives. */
  Formula ofPosition(DocumentKey entry) {
    Formula formula = finite(formula(entry));
    if (Stream.of(Variable.NX, Variable.NY, Variable.NZ, Variable.S, Variable.T)
        .anyMatch(formula::uses)) {
      throw entry.refuse("'" + formula + "' varies with more than x and y; use only those");
    }
    return formula;
  }

  double[] realAt(DocumentKey entry, PointList at) {
    return real(ofPosition(entry)).at(SamplePoints.of(at)).re();
  }

  /** Grows whenever something that depends on a swept name is read. */
  long sweptReads() {
    return sweptReads;
  }

  boolean isUsed(String name) {
    return used.contains(name);
  }

  /** The named grids, and those that code supplied in place of a formula. */
  List<SampledGrid> grids() {
    return List.copyOf(grids);
  }

  /** A formula in any variables. */
  Formula formula(DocumentKey entry) {
    Formula known = unswept.get(entry.value());
    if (known != null && known.origin().equals(entry.origin())) {
      return known;
    }
    long before = sweptReads;
    Formula formula = read(entry);
    operations += formula.size();
    if (operations > MAX_OPERATIONS) {
      throw entry.refuse(
          "the problem's formulas, written out, pass the limit of "
              + MAX_OPERATIONS
              + " operations; use grids, or a shorter sweep");
    }
    if (sweptReads == before && !formula.isConstant()) {
      unswept.put(entry.value(), formula);
    }
    return formula;
  }

  private Formula read(DocumentKey entry) {
    if (entry.has("re") || entry.has("im")) {
      entry.allow("re", "im");
      Formula im = formula(entry.get("im")).times(Formula.constant(0, 1));
      return formula(entry.get("re")).plus(im).withOrigin(entry.origin());
    }
    entry.supplied(SampledGrid.class).ifPresent(grid -> grids.add(fitting(grid, entry)));
    return entry
        .supplied(SampledGrid.class)
        .map(grid -> Formula.of(grid).withOrigin(entry.origin()))
        .or(
            () ->
                entry
                    .supplied(DoubleBinaryOperator.class)
                    .map(code -> Formula.of(code, entry.origin())))
        .or(() -> entry.supplied(TernaryFunction.class).map(code -> inSpace(code, entry)))
        .orElseGet(() -> parse(entry));
  }

  private Formula inSpace(TernaryFunction code, DocumentKey entry) {
    if (dimension() == 2) {
      throw entry.refuse(
          "this function takes x, y and z, but the problem has two dimensions; give one of x and y, or add domain.z");
    }
    return Formula.of(code, entry.origin());
  }

  /** Refuses a grid from code that has another dimension than the problem. */
  SampledGrid fitting(SampledGrid grid, DocumentKey entry) {
    if (grid.dimension() != dimension()) {
      throw entry.refuse(
          "the grid %s has %s axes, but the problem has %s dimensions; give an array with an index for each"
              .formatted(grid.name(), grid.dimension(), dimension()));
    }
    return grid;
  }

  private Formula parse(DocumentKey entry) {
    String text = entry.text("a number or a formula");
    use(Definitions.mentioned(entry), entry);
    return Formula.parse(text, values, entry.origin());
  }

  private void use(Set<String> names, DocumentKey entry) {
    for (String name : names) {
      used.add(name);
      sweptReads += sweptCauses.containsKey(name) ? 1 : 0;
      if (!values.containsKey(name) && sweptCauses.containsKey(name)) {
        throw entry.refuse(
            "depends on the swept name '"
                + sweptCauses.get(name)
                + "', but grids, sweep, solver and output are the same for all cases; use a name that is not swept");
      }
      if (!values.containsKey(name) && gridCauses.containsKey(name)) {
        throw entry.refuse(
            "depends on the grid '"
                + gridCauses.get(name)
                + "', which is not open yet; give a number");
      }
    }
  }

  Complex complex(DocumentKey entry) {
    return constant(entry).constantValue();
  }

  Formula constant(DocumentKey entry) {
    Formula formula = formula(entry);
    if (!formula.isConstant()) {
      throw entry.refuse("'" + formula + "' varies with position; give a constant");
    }
    return finite(formula);
  }

  /** Refuses at once a constant that evaluation would refuse later. */
  static Formula finite(Formula formula) {
    if (formula.isConstant()) {
      formula.constantValue();
    }
    return formula;
  }

  static Formula real(Formula formula) {
    if (formula.isComplex()) {
      throw formula
          .origin()
          .refuse("'" + formula + "' is complex; give a real value, or take re(...)");
    }
    return formula;
  }

  double real(DocumentKey entry) {
    return real(constant(entry)).constantValue().getReal();
  }

  double real(DocumentKey entry, double least, double most) {
    double value = real(entry);
    if (value < least || value > most) {
      throw entry.refuse(
          "%s is out of range; give a value from %s to %s"
              .formatted(Formula.show(value), Formula.show(least), Formula.show(most)));
    }
    return value;
  }

  int whole(DocumentKey entry, int least, int most) {
    double value = real(entry);
    double nearest = Math.rint(value);
    if (Math.abs(value - nearest) > 1e-12 * Math.abs(value) || nearest < least || nearest > most) {
      throw entry.refuse(
          "%s is not allowed; give a whole number from %s to the limit of %s"
              .formatted(Formula.show(value), least, most));
    }
    return (int) nearest;
  }

  double[] pair(DocumentKey entry, String form) {
    return entry.pair(form).stream().mapToDouble(this::real).toArray();
  }

  int dimension() {
    return definitions.dimension();
  }

  /** A value for each axis. The form is for the plane, and for space. */
  double[] point(DocumentKey entry, String form, String formInSpace) {
    return entry.tuple(dimension(), dimension() == 2 ? form : formInSpace).stream()
        .mapToDouble(this::real)
        .toArray();
  }

  /** A whole number for each axis, of which a single one stands for all; 0 for z in the plane. */
  int[] counts(DocumentKey entry, int example, int least, int most) {
    String form =
        dimension() == 2
            ? "the counts along x and y, such as [%1$s, %1$s],"
            : "the counts along x, y and z, such as [%1$s, %1$s, %1$s],";
    List<DocumentKey> items =
        entry.isText()
            ? Collections.nCopies(dimension(), entry)
            : entry.tuple(dimension(), form.formatted(example));
    return Arrays.copyOf(items.stream().mapToInt(count -> whole(count, least, most)).toArray(), 3);
  }

  /** A name's value before any sweep, or null if it has none then. */
  @Nullable Formula valueOf(String name) {
    return values.get(name);
  }

  /** Whether code gave a defined name a grid. */
  boolean isSuppliedGrid(String name) {
    return definitions.names().contains(name)
        && definitions.entry(name).supplied(SampledGrid.class).isPresent();
  }

  /** The name, and those that are defined through it. */
  Set<String> dependentsOf(String name) {
    return definitions.dependents(List.of(name)).keySet();
  }
}
