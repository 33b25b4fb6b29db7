package hps.api;

import hps.error.BadInputException;
import hps.internal.discretization.field.OutputGrid;
import hps.internal.discretization.field.SourceWarnings;
import hps.internal.discretization.leaf.DiscreteOperator;
import hps.internal.input.formula.KeyLocation;
import hps.internal.input.shape.PointList;
import hps.internal.runtime.field.DistributedField;
import hps.internal.runtime.output.ValueRows;
import hps.internal.runtime.solve.MeshTree;
import hps.internal.runtime.solve.TargetPoints;
import hps.internal.runtime.spark.DriverFetch;
import hps.problem.Points;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** A field's values at listed points or on a lattice, to be read as arrays or as rows. */
final class FieldReading {
  private final DiscreteField field;
  private final MeshTree tree;
  private final PointList list;
  private final @Nullable OutputGrid lattice;
  private final boolean gradient;

  private FieldReading(
      DiscreteField field, PointList list, @Nullable OutputGrid lattice, boolean gradient) {
    this.field = field;
    this.list = list;
    this.lattice = lattice;
    this.gradient = gradient;
    tree = field.solver.tree();
    field.warnings.addAll(
        SourceWarnings.of(field.using(DistributedField::singularCases), list, lattice));
  }

  static FieldReading at(DiscreteField field, Points points, boolean gradient) {
    int dimension = field.solver.discretization().dimension();
    if (points.size() > 0 && points.dimension() != dimension) {
      throw new BadInputException(
          "these points have %s coordinates, and the problem has %s dimensions; give %s"
              .formatted(points.dimension(), dimension, dimension == 2 ? "x and y" : "x, y and z"));
    }
    return new FieldReading(
        field,
        PointList.of(
            dimension,
            axis ->
                axis == 0 || points.size() == 0 ? points.x() : axis == 1 ? points.y() : points.z()),
        null,
        gradient);
  }

  static FieldReading on(DiscreteField field, List<Integer> shape, boolean gradient) {
    DiscreteOperator d = field.solver.discretization();
    String counts = shape.stream().map(String::valueOf).collect(Collectors.joining(" x "));
    if (shape.size() != d.dimension()) {
      throw new BadInputException(
          "a grid of %s points does not suit a problem in %s dimensions; give a count for each axis"
              .formatted(counts, d.dimension()));
    }
    if (Collections.min(shape) < 2) {
      throw new BadInputException(
          "a grid of " + counts + " points is too small; give at least 2 each way");
    }
    return new FieldReading(field, PointList.EMPTY, OutputGrid.over(d, shape), gradient);
  }

  private TargetPoints targets() {
    return lattice == null
        ? TargetPoints.of(tree, list, KeyLocation.NONE)
        : TargetPoints.of(tree, lattice);
  }

  Values arrays() {
    int dimension = tree.discretization().dimension();
    // The values must not hold on to this reading, or its field could not be collected.
    PointList listed = list;
    Values values =
        lattice == null
            ? new Values(
                list.size(), dimension, (k, axis) -> listed.along(axis)[k], field.cases(), gradient)
            : new Values(lattice.size(), dimension, lattice::coordinate, field.cases(), gradient);
    TargetPoints points = targets();
    field.forEachBlock(
        lattice == null ? points : null,
        (block, function) ->
            DriverFetch.forEach(
                tree.spark(),
                points.read(function, block.numbers(), gradient),
                values.shippedBytes(block.numbers().length),
                "Reading values",
                values::put));
    return values;
  }

  Dataset<Row> rows() {
    ValueRows rows =
        lattice == null
            ? ValueRows.at(tree.spark(), list, gradient)
            : ValueRows.on(lattice, gradient);
    TargetPoints points = targets();
    return rows.of(
        SparkSession.builder().getOrCreate(),
        field.using(own -> own.values(points, lattice == null, gradient)));
  }
}
