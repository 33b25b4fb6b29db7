package hps.internal.elimination.tile;

import hps.internal.elimination.hodlr.LowRank;
import hps.internal.elimination.tile.StepMessage.FactorBlock;
import hps.internal.numerics.dense.Blas;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.NativeMatrix;
import hps.internal.numerics.dense.Workspace;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Subtracts the products M R of some steps from blocks of a front. Factors of low rank stay so
 * throughout.
 */
public final class SchurUpdate implements AutoCloseable {
  /** Steps are taken together up to this size, as each visit to a block copies it twice. */
  public static final long BATCH_BYTES = 64L << 20;

  /** A factor's block in native memory: the left matrix, times the right one if there is one. */
  private record StagedFactor(NativeMatrix left, @Nullable NativeMatrix right) {
    /** Of the two, the one with a column for each pivot. */
    NativeMatrix byPivot() {
      return right == null ? left : right;
    }
  }

  private final Workspace work = new Workspace();

  /** By panel, and then by step. */
  private final Map<Integer, Map<Integer, StagedFactor>> lower = new HashMap<>();

  private final Map<Integer, Map<Integer, StagedFactor>> upper = new HashMap<>();

  private SchurUpdate() {}

  /** After one step, as new blocks. */
  static List<FrontBlock> ofCopies(List<FrontBlock> blocks, List<StepMessage> messages) {
    List<FrontBlock> copies =
        blocks.stream()
            .map(
                own ->
                    new FrontBlock(
                        own.row(),
                        own.column(),
                        Matrix.zeros(
                            own.entries().rows(), own.entries().cols(), own.entries().complex())))
            .toList();
    apply(blocks, messages, copies);
    return copies;
  }

  /**
   * Turns a tile's blocks of D into those of the merged box's map, in place.
   *
   * @param messages those of all steps about the outer panels, in the order of the steps
   */
  public static List<FrontBlock> ofAllSteps(
      List<FrontBlock> blocks, Iterator<StepMessage> messages) {
    List<StepMessage> batch = new ArrayList<>();
    long bytes = 0;
    int step = 0;
    while (!blocks.isEmpty() && messages.hasNext()) {
      FactorBlock next = (FactorBlock) messages.next();
      if (next.step() > step && bytes > BATCH_BYTES) {
        apply(blocks, batch, blocks);
        batch.clear();
        bytes = 0;
      }
      batch.add(next);
      bytes += next.bytes();
      step = next.step();
    }
    apply(blocks, batch, blocks);
    return blocks;
  }

  private static void apply(
      List<FrontBlock> blocks, List<StepMessage> messages, List<FrontBlock> targets) {
    if (blocks.isEmpty()) {
      return;
    }
    try (SchurUpdate update = new SchurUpdate()) {
      update.run(blocks, messages, targets);
    }
  }

  private void run(List<FrontBlock> blocks, List<StepMessage> messages, List<FrontBlock> targets) {
    int widest = 0;
    for (FrontBlock block : blocks) {
      lower.putIfAbsent(block.row(), new TreeMap<>());
      upper.putIfAbsent(block.column(), new TreeMap<>());
      widest = Math.max(widest, Math.max(block.entries().rows(), block.entries().cols()));
    }
    boolean complex = blocks.get(0).entries().complex();
    NativeMatrix buffer = work.allocate(widest, widest, complex);
    NativeMatrix core = work.allocate(widest, widest, complex);
    NativeMatrix half = work.allocate(widest, widest, complex);
    messages.forEach(this::stage);
    for (int k = 0; k < blocks.size(); k++) {
      FrontBlock block = blocks.get(k);
      NativeMatrix sum = buffer.reshaped(block.entries().rows(), block.entries().cols());
      sum.write(block.entries(), 0);
      lower
          .get(block.row())
          .forEach((step, m) -> subtract(m, upper.get(block.column()).get(step), sum, core, half));
      sum.readInto(targets.get(k).entries(), 0, 0);
    }
  }

  private void stage(StepMessage message) {
    if (message instanceof FactorBlock own) {
      Map<Integer, StagedFactor> bySteps = (own.lower() ? lower : upper).get(own.panel());
      if (bySteps != null) {
        bySteps.put(
            own.step(),
            own.entries() instanceof LowRank product
                ? new StagedFactor(work.upload(product.left()), work.upload(product.right()))
                : new StagedFactor(work.upload(own.entries().dense()), null));
      }
    }
  }

  /** Takes M times the transpose of U from a sum, multiplying from the inside out. */
  private static void subtract(
      StagedFactor m, StagedFactor u, NativeMatrix sum, NativeMatrix core, NativeMatrix half) {
    if (m.right == null && u.right == null) {
      Blas.gemm(-1, m.left, false, u.left, true, 1, sum);
      return;
    }
    int ofM = m.byPivot().rows();
    int ofU = u.byPivot().rows();
    if (ofM == 0 || ofU == 0) {
      return;
    }
    NativeMatrix middle = core.reshaped(ofM, ofU);
    Blas.gemm(1, m.byPivot(), false, u.byPivot(), true, 0, middle);
    if (m.right == null || (u.right != null && ofU < ofM)) {
      NativeMatrix left = m.right == null ? middle : half.reshaped(sum.rows(), ofU);
      if (m.right != null) {
        Blas.gemm(1, m.left, false, middle, false, 0, left);
      }
      Blas.gemm(-1, left, false, u.left, true, 1, sum);
    } else {
      NativeMatrix right = u.right == null ? middle : half.reshaped(ofM, u.left.rows());
      if (u.right != null) {
        Blas.gemm(1, middle, false, u.left, true, 0, right);
      }
      Blas.gemm(-1, m.left, false, right, false, 1, sum);
    }
  }

  @Override
  public void close() {
    work.close();
  }
}
