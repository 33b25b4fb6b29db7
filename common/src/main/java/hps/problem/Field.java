package hps.problem;

import hps.error.BadInputException;
import hps.internal.input.format.ArrayGrid;
import hps.internal.input.formula.SampledGrid.Axis;
import hps.internal.input.formula.TernaryFunction;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleBinaryOperator;

/**
 * A function of position: a lambda such as {@code (x, y) -> x * y}, or the result of a method here.
 *
 * <p>A lambda runs on the executors, on many threads, so it must capture only serializable values
 * and always give the same value at a point. Where its derivative is needed, it is also called a
 * little beyond the domain. Two problems share a build only if they hold the very same lambda.
 *
 * <p>The fields made here are descriptions for a problem to evaluate: calling {@code applyAsDouble}
 * on one throws {@link UnsupportedOperationException}.
 */
@FunctionalInterface
public interface Field extends DoubleBinaryOperator, Serializable {
  /** A lambda of a point in space, such as {@code (x, y, z) -> x * z}. */
  @FunctionalInterface
  interface InSpace extends TernaryFunction {
    @Override
    double applyAsDouble(double x, double y, double z);
  }

  /**
   * A lambda of x, y and z, for a problem in three dimensions. There a lambda of x and y does not
   * vary along z.
   */
  static Field of(InSpace function) {
    return new Described(function);
  }

  /** A real constant. */
  static Field of(double value) {
    return new Described(value);
  }

  /** A formula as in a problem file, which may use the problem's defined names and grids. */
  static Field of(String formula) {
    return new Described(formula);
  }

  /** The constant {@code re + i im}. */
  static Field complex(double re, double im) {
    return complex(of(re), of(im));
  }

  /** The field {@code re + i im}. */
  static Field complex(Field re, Field im) {
    return new Described(Map.of("re", Described.valueOf(re), "im", Described.valueOf(im)));
  }

  /**
   * Samples on a lattice: bilinear between them, constant beyond the edges.
   *
   * @param values {@code values[i][j]} lies at {@code (x0 + i dx, y0 + j dy)}; they are copied
   * @throws BadInputException if the rows differ in length, or a spacing is not positive
   */
  static Field sampled(double[][] values, double x0, double y0, double dx, double dy) {
    return sampled("samples", values, x0, y0, dx, dy);
  }

  /** The same, with a name for messages. It is part of a stored operator's fingerprint. */
  static Field sampled(String name, double[][] values, double x0, double y0, double dx, double dy) {
    int ny = values.length == 0 ? 0 : values[0].length;
    double[] flat = new double[Math.multiplyExact(values.length, ny)];
    for (int i = 0; i < values.length; i++) {
      if (values[i].length != ny) {
        throw new BadInputException(
            "row %s of the samples has %s values, but row 0 has %s; give rows of one length"
                .formatted(i, values[i].length, ny));
      }
      System.arraycopy(values[i], 0, flat, i * ny, ny);
    }
    return new Described(
        new ArrayGrid(name, new Axis(x0, dx, values.length), new Axis(y0, dy, ny), flat));
  }

  /**
   * Samples on a lattice in space: trilinear between them, constant beyond the sides.
   *
   * @param values {@code values[i][j][k]} lies at {@code (x0 + i dx, y0 + j dy, z0 + k dz)}; they
   *     are copied
   * @throws BadInputException if the array is ragged, or a spacing is not positive
   */
  static Field sampled(
      double[][][] values, double x0, double y0, double z0, double dx, double dy, double dz) {
    int ny = values.length == 0 ? 0 : values[0].length;
    int nz = ny == 0 ? 0 : values[0][0].length;
    for (int i = 0; i < values.length; i++) {
      if (values[i].length != ny || Arrays.stream(values[i]).anyMatch(line -> line.length != nz)) {
        throw new BadInputException(
            "plane %s of the samples is not %s x %s, as the first is; give planes of one shape"
                .formatted(i, ny, nz));
      }
    }
    double[] flat =
        Arrays.stream(values).flatMap(Arrays::stream).flatMapToDouble(Arrays::stream).toArray();
    return new Described(
        new ArrayGrid(
            "samples",
            List.of(new Axis(x0, dx, values.length), new Axis(y0, dy, ny), new Axis(z0, dz, nz)),
            flat));
  }
}
