package hps.internal.runtime.inversion;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import hps.internal.runtime.inversion.BoundedLbfgs.Trial;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class BoundedLbfgsTest {
  /** A bowl around (3, -2, 0.5), with a wall at x = 3.5 that the first step runs into. */
  private static Trial bowl(double[] at) {
    double[] miss = {at[0] - 3, at[1] + 2, at[2] - 0.5};
    double[] slope = {4 * miss[0], 9 * miss[1], miss[2]};
    return at[0] > 3.5
        ? new Trial(at, Double.POSITIVE_INFINITY, new double[3])
        : new Trial(at, Vectors.dot(miss, slope) / 2, slope);
  }

  @Test
  void itComesBackFromAnInfiniteValueAndStopsAtABound() {
    List<Trial> iterates = new ArrayList<>();
    double far = Double.POSITIVE_INFINITY;
    new BoundedLbfgs(
            BoundedLbfgsTest::bowl, new double[] {-far, -1, -far}, new double[] {far, far, far})
        .minimize(bowl(new double[3]), trial -> iterates.add(trial) && iterates.size() < 50);
    assertArrayEquals(new double[] {3, -1, 0.5}, iterates.get(iterates.size() - 1).point(), 1e-4);
  }
}
