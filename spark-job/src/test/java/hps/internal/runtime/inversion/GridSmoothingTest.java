package hps.internal.runtime.inversion;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import hps.internal.input.format.ArrayGrid;
import hps.internal.input.formula.Formula;
import hps.internal.input.formula.SampledGrid;
import hps.internal.input.survey.Unknown;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class GridSmoothingTest {
  private static final List<Unknown> UNKNOWNS =
      List.of(
          new Unknown("a", null, 1, 0, 0, 9, Formula.ZERO),
          new Unknown(
              "g",
              new ArrayGrid(
                  "g",
                  new SampledGrid.Axis(0, 1, 5),
                  new SampledGrid.Axis(0, 0.5, 7),
                  new double[35]),
              0,
              1,
              0,
              9,
              Formula.ZERO));
  private final double[] u = new Random(1).doubles(36).toArray();
  private final double[] v = new Random(2).doubles(36).toArray();

  @Test
  void smoothingKeepsConstantsAndNumbersAndHasItsTranspose() {
    GridSmoothing smoothing = new GridSmoothing(UNKNOWNS, 0.8);
    double[] level = Vectors.of(36, k -> k == 0 ? 7 : 3);
    assertArrayEquals(level, smoothing.apply(level), 1e-13);
    assertEquals(
        Vectors.dot(smoothing.apply(u), v), Vectors.dot(u, smoothing.transposed(v)), 1e-12);
    assertTrue(Math.abs(smoothing.apply(u)[18] - smoothing.apply(u)[19]) < 0.1);
  }

  @Test
  void thePenaltyHasItsSlope() {
    RoughnessPenalty penalty = new RoughnessPenalty(UNKNOWNS, Vectors.of(36, k -> 2), 5);
    double[] above = Vectors.of(36, k -> u[k] + v[k]);
    double[] below = Vectors.of(36, k -> u[k] - v[k]);
    double difference =
        penalty.value(above, penalty.slope(above)) - penalty.value(below, penalty.slope(below));
    assertEquals(difference / 2, Vectors.dot(penalty.slope(u), v), 1e-12);
    assertTrue(penalty.value(u, penalty.slope(u)) > 0.01);
  }

  @Test
  void aMeanAlongLayersIsSymmetricAndLeavesThemAlone() {
    Unknown grid =
        new Unknown(
            "g",
            new ArrayGrid(
                "g",
                new SampledGrid.Axis(0, 1, 40),
                new SampledGrid.Axis(0, 1, 6),
                new double[240]),
            0,
            0,
            0,
            9,
            Formula.ZERO);
    double[] layers = Vectors.of(240, k -> 2 + Math.sin(k % 6));
    LayerSmoothing mean = new LayerSmoothing(grid, layers, 8);
    assertArrayEquals(layers, mean.apply(layers), 1e-12);
    double[] a = new Random(1).doubles(240).toArray();
    double[] b = new Random(2).doubles(240).toArray();
    assertEquals(Vectors.dot(mean.apply(a), b), Vectors.dot(a, mean.apply(b)), 1e-11);
    double[] ripple = Vectors.of(240, k -> Math.sin(Math.floorDiv(k, 6)));
    assertEquals(0, mean.apply(ripple)[20 * 6 + 3], 0.15);
    assertArrayEquals(a, new LayerSmoothing(grid, Vectors.of(240, k -> 2), 8).apply(a), 1e-12);
  }

  @Test
  void inACubeAMeanRunsAlongBothDirectionsOfDippingLayers() {
    SampledGrid.Axis axis = new SampledGrid.Axis(0, 1, 20);
    Unknown cube =
        new Unknown(
            "g",
            new ArrayGrid("g", List.of(axis, axis, axis), new double[8000]),
            0,
            0,
            0,
            9,
            Formula.ZERO);
    double[] layers =
        Vectors.of(
            8000, k -> 9 + 0.1 * Math.floorDiv(k, 400) - 0.2 * (k / 20 % 20) + 0.3 * (k % 20));
    LayerSmoothing mean = new LayerSmoothing(cube, layers, 5);
    assertArrayEquals(layers, mean.apply(layers), 1e-11);
    double[] a = new Random(1).doubles(8000).toArray();
    double[] b = new Random(2).doubles(8000).toArray();
    assertEquals(Vectors.dot(mean.apply(a), b), Vectors.dot(a, mean.apply(b)), 1e-9);
    int centre = 10 * 421;
    for (int[] along : new int[][] {{2, 1, 0}, {-3, 6, 5}}) {
      double length = Math.sqrt(along[0] * along[0] + along[1] * along[1] + along[2] * along[2]);
      double[] ripple =
          Vectors.of(
              8000,
              k ->
                  Math.cos(
                      (along[0] * (k / 400 - 10)
                              + along[1] * (k / 20 % 20 - 10)
                              + along[2] * (k % 20 - 10))
                          / length));
      assertEquals(0, mean.apply(ripple)[centre], 0.15);
    }
    double[] spike =
        new GridSmoothing(List.of(cube), 1).apply(Vectors.of(8000, k -> k == centre ? 1 : 0));
    for (int step : new int[] {1, 20, 400}) {
      assertEquals(Math.exp(-0.5), spike[centre + step] / spike[centre], 1e-12);
    }
    // Each of the six neighbours pulls.
    assertEquals(
        6,
        new RoughnessPenalty(List.of(cube), Vectors.of(8000, k -> 1), 4000)
            .times(Vectors.of(8000, k -> k == centre ? 1 : 0))[centre],
        1e-12);
  }
}
