package hps.api;

import breeze.math.Complex;
import hps.error.BadInputException;
import hps.internal.discretization.field.FieldOperation;
import hps.internal.discretization.field.SubtreeFunction;
import hps.internal.discretization.load.LoadCase;
import hps.internal.input.formula.FieldFormula;
import hps.internal.input.formula.Formula;
import hps.internal.input.formula.KeyLocation;
import hps.internal.input.model.IntegralRequest;
import hps.internal.input.reader.StudyReader;
import hps.internal.numerics.dense.Matrix;
import hps.internal.runtime.field.CaseRange;
import hps.internal.runtime.field.CombinedField;
import hps.internal.runtime.field.DistributedField;
import hps.internal.runtime.field.FarFieldPattern;
import hps.internal.runtime.field.FieldIntegral;
import hps.internal.runtime.field.InterpolatedField;
import hps.internal.runtime.field.PointwiseField;
import hps.internal.runtime.field.SolvedField;
import hps.internal.runtime.solve.TargetPoints;
import hps.problem.Points;
import hps.problem.Problem;
import java.lang.ref.Cleaner;
import java.lang.ref.Reference;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/**
 * An immutable function on a solver's mesh for each of some cases. It can be read, combined with
 * others of that solver, integrated, and given to {@link Solver#solve(DiscreteField)} as a load.
 * Arithmetic goes case by case, and a field of one case goes with every case of the other. A result
 * stays valid when its operands are closed.
 *
 * <p>Arrays are for results that fit the driver. Datasets have no such limit; their columns are
 * {@code case, x, y, re, im}, with a gradient then {@code dx_re, dx_im, dy_re, dy_im}, and last
 * {@code point}, the index in the list or lattice. In space {@code z} follows {@code y}, and {@code
 * dz_re, dz_im} follow {@code dy_im}. They must be read before the field is closed.
 *
 * <p>A listed point outside the domain gives a {@link BadInputException}. A lattice covers the
 * smallest box around the domain, edges included; its point (i, j) has index i * ny + j, and its
 * values outside the domain are NaN. In space, point (i, j, k) has index (i * ny + j) * nz + k.
 */
public sealed class DiscreteField implements AutoCloseable permits Solution {
  /** A longer expression is interpolated, or a loop's would grow without end. */
  private static final int MOST_TERMS = 64;

  /** The terms of an expression are seldom closed, and would keep their operands alive. */
  private static final Cleaner CLEANER = Cleaner.create();

  final Solver solver;
  final Set<String> warnings = Collections.synchronizedSet(new LinkedHashSet<>());
  private final DistributedField field;
  private final AtomicBoolean hasDatasets = new AtomicBoolean();

  DiscreteField(Solver solver, DistributedField field) {
    this.solver = solver;
    this.field = field;
    solver.open.add(field);
    AtomicBoolean needed = hasDatasets;
    CLEANER.register(
        this,
        () -> {
          if (!needed.get()) {
            solver.free(field);
          }
        });
  }

  /** The number of cases. */
  public int cases() {
    return field.cases();
  }

  /** Whether the values may have imaginary parts. */
  public boolean isComplex() {
    return field.isComplex();
  }

  /** The sum. */
  public DiscreteField plus(DiscreteField other) {
    return combined(FieldOperation.SUM, other);
  }

  /** The difference. */
  public DiscreteField minus(DiscreteField other) {
    try (DiscreteField negated = other.times(-1)) {
      return plus(negated);
    }
  }

  /** The product, point by point. */
  public DiscreteField times(DiscreteField other) {
    return combined(FieldOperation.PRODUCT, other);
  }

  /** A real multiple. For a complex one, multiply by a field from {@link Solver#field}. */
  public DiscreteField times(double factor) {
    if (!Double.isFinite(factor)) {
      throw new BadInputException(
          "a field cannot be scaled by " + factor + "; give a finite number");
    }
    try (DiscreteField constant = solver.field(List.of(Formula.constant(factor, 0)))) {
      return times(constant);
    }
  }

  /** The complex conjugate. */
  public DiscreteField conjugate() {
    return derived(using(own -> new CombinedField(FieldOperation.CONJUGATE, own)), this);
  }

  /**
   * A formula of x, y, and this field and its derivatives as u, ux and uy, such as abs(u). In space
   * it also has z and uz.
   */
  public DiscreteField map(String formula) {
    return derived(using(own -> PointwiseField.of(formula, List.of(own))), this);
  }

  /** As {@link #map(String)}, with another field as v, vx, vy and in space vz. */
  public DiscreteField map(String formula, DiscreteField v) {
    return derived(using(a -> v.using(solver, b -> PointwiseField.of(formula, List.of(a, b)))), v);
  }

  private DiscreteField combined(FieldOperation operation, DiscreteField other) {
    return derived(using(a -> other.using(solver, b -> new CombinedField(operation, a, b))), other);
  }

  private DiscreteField derived(DistributedField expression, DiscreteField other) {
    DiscreteField result = new DiscreteField(solver, expression);
    if (expression.terms() > MOST_TERMS) {
      try (DiscreteField tooLong = result) {
        result = new DiscreteField(solver, tooLong.using(InterpolatedField::new));
      }
      if (!expression.singularCases().isEmpty()) {
        result.warnings.add(
            "a field of more than "
                + MOST_TERMS
                + " terms was replaced by its interpolant, which has few digits near its point sources");
      }
    }
    result.warnings.addAll(warnings());
    result.warnings.addAll(other.warnings());
    return result;
  }

  /** Each case's integral over the domain, or over its body of revolution if it is axisymmetric. */
  public Complex[] integral() {
    if (!using(DistributedField::needsAdaptiveQuadrature)) {
      return entries(using(DistributedField::integrals));
    }
    FieldFormula itself =
        new FieldFormula("u", Map.of(), solver.discretization().dimension(), KeyLocation.NONE);
    return integrals(
            List.of(List.of(new IntegralRequest("", itself, null, null, KeyLocation.NONE))))
        .get("");
  }

  /**
   * Each case's integral of a formula over the domain. In the formula, u, ux, uy and in space uz
   * are this field and its derivatives, and other names are those of the problem that was built.
   */
  public Complex[] integral(String formula) {
    return integral(Map.of("of", formula));
  }

  private Complex[] integral(Map<String, String> entry) {
    Problem asking =
        solver.problem().toBuilder().set("output.integrals", Map.of("integral", entry)).build();
    return integrals(asking).values().iterator().next();
  }

  /**
   * As {@link #integral(String)}, over a shape. For full accuracy the problem that was built must
   * use the shape, if only under {@code output.integrals}; otherwise there is a warning.
   */
  public Complex[] integralOver(String shape, String formula) {
    return integral(Map.of("of", formula, "over", shape));
  }

  /**
   * As {@link #integral(String)}, along a side, a physical curve, a shape or {@code all} of the
   * boundary. The normal nx, ny points out of the domain, or out of a shape that lies in it.
   */
  public Complex[] integralAlong(String curve, String formula) {
    return integral(Map.of("of", formula, "along", curve));
  }

  /**
   * Each case's value of each of a problem's {@code output.integrals}, with that problem's names.
   */
  public Map<String, Complex[]> integrals(Problem problem) {
    return integrals(FieldIntegral.requestsByCase(StudyReader.studyOf(problem)));
  }

  private Map<String, Complex[]> integrals(List<List<IntegralRequest>> byCase) {
    List<FieldIntegral> integrals = integralsOf(byCase);
    Map<String, Complex[]> values = new LinkedHashMap<>();
    if (!integrals.isEmpty()) {
      forEachBlock(null, (block, function) -> integrals.forEach(own -> own.add(block, function)));
    }
    integrals.forEach(own -> values.put(own.name(), entries(own.values())));
    return values;
  }

  List<FieldIntegral> integralsOf(List<List<IntegralRequest>> byCase) {
    return using(own -> FieldIntegral.allOf(own, byCase, warnings::add));
  }

  /**
   * A solution's far field f by case and then by angle, in radians from the x axis. The scattered
   * or radiated field tends to f exp(ikr) / sqrt(r).
   *
   * @throws BadInputException unless this is a solution whose waves leave into a uniform medium
   */
  public Complex[][] farField(double... angles) {
    if (!(field instanceof SolvedField solved)) {
      throw new BadInputException(
          "only a solution has a far field; combine the far fields of solutions instead");
    }
    if (!Arrays.stream(angles).allMatch(Double::isFinite)) {
      throw new BadInputException("an angle of the far field is not finite; give radians");
    }
    FarFieldPattern pattern = pattern(solved.loadCases(), angles);
    Complex[][] values = new Complex[cases()][];
    forEachBlock(
        null,
        (block, function) -> {
          Matrix columns = pattern.of(block, function);
          for (int k = 0; k < columns.cols(); k++) {
            values[block.from() + k] = entries(columns.columnRange(k, k + 1));
          }
        });
    return values;
  }

  FarFieldPattern pattern(List<LoadCase> cases, double[] angles) {
    return using(own -> new FarFieldPattern(own, cases, angles));
  }

  private static Complex[] entries(Matrix values) {
    return IntStream.range(0, values.size())
        .mapToObj(k -> new Complex(values.re(k), values.im(k)))
        .toArray(Complex[]::new);
  }

  /** For each case, the integral of this field's conjugate times the other. */
  public Complex[] inner(DiscreteField other) {
    try (DiscreteField conjugate = conjugate();
        DiscreteField product = conjugate.times(other)) {
      Complex[] values = product.integral();
      product.warnings().stream()
          .filter(text -> !other.warnings().contains(text) && !warnings().contains(text))
          .forEach(warnings::add);
      return values;
    }
  }

  /** For each case, the root of the integral of the magnitude's square. */
  public double[] norm() {
    return Arrays.stream(inner(this)).mapToDouble(square -> Math.sqrt(square.re())).toArray();
  }

  /** The values at some points, as arrays. */
  public Values valuesAt(Points points) {
    return valuesAt(points, false);
  }

  /** The values at some points, and their gradients if asked for. */
  public Values valuesAt(Points points, boolean gradient) {
    return FieldReading.at(this, points, gradient).arrays();
  }

  /** The values on a lattice, as arrays. */
  public Values valuesOnGrid(int nx, int ny) {
    return valuesOnGrid(nx, ny, false);
  }

  /** The values on a lattice, and their gradients if asked for. */
  public Values valuesOnGrid(int nx, int ny, boolean gradient) {
    return FieldReading.on(this, List.of(nx, ny), gradient).arrays();
  }

  /** The values on a lattice in space, as arrays. */
  public Values valuesOnGrid(int nx, int ny, int nz) {
    return valuesOnGrid(nx, ny, nz, false);
  }

  /** The values on a lattice in space, and their gradients if asked for. */
  public Values valuesOnGrid(int nx, int ny, int nz, boolean gradient) {
    return FieldReading.on(this, List.of(nx, ny, nz), gradient).arrays();
  }

  void forEachBlock(
      @Nullable TargetPoints only, BiConsumer<CaseRange, JavaRDD<SubtreeFunction>> consumer) {
    using(
        own -> {
          own.forEachBlock(only, consumer);
          return own;
        });
  }

  /** The values at some points, as rows. */
  public Dataset<Row> at(Points points) {
    return at(points, false);
  }

  /** The values at some points, and their gradients if asked for, as rows. */
  public Dataset<Row> at(Points points, boolean gradient) {
    return dataset(FieldReading.at(this, points, gradient));
  }

  /** The values on a lattice, as rows. */
  public Dataset<Row> onGrid(int nx, int ny) {
    return onGrid(nx, ny, false);
  }

  /** The values on a lattice, and their gradients if asked for, as rows. */
  public Dataset<Row> onGrid(int nx, int ny, boolean gradient) {
    return dataset(FieldReading.on(this, List.of(nx, ny), gradient));
  }

  /** The values on a lattice in space, as rows. */
  public Dataset<Row> onGrid(int nx, int ny, int nz) {
    return onGrid(nx, ny, nz, false);
  }

  /** The values on a lattice in space, and their gradients if asked for, as rows. */
  public Dataset<Row> onGrid(int nx, int ny, int nz, boolean gradient) {
    return dataset(FieldReading.on(this, List.of(nx, ny, nz), gradient));
  }

  private Dataset<Row> dataset(FieldReading reading) {
    hasDatasets.set(true);
    return reading.rows();
  }

  /** Every reason to doubt the input, the mesh or these fields. Reading them may add more. */
  public List<String> warnings() {
    return List.copyOf(warnings);
  }

  /** As {@link #using(Function)}, together with the fields of a solver. */
  <T> T using(Solver partner, Function<DistributedField, T> work) {
    if (partner != solver) {
      throw new BadInputException(
          "this field lies on another solver's mesh; use fields of one solver");
    }
    return using(work);
  }

  /** The collector must not free the field while work is done on it. */
  <T> T using(Function<DistributedField, T> work) {
    try {
      if (isClosed()) {
        throw new IllegalStateException("this solution, or its solver, is closed; solve again");
      }
      return work.apply(field);
    } finally {
      Reference.reachabilityFence(this);
    }
  }

  boolean isClosed() {
    return !solver.open.contains(field);
  }

  /** Frees its storage, once no field that was made from it needs that. */
  @Override
  public void close() {
    solver.free(field);
  }

  @Override
  public String toString() {
    return "DiscreteField(" + cases() + (cases() == 1 ? " case)" : " cases)");
  }
}
