package hps.internal.runtime.output;

import hps.internal.discretization.field.OutputGrid;
import hps.internal.discretization.field.PointValues;
import hps.internal.input.shape.PointList;
import java.io.Serializable;
import java.util.Iterator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/**
 * Turns readings into rows of {@code case, x, y, re, im}, in space with {@code z}; then {@code
 * dx_re, dx_im, dy_re, dy_im} and in space {@code dz_re, dz_im} with a gradient; and last {@code
 * point}, the index in the list or lattice. Rows have no order.
 */
public final class ValueRows implements Serializable {
  private static final long serialVersionUID = 1L;

  private final Coordinate coordinate;
  private final int dimension;
  private final int numbers;

  private interface Coordinate extends Serializable {
    double of(long point, int axis);
  }

  private ValueRows(Coordinate coordinate, int dimension, boolean gradient) {
    this.dimension = dimension;
    this.coordinate = coordinate;
    numbers = gradient ? 2 + 2 * dimension : 2;
  }

  /** For readings at listed points, which are broadcast once for all that is converted. */
  public static ValueRows at(JavaSparkContext spark, PointList points, boolean gradient) {
    Broadcast<double[][]> axes =
        spark.broadcast(
            IntStream.range(0, points.dimension())
                .mapToObj(points::along)
                .toArray(double[][]::new));
    return new ValueRows(
        (point, axis) -> axes.value()[axis][(int) point], points.dimension(), gradient);
  }

  /** For readings on a lattice. */
  public static ValueRows on(OutputGrid lattice, boolean gradient) {
    return new ValueRows(lattice::coordinate, lattice.shape().size(), gradient);
  }

  /** The rows, computed when they are read. */
  public Dataset<Row> of(SparkSession session, JavaRDD<PointValues> readings) {
    StructType schema = new StructType().add("case", DataTypes.IntegerType, false);
    for (String name :
        Stream.concat(
                Stream.of("x", "y", "z").limit(dimension),
                ValueSpool.COLUMNS.stream().limit(numbers))
            .toList()) {
      schema = schema.add(name, DataTypes.DoubleType, false);
    }
    return session.createDataFrame(
        readings.flatMap(this::rows), schema.add("point", DataTypes.LongType, false));
  }

  private Iterator<Row> rows(PointValues piece) {
    int points = piece.points().length;
    return IntStream.range(0, piece.cases().length * points)
        .mapToObj(
            index -> {
              int k = index / points;
              int n = index % points;
              Object[] cells = new Object[dimension + numbers + 2];
              cells[0] = piece.cases()[k];
              for (int axis = 0; axis < dimension; axis++) {
                cells[1 + axis] = coordinate.of(piece.points()[n], axis);
              }
              for (int number = 0; number < numbers; number++) {
                cells[1 + dimension + number] = piece.values()[piece.offset(k, n, 0) + number];
              }
              cells[1 + dimension + numbers] = piece.points()[n];
              return RowFactory.create(cells);
            })
        .iterator();
  }
}
