package hps.api;

import hps.error.BadInputException;
import hps.internal.engine.Fields;
import hps.internal.engine.SourceWarnings;
import hps.internal.field.Lattice;
import hps.internal.field.Readings;
import hps.internal.model.PointList;
import hps.internal.output.ReadingRows;
import hps.problem.Internals;
import hps.problem.Points;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/**
 * The fields of some cases, which stay on the executors until this or its solver is closed.
 *
 * <p>Arrays are for results that fit the driver. Datasets have no such limit; their columns are
 * {@code case, x, y, re, im}, with a gradient then {@code dx_re, dx_im, dy_re, dy_im}, and last
 * {@code point}, the index in the list or lattice. They must be read before the solution is closed.
 *
 * <p>A listed point outside the domain gives a {@link BadInputException}. A lattice covers the
 * smallest box around the domain, edges included; its point (i, j) has index i * ny + j, and its
 * values outside the domain are NaN.
 */
public final class Solution implements AutoCloseable {
  private final Fields fields;
  private final Set<String> warnings;
  private volatile boolean closed;

  Solution(Fields fields, List<String> warnings) {
    this.fields = fields;
    this.warnings = Collections.synchronizedSet(new LinkedHashSet<>(warnings));
  }

  /** The number of cases. */
  public int cases() {
    return fields.cases().size();
  }

  /** Whether the values may have imaginary parts. */
  public boolean isComplex() {
    return fields.isComplex();
  }

  /** The values at some points, as arrays. */
  public Values valuesAt(Points points) {
    return valuesAt(points, false);
  }

  /** The values at some points, and their gradients if asked for. */
  public Values valuesAt(Points points, boolean gradient) {
    PointList list = listed(points);
    Values values = new Values(list.size(), k -> list.x()[k], k -> list.y()[k], cases(), gradient);
    fields().collect(fields.targets(list), true, gradient, values::put);
    return values;
  }

  /** The values on a lattice, as arrays. */
  public Values valuesOnGrid(int nx, int ny) {
    return valuesOnGrid(nx, ny, false);
  }

  /** The values on a lattice, and their gradients if asked for. */
  public Values valuesOnGrid(int nx, int ny, boolean gradient) {
    Lattice lattice = lattice(nx, ny);
    Values values =
        new Values(
            lattice.size(), k -> lattice.x(k / ny), k -> lattice.y(k % ny), cases(), gradient);
    fields().collect(fields.targets(lattice), false, gradient, values::put);
    return values;
  }

  /** The values at some points, as rows. */
  public Dataset<Row> at(Points points) {
    return at(points, false);
  }

  /** The values at some points, and their gradients if asked for, as rows. */
  public Dataset<Row> at(Points points, boolean gradient) {
    PointList list = listed(points);
    return rows(
        ReadingRows.at(fields.spark(), list, gradient),
        fields().readings(fields.targets(list), true, gradient));
  }

  /** The values on a lattice, as rows. */
  public Dataset<Row> onGrid(int nx, int ny) {
    return onGrid(nx, ny, false);
  }

  /** The values on a lattice, and their gradients if asked for, as rows. */
  public Dataset<Row> onGrid(int nx, int ny, boolean gradient) {
    Lattice lattice = lattice(nx, ny);
    return rows(
        ReadingRows.on(lattice, gradient),
        fields().readings(fields.targets(lattice), false, gradient));
  }

  private Dataset<Row> rows(ReadingRows rows, JavaRDD<Readings> readings) {
    return rows.of(SparkSession.builder().getOrCreate(), readings);
  }

  private PointList listed(Points points) {
    PointList list = Internals.pointList(points);
    warnings.addAll(SourceWarnings.of(fields.cases(), list, null));
    return list;
  }

  private Lattice lattice(int nx, int ny) {
    if (nx < 2 || ny < 2) {
      throw new BadInputException(
          "a grid of " + nx + " x " + ny + " points is too small; give at least 2 each way");
    }
    Lattice lattice = new Lattice(fields.extent(), nx, ny);
    warnings.addAll(SourceWarnings.of(fields.cases(), PointList.EMPTY, lattice));
    return lattice;
  }

  /**
   * The worst case's estimated error, in the maximum norm and relative to its field. It is usually
   * within a factor of 10 of the true one, and is empty only if the problem turned it off.
   */
  public OptionalDouble errorEstimate() {
    return optional(fields.verdict().estimate());
  }

  /** The worst case's true error, if the problem gives the exact solution. */
  public OptionalDouble error() {
    return optional(fields.verdict().error());
  }

  private static OptionalDouble optional(@Nullable Double value) {
    return value == null ? OptionalDouble.empty() : OptionalDouble.of(value);
  }

  /** Every reason to doubt the input, the mesh or these fields. Reading them may add more. */
  public List<String> warnings() {
    return Stream.concat(List.copyOf(warnings).stream(), fields.verdict().warnings().stream())
        .toList();
  }

  Fields fields() {
    if (closed) {
      throw new IllegalStateException("this solution, or its solver, is closed; solve again");
    }
    return fields;
  }

  /** Frees the fields. */
  @Override
  public void close() {
    closed = true;
    fields.close();
  }

  @Override
  public String toString() {
    OptionalDouble estimate = errorEstimate();
    return "Solution("
        + cases()
        + (cases() == 1 ? " case" : " cases")
        + (estimate.isPresent()
            ? String.format(Locale.ROOT, ", estimated error %.1e)", estimate.getAsDouble())
            : ")");
  }
}
