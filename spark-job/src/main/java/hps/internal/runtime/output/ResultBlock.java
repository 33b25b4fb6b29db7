package hps.internal.runtime.output;

import hps.internal.discretization.field.PointValues;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;

/**
 * The results of a block of cases. They are computed when read, and valid until the next block. The
 * blocks of a run cover every case once, in no particular order.
 *
 * @param cases the case numbers, ascending
 * @param complex whether any value may have an imaginary part
 * @param oscillatory whether the field is a wave
 * @param points the values at the listed points, each once
 * @param onLattice the values on the output grid, each once, NaN outside the domain; null if there
 *     is none
 * @param outlines the lines to draw over the field, each as x0, y0, x1, y1 and so on
 */
public record ResultBlock(
    List<Integer> cases,
    boolean complex,
    boolean oscillatory,
    JavaRDD<PointValues> points,
    @Nullable JavaRDD<PointValues> onLattice,
    JavaRDD<double[]> outlines) {}
