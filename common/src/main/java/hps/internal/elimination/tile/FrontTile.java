package hps.internal.elimination.tile;

import hps.internal.elimination.hodlr.CompressedBlock;
import hps.internal.elimination.hodlr.LowRank;
import hps.internal.elimination.hodlr.RandomSketch;
import hps.internal.elimination.tile.StepMessage.FactorBlock;
import hps.internal.elimination.tile.StepMessage.PivotBlock;
import hps.internal.numerics.dense.Lu;
import hps.internal.numerics.dense.Matrix;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One task's share of what is left of K, B and C before some step. A step makes a new tile and
 * leaves the old one as it was, so that a failed task can run again. D waits until all steps are
 * done: see {@link SchurUpdate}.
 *
 * @param rowSizes for each row of K in its pivot blocks, the largest term that was summed into it
 * @param finished what it keeps of the step before, if anything
 */
@SuppressWarnings("ArrayRecordComponent")
public record FrontTile(
    int index, int step, List<FrontBlock> blocks, double[] rowSizes, @Nullable StepFactors finished)
    implements Serializable {
  /**
   * For the tile that has this step's pivot block. Pivots are sought only inside it. So it may be
   * near a resonance, of the two boxes joined on the faces so far, which counts like that of any
   * box.
   */
  public PivotBlock pivot(Front front) {
    Matrix block =
        blocks.stream()
            .filter(own -> own.row() == step && own.column() == step)
            .findAny()
            .map(FrontBlock::entries)
            .orElse(Matrix.zeros(0, 0, false));
    // What rounding has left of an antisymmetric part would grow by the square of M in each step.
    Lu lu =
        Lu.factor(
            front.maps().symmetric() ? block.plus(block.transposed()).scaled(0.5) : block.copy());
    return new PivotBlock(
        lu,
        lu.condition(
            Arrays.stream(front.indicesIn(step)).mapToDouble(row -> rowSizes[row]).toArray()));
  }

  /**
   * This tile's part of the step's factors, one block at a time.
   *
   * @param pivot null unless the tile has the step's columns
   */
  public Stream<StepMessage> factors(Front front, @Nullable PivotBlock pivot) {
    Stream<StepMessage> made =
        blocks.stream()
            .filter(own -> (own.row() == step) != (own.column() == step))
            .flatMap(
                own ->
                    own.row() == step
                        ? Stream.of(
                            new FactorBlock(
                                step,
                                own.column(),
                                false,
                                compressed(front, own.entries().transposed())))
                        : below(front, own, Objects.requireNonNull(pivot).lu()));
    return front.tiling().tileOf(step, step) == index
        ? Stream.concat(Stream.of(pivot), made)
        : made;
  }

  private Stream<StepMessage> below(Front front, FrontBlock block, Lu lu) {
    CompressedBlock entries = compressed(front, block.entries());
    var multipliers =
        new FactorBlock(
            step,
            block.row(),
            true,
            entries instanceof LowRank product
                ? new LowRank(product.left(), lu.divide(product.right()))
                : new CompressedBlock.Full(lu.divide(entries.dense())));
    return front.maps().symmetric()
        ? Stream.of(multipliers, new FactorBlock(step, block.row(), false, entries))
        : Stream.of(multipliers);
  }

  private static CompressedBlock compressed(Front front, Matrix entries) {
    double tolerance = front.maps().compression();
    return tolerance > 0
        ? RandomSketch.smallest(entries, tolerance)
        : new CompressedBlock.Full(entries);
  }

  /** The tile after this step, given the messages for its row of the grid and for its column. */
  public FrontTile after(Front front, List<StepMessage> messages) {
    List<FrontBlock> rest =
        blocks.stream().filter(own -> own.row() > step && own.column() > step).toList();
    return new FrontTile(
        index,
        step + 1,
        SchurUpdate.ofCopies(rest, messages),
        rowSizes,
        StepFactors.of(front, index, step, messages));
  }
}
