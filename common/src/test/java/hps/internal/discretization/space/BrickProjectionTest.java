package hps.internal.discretization.space;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import hps.internal.discretization.geometry.AxisInterval;
import hps.internal.discretization.geometry.Projection;
import hps.internal.discretization.spectral.Gauss;
import hps.internal.discretization.spectral.Kronecker;
import hps.internal.input.format.ArrayGrid;
import hps.internal.input.formula.Formula;
import hps.internal.input.formula.KeyLocation;
import hps.internal.input.formula.SampledGrid;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.Pointwise;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.numbers.complex.Complex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BrickProjectionTest {
  private static final int ORDER = 6;
  private static final AxisInterval UNIT = AxisInterval.inside(0.5, 0.5);
  private static final BrickMap BRICK = new BrickMap(List.of(UNIT, UNIT, UNIT));

  private static Formula cube(int count, double[] samples) {
    return Formula.of(
        new ArrayGrid(
            "v",
            Collections.nCopies(3, new SampledGrid.Axis(0, 1.0 / (count - 1), count)),
            samples));
  }

  private static double mean(Matrix values) {
    Matrix weights = Kronecker.product(BrickMap.grid(Gauss.rule(ORDER).weights()));
    return IntStream.range(0, values.size()).mapToDouble(k -> weights.re(k) * values.re(k)).sum()
        / 8;
  }

  /** The larger cube takes the thinner rule, and many slabs. */
  @ParameterizedTest
  @ValueSource(ints = {9, 60})
  void noiseKeepsItsExactMean(int count) {
    double[] samples = new Random(1).doubles((long) count * count * count).toArray();
    IntToDoubleFunction weight =
        index -> (index % count % (count - 1) == 0 ? 0.5 : 1) / (count - 1);
    double trapezoid =
        IntStream.range(0, samples.length)
            .mapToDouble(
                k ->
                    samples[k]
                        * weight.applyAsDouble(k)
                        * weight.applyAsDouble(k / count)
                        * weight.applyAsDouble(k / count / count))
            .sum();
    assertEquals(trapezoid, mean(Projection.onBrick(cube(count, samples), BRICK, ORDER)), 1e-9);
  }

  @Test
  void aLayerProjectsTheSideOfTheCube() {
    Formula cube = cube(9, new Random(2).doubles(729).toArray());
    BrickMap layer =
        new BrickMap(List.of(UNIT, UNIT, new AxisInterval(1, 0, 1, Complex.I, Complex.I)));
    Formula side = Formula.parse("v(x, y, 1)", Map.of("v", cube), KeyLocation.NONE);
    assertArrayEquals(
        Projection.onBrick(side, BRICK, ORDER).data(),
        Projection.onBrick(cube, layer, ORDER).data(),
        1e-12);
  }

  @Test
  void aJumpInsideALeafKeepsItsVolumeAndAConstantCubeStaysConstant() {
    assertEquals(0.37, mean(Projection.onBrick(Formula.parse("y < 0.37"), BRICK, ORDER)), 1e-9);
    assertTrue(Pointwise.isConstant(Projection.onBrick(cube(20, new double[8000]), BRICK, ORDER)));
  }
}
