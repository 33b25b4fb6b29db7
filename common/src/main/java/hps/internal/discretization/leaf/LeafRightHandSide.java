package hps.internal.discretization.leaf;

import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.MatrixBlocks;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What drives one leaf, with a column for each case. Null stands for zeros.
 *
 * @param load at the q^2 Gauss nodes
 * @param walls the right-hand sides of the walls' conditions, as side columns
 * @param knownIncoming the part of the incoming data that is not the computed field's
 * @param knownOutgoing what is added to the computed field's outgoing data
 */
public record LeafRightHandSide(
    @Nullable Matrix load,
    @Nullable Matrix walls,
    @Nullable Matrix knownIncoming,
    @Nullable Matrix knownOutgoing)
    implements Serializable {
  public static final LeafRightHandSide NONE = new LeafRightHandSide(null, null, null, null);

  /** The cases in which anything is not zero. */
  int[] drivenCases(int cases) {
    return IntStream.range(0, cases)
        .filter(
            k -> Stream.of(load, walls, knownIncoming, knownOutgoing).anyMatch(m -> drives(m, k)))
        .toArray();
  }

  private static boolean drives(@Nullable Matrix columns, int k) {
    int run = columns == null ? 0 : columns.rows() * columns.width();
    for (int at = k * run; at < (k + 1) * run; at++) {
      if (columns.data()[at] != 0) {
        return true;
      }
    }
    return false;
  }

  public LeafRightHandSide only(int[] cases) {
    return map(part -> MatrixBlocks.gatherColumns(part, cases));
  }

  /** The four, in the order in which they are declared. */
  public List<@Nullable Matrix> parts() {
    return Arrays.asList(load, walls, knownIncoming, knownOutgoing);
  }

  public static LeafRightHandSide of(IntFunction<@Nullable Matrix> parts) {
    return new LeafRightHandSide(parts.apply(0), parts.apply(1), parts.apply(2), parts.apply(3));
  }

  /** With a linear function applied to each part. */
  public LeafRightHandSide map(UnaryOperator<Matrix> function) {
    return of(k -> parts().get(k) == null ? null : function.apply(parts().get(k)));
  }

  public LeafRightHandSide plus(LeafRightHandSide other) {
    return of(k -> Matrix.sum(parts().get(k), other.parts().get(k)));
  }
}
