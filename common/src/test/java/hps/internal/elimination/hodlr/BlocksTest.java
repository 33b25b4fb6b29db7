package hps.internal.elimination.hodlr;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import hps.internal.numerics.dense.Matrix;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class BlocksTest {
  private static final RankModel RANKS = new RankModel(1e-10, 0, 1);

  private final SplittableRandom random = new SplittableRandom(1);

  @Test
  void ranksFarAboveTheGuessAreFound() {
    for (int rank : new int[] {0, 3, 150, 200}) {
      Matrix matrix = noise(200, rank).times(noise(rank, 200));
      LowRank found = compress(matrix);
      // The basis always holds the constant.
      assertTrue(found.rank() <= rank + 1, "rank " + found.rank() + " for " + rank);
      assertTrue(matrix.minus(found.dense()).maxAbs() <= 1e-10 * matrix.maxAbs());
    }
  }

  @Test
  void packingKeepsTheDigitsAskedFor() {
    Matrix matrix = noise(37, 21);
    for (double tolerance : new double[] {1e-3, 1e-8, 1e-14}) {
      for (double scale : new double[] {1e-100, 1, 1e100}) {
        CompressedBlock packed = new CompressedBlock.Full(matrix.scaled(scale)).packed(tolerance);
        assertTrue(packed.dense().scaled(1 / scale).minus(matrix).maxAbs() < tolerance);
        double bits = 8.0 * (double) packed.bytes() / matrix.data().length;
        assertTrue(bits < 6 - Math.log(tolerance) / Math.log(2), bits + " bits");
      }
    }
  }

  @Test
  void whatIsNotANumberIsNotHidden() {
    Matrix matrix = noise(120, 120);
    matrix.set(77, Double.NaN, 0);
    assertEquals(
        Double.POSITIVE_INFINITY, new CompressedBlock.Full(matrix).packed(1e-8).dense().maxAbs());
    assertEquals(Double.POSITIVE_INFINITY, compress(matrix).packed(1e-8).dense().maxAbs());
  }

  private static LowRank compress(Matrix square) {
    int[] all = IntStream.range(0, square.rows()).toArray();
    BlockSum block = new BlockSum(1, all.length, all.length);
    return RandomSketch.compress(block.add(new Hodlr.Dense(square), all, all, 0, 0), RANKS, 0.3);
  }

  private Matrix noise(int rows, int cols) {
    return new Matrix(rows, cols, true, random.doubles(2L * rows * cols, -1, 1).toArray());
  }
}
