package hps.internal.engine;

import hps.internal.dense.Matrix;
import hps.internal.estimate.Checks;
import hps.internal.leaf.Discretization;
import hps.internal.leaf.MapKind;
import hps.internal.load.Excitation;
import hps.internal.model.SolverOptions;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;

/**
 * Any number of cases on one build, solved in blocks that fit in memory. A survey's sources are
 * checked together, once; after that its passes need visit only the sources and the receivers.
 */
public final class CaseRun {
  private static final int LARGEST_BLOCK = 128;

  /** Without an estimate, {@code auto} refines only above this condition. */
  private static final double WORTH_REFINING = 1e7;

  /** A survey's rounding errors are left alone below this, or a tenth of the estimate. */
  private static final double HARMLESS = 1e-11;

  /** Errors of compression are left in a survey up to this many times its tolerance. */
  private static final double WITHIN_TOLERANCE = 10;

  /** The cases from one index up to another. */
  public record Block(int from, int to) {}

  private final BuiltOperator operator;
  private final List<Excitation> cases;
  private final Checks checks;
  private final boolean survey;
  private Verdict verdict = Verdict.NONE;

  public CaseRun(BuiltOperator operator, List<Excitation> cases) {
    this.operator = operator;
    this.cases = cases;
    SolverOptions options = operator.options();
    boolean refine =
        options.estimate()
            || operator.discretization().isCompressed()
            || (options.maps() == SolverOptions.Maps.AUTO
                && operator.tree().tally().condition() > WORTH_REFINING);
    Checks asked =
        new Checks(refine && operator.discretization().kind() == MapKind.DTN, options.estimate());
    survey = Cases.isSurvey(cases);
    checks = survey && asked.columns() > 0 ? checkTogether(asked) : asked;
  }

  /** Gives what the single cases still need. */
  private Checks checkTogether(Checks asked) {
    List<Excitation> together = Cases.together(cases);
    double found = 0;
    for (Block block : blocks(together.size(), everyLeaf())) {
      try (SolvedBlock solved =
          new BlockSolve(
                  operator.tree(), together.subList(block.from, block.to), "Estimating the error")
              .everywhere(asked, null)) {
        verdict = verdict.and(Verdict.on(solved));
        found = Math.max(found, solved.rounding().found());
      }
    }
    double harmless = Math.max(HARMLESS, Objects.requireNonNullElse(verdict.estimate(), 0.0) / 10);
    Discretization d = operator.discretization();
    if (d.isCompressed() && found <= Math.max(harmless, WITHIN_TOLERANCE * d.compression())) {
      verdict = verdict.worseBy(found);
      return Checks.NONE;
    }
    return found > harmless ? Checks.ROUNDING : Checks.NONE;
  }

  public boolean isSurvey() {
    return survey;
  }

  public boolean isComplex() {
    return operator.discretization().isComplex() || cases.stream().anyMatch(Excitation::isComplex);
  }

  /** For the cases solved so far. */
  public synchronized Verdict verdict() {
    return verdict;
  }

  /**
   * The cases, in blocks that fit.
   *
   * @param only the only points at which the fields will be read, or null if there may be others
   */
  public List<Block> blocks(@Nullable Targets only) {
    return blocks(cases.size(), canPrune(only) ? only.leaves() : everyLeaf());
  }

  private long everyLeaf() {
    return operator.discretization().mesh().leafCount();
  }

  private List<Block> blocks(int count, long leaves) {
    Discretization d = operator.discretization();
    // A field is held twice while it is corrected, beside the data on the edges.
    double perCase =
        16.0
            * (3 * (double) leaves * Math.pow(d.order() + 2, 2)
                + 40 * Math.sqrt((double) d.unknowns()));
    double room =
        Math.min(
            (double) operator.resources().storage() / 5,
            Math.min(1e9, Math.max(64e6, (double) operator.resources().taskMemory()))
                * operator.tree().layout().subtrees());
    int size = (int) Math.max(1, Math.min(LARGEST_BLOCK, room / perCase));
    int number = (count + size - 1) / size;
    List<Block> blocks = new ArrayList<>();
    for (long k = 0; k < number; k++) {
      blocks.add(new Block((int) (k * count / number), (int) ((k + 1) * count / number)));
    }
    return blocks;
  }

  private boolean canPrune(@Nullable Targets only) {
    return only != null
        && checks.columns() == 0
        && cases.stream().allMatch(c -> c.forcing().exact() == null);
  }

  /** The caller closes the result. */
  public SolvedBlock solve(Block block, @Nullable Targets only) {
    return canPrune(only) ? start(block).at(only) : solveWith(block, null);
  }

  /** With a further load, given for each subtree on its leaves' Gauss nodes. */
  public SolvedBlock solveWith(Block block, @Nullable JavaRDD<List<Matrix>> tabulatedLoad) {
    SolvedBlock solved = start(block).everywhere(checks, tabulatedLoad);
    try {
      Verdict own = Verdict.on(solved);
      synchronized (this) {
        verdict = verdict.and(own);
      }
      return solved;
    } catch (Exception e) {
      solved.close();
      throw e;
    }
  }

  private BlockSolve start(Block block) {
    String name =
        cases.size() == 1
            ? "Solving"
            : "Solving cases " + (block.from + 1) + " to " + block.to + " of " + cases.size();
    return new BlockSolve(operator.tree(), cases.subList(block.from, block.to), name);
  }

  /** The largest relative difference from a solve of typical cases at a higher order. */
  public double verify() {
    List<Excitation> checked = survey ? Cases.together(cases) : cases;
    double difference = 0;
    try (BuiltOperator higher = operator.atHigherOrder()) {
      for (Block block : blocks(checked.size(), 3 * everyLeaf())) {
        List<Excitation> some = checked.subList(block.from, block.to);
        try (SolvedBlock own = refined(operator, some);
            SolvedBlock better = refined(higher, some)) {
          difference = Math.max(difference, own.differenceFrom(better));
        }
      }
    }
    return difference;
  }

  private static SolvedBlock refined(BuiltOperator operator, List<Excitation> cases) {
    Checks checks = new Checks(operator.discretization().kind() == MapKind.DTN, false);
    return new BlockSolve(operator.tree(), cases, "Verifying").everywhere(checks, null);
  }
}
