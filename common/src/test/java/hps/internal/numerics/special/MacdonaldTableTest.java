package hps.internal.numerics.special;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.util.Random;
import org.junit.jupiter.api.Test;

class MacdonaldTableTest {
  @Test
  void theTableAgreesWithTheSeriesAndTheIntegral() {
    Random random = new Random(3);
    double[] direct = new double[4];
    double[] table = new double[4];
    for (int k = 0; k < 4000; k++) {
      double size = Math.exp(random.nextDouble(-0.5, 4));
      double angle = k % 3 == 0 ? (k % 9 / 3 - 1) * Math.PI / 2 : random.nextDouble(-1.62, 1.62);
      Macdonald.k01(size * Math.cos(angle), size * Math.sin(angle), direct);
      MacdonaldTable.k01(size * Math.cos(angle), size * Math.sin(angle), table);
      assertArrayEquals(direct, table, 2e-12 * Math.hypot(direct[2], direct[3]));
    }
  }
}
