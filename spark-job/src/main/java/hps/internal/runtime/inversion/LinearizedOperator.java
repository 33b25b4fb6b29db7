package hps.internal.runtime.inversion;

import hps.internal.discretization.adjoint.SurveyBlock;
import hps.internal.discretization.leaf.DiscreteOperator;
import hps.internal.discretization.scheme.Scheme;
import hps.internal.numerics.dense.Blas;
import hps.internal.runtime.build.FactoredOperator;
import hps.internal.runtime.field.CaseRange;
import hps.internal.runtime.field.SolvedField;
import hps.internal.runtime.output.RunSummary;
import hps.internal.runtime.solve.AccuracyReport;
import hps.internal.runtime.solve.MeshTree;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** One operator of a survey, built for one model, with its cases in blocks. For one thread. */
final class LinearizedOperator implements AutoCloseable {
  private static final int LARGEST_BLOCK = 512;

  /** The bytes of a block's data on the driver. */
  private static final double MOST_DATA = 64e6;

  /** What is done with a block. */
  interface BlockVisitor {
    /** With the numbers of its cases in the study. */
    void visit(LinearizedBlock block, List<Integer> numbers);
  }

  private final FactoredOperator operator;
  private final SurveyBlock all;
  private final List<Integer> numbers;
  private final double buildSeconds;
  private final Map<CaseRange, LinearizedBlock> kept = new HashMap<>();

  LinearizedOperator(
      FactoredOperator operator, SurveyBlock all, List<Integer> numbers, double buildSeconds) {
    this.operator = operator;
    this.all = all;
    this.numbers = numbers;
    this.buildSeconds = buildSeconds;
  }

  /** The edge data that the passes hold, and the leaves' own data if all have some. */
  private double bytesPerCase() {
    DiscreteOperator d = operator.discretization();
    double face = (double) d.leafUnknowns() / d.order();
    int sides = 2 * d.dimension();
    double perLeaf =
        (sides + 1) * face
            + (Scheme.of(d).onlyDriven(all.cases().subList(0, 1)) == null
                ? d.leafUnknowns() + 3 * sides * face
                : 0);
    return 16 * perLeaf * (double) d.leafCount();
  }

  /** Whether constants solve its problem. */
  boolean isPinned() {
    return all.volume() != 0;
  }

  long bytes() {
    return operator.tree().bytes();
  }

  /**
   * Blocks that have been solved are kept for the next visit as long as they fit in so many bytes.
   */
  void forEachBlock(double room, BlockVisitor visitor) {
    double perCase = bytesPerCase();
    int most = (int) Math.max(1, Math.min(LARGEST_BLOCK, MOST_DATA / (16.0 * all.points())));
    // Each block pays for all the leaves again, so it takes what the operators leave.
    double spare = 0.8 * (double) (operator.resources().storage() - bytes());
    double held = 0;
    for (CaseRange range : CaseRange.blocks(operator, numbers.size(), perCase, most, spare)) {
      held += perCase * (range.to() - range.from());
      LinearizedBlock block =
          kept.computeIfAbsent(
              range, own -> new LinearizedBlock(operator.tree(), all.only(own.from(), own.to())));
      try {
        visitor.visit(block, range.of(numbers));
      } finally {
        if (held > room) {
          kept.remove(range).close();
        }
      }
    }
  }

  /**
   * Solves typical cases as {@code hps solve} does, for the error's estimate and the warnings.
   *
   * @param harmless an estimate at the points that needs no advice
   */
  RunSummary check(String label, double harmless) {
    SolvedField field = SolvedField.of(operator, all.cases(), null, false);
    try {
      AccuracyReport accuracy = field.accuracy();
      DiscreteOperator d = operator.discretization();
      MeshTree tree = operator.tree();
      boolean quiet = accuracy.atPoints() != null && accuracy.atPoints() < harmless;
      return new RunSummary(
          d.unknowns(),
          d.leafCount(),
          numbers.size(),
          operator.reused() ? 0 : 1,
          Blas.description(),
          d.kind().word(),
          buildSeconds,
          0,
          null,
          accuracy.estimate(),
          accuracy.atPoints(),
          null,
          tree.plan().tiledMerges(),
          tree.bytes(),
          Stream.of(
                  operator.warnings(),
                  quiet ? accuracy.notes() : accuracy.warnings(),
                  tree.tree().repeats().get())
              .flatMap(List::stream)
              .map(text -> label + text)
              .toList());
    } finally {
      field.release();
    }
  }

  @Override
  public void close() {
    kept.values().forEach(LinearizedBlock::close);
    kept.clear();
    operator.close();
  }
}
