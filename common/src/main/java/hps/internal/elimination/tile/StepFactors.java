package hps.internal.elimination.tile;

import hps.internal.elimination.tile.StepMessage.FactorBlock;
import hps.internal.elimination.tile.StepMessage.PivotBlock;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What one tile keeps of one step: M where it had the step's columns, and R where it had the rows.
 * A symmetric front keeps no R, which is A times the transpose of M.
 *
 * @param pivot with R, or else on the diagonal
 */
public record StepFactors(List<FactorBlock> blocks, @Nullable PivotBlock pivot)
    implements Serializable {
  /** Whether a tile keeps anything of a step. */
  public static boolean areKept(Front front, int tile, int step) {
    return front.tiling().hasColumns(tile, step) || keepsUpper(front, tile, step);
  }

  private static boolean keepsUpper(Front front, int tile, int step) {
    return !front.maps().symmetric() && front.tiling().hasRows(tile, step);
  }

  /** From the messages that a tile has received; null if it keeps none. */
  static @Nullable StepFactors of(Front front, int tile, int step, List<StepMessage> messages) {
    if (!areKept(front, tile, step)) {
      return null;
    }
    List<FactorBlock> blocks = new ArrayList<>();
    PivotBlock pivot = null;
    for (StepMessage message : messages) {
      if (message instanceof PivotBlock own) {
        pivot = own;
      } else if (message instanceof FactorBlock own
          && (own.lower()
              ? front.tiling().hasColumns(tile, step)
              : keepsUpper(front, tile, step))) {
        blocks.add(own.packed(front.maps().compression()));
      }
    }
    // The passes sum them in this order, which must not depend on who came first.
    blocks.sort(Comparator.comparingInt(FactorBlock::panel));
    return new StepFactors(blocks, pivot);
  }

  public long bytes() {
    return blocks.stream().mapToLong(FactorBlock::bytes).sum()
        + (pivot == null ? 0 : pivot.bytes());
  }

  public double condition() {
    return pivot == null ? 0 : pivot.condition();
  }
}
