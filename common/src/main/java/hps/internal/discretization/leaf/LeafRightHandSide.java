package hps.internal.discretization.leaf;

import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.MatrixBlocks;
import java.io.Serializable;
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

  LeafRightHandSide only(int[] cases) {
    UnaryOperator<@Nullable Matrix> pick =
        m -> m == null ? null : MatrixBlocks.gatherColumns(m, cases);
    return new LeafRightHandSide(
        pick.apply(load), pick.apply(walls), pick.apply(knownIncoming), pick.apply(knownOutgoing));
  }
}
