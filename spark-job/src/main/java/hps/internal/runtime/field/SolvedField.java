package hps.internal.runtime.field;

import hps.internal.discretization.estimate.SolveChecks;
import hps.internal.discretization.field.SubtreeFunction;
import hps.internal.discretization.leaf.DiscreteOperator;
import hps.internal.discretization.load.LoadCase;
import hps.internal.discretization.load.LoadCases;
import hps.internal.elimination.contract.MapKind;
import hps.internal.runtime.build.FactoredOperator;
import hps.internal.runtime.solve.AccuracyReport;
import hps.internal.runtime.solve.BlockSolve;
import hps.internal.runtime.solve.SolvedBlock;
import hps.internal.runtime.solve.TargetPoints;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;

/**
 * The solutions of any number of cases on one build. Those that are not kept are solved for each
 * reading. A survey's sources are checked together, once; after that its passes need visit only the
 * sources and the receivers.
 */
public final class SolvedField extends DistributedField {

  /** A survey's rounding errors are left alone below this, or a tenth of the estimate. */
  private static final double HARMLESS = 1e-11;

  /** Errors of compression are left in a survey up to this many times its tolerance. */
  private static final double WITHIN_TOLERANCE = 10;

  /** The share of the executors' storage that solutions may fill without being asked to. */
  private static final double KEPT_SHARE = 0.2;

  private final List<LoadCase> loadCases;
  private final @Nullable InterpolatedField load;
  private final boolean survey;

  /** Whether each case needs its mean, and so every leaf. */
  private final boolean pinned;

  private final boolean hasExact;
  private final SolveChecks checks;
  private final boolean keeps;
  private final Map<CaseRange, SolvedBlock> kept = new ConcurrentHashMap<>();
  private final Set<CaseRange> checked = ConcurrentHashMap.newKeySet();
  private AccuracyReport accuracy = AccuracyReport.NONE;

  private SolvedField(
      FactoredOperator operator,
      List<LoadCase> cases,
      @Nullable InterpolatedField load,
      @Nullable Boolean keep) {
    super(
        operator,
        cases.size(),
        isComplex(operator, cases),
        load == null ? List.of() : List.of(load));
    loadCases = cases;
    this.load = load;
    pinned = operator.discretization().pinnedLeaf() != null;
    survey = load == null && !pinned && LoadCases.isSurvey(cases);
    hasExact = cases.stream().anyMatch(own -> own.forcing().exact() != null);
    DiscreteOperator d = operator.discretization();
    SolveChecks asked = SolveChecks.of(operator.options(), d.kind(), operator.tree().condition());
    checks = survey && asked.columns() > 0 ? checkTogether(asked) : asked;
    double bytes = 16.0 * cases.size() * (double) d.leafCount() * d.nodalSize();
    keeps =
        keep != null
            ? keep
            : fullBlocks.size() == 1
                || bytes <= KEPT_SHARE * (double) operator.resources().storage();
  }

  /**
   * Solves at once if the solutions are kept. A survey's wait for a reading that needs every leaf.
   *
   * @param load added to the cases' own; or null
   * @param keep whether solutions are kept; null to keep them if they fit in memory
   */
  public static SolvedField of(
      FactoredOperator operator,
      List<LoadCase> cases,
      @Nullable DistributedField load,
      @Nullable Boolean keep) {
    operator.tree().scheme().requireSolvable(cases);
    int count = load == null ? cases.size() : together(cases.size(), load.cases());
    InterpolatedField values = load == null ? null : new InterpolatedField(load);
    SolvedField field =
        new SolvedField(
            operator,
            count == cases.size() ? cases : Collections.nCopies(count, cases.get(0)),
            values,
            keep);
    Stream.ofNullable(values).forEach(DistributedField::release);
    try {
      if (field.keeps && (keep != null || !field.survey)) {
        field.forEachBlock(null, (block, function) -> {});
      }
      return field;
    } catch (Exception e) {
      field.release();
      throw e;
    }
  }

  public static boolean isComplex(FactoredOperator operator, List<LoadCase> cases) {
    return operator.discretization().isComplex() || cases.stream().anyMatch(LoadCase::isComplex);
  }

  /** Gives what the single cases still need. */
  private SolveChecks checkTogether(SolveChecks asked) {
    List<LoadCase> together = LoadCases.together(loadCases);
    double found = 0;
    for (CaseRange block : CaseRange.blocks(operator, together.size())) {
      try (SolvedBlock solved =
          new BlockSolve(operator.tree(), block.of(together), "Estimating the error")
              .everywhere(asked, null)) {
        note(AccuracyReport.on(solved));
        found = Math.max(found, solved.rounding().found());
      }
    }
    double harmless = Math.max(HARMLESS, Objects.requireNonNullElse(accuracy.estimate(), 0.0) / 10);
    DiscreteOperator d = operator.discretization();
    if (d.isCompressed() && found <= Math.max(harmless, WITHIN_TOLERANCE * d.compression())) {
      accuracy = accuracy.worseBy(found);
      return SolveChecks.NONE;
    }
    return found > harmless ? SolveChecks.ROUNDING : SolveChecks.NONE;
  }

  private synchronized void note(AccuracyReport more) {
    accuracy = accuracy.and(more);
  }

  public synchronized AccuracyReport accuracySoFar() {
    return accuracy;
  }

  /** Of all cases, which are solved now if it depends on some that have not been. */
  public AccuracyReport accuracy() {
    if ((hasExact || (!survey && checks.columns() > 0)) && checked.size() < fullBlocks.size()) {
      forEachBlock(null, (block, function) -> {});
    }
    return accuracySoFar();
  }

  public List<LoadCase> loadCases() {
    return loadCases;
  }

  @Override
  public List<LoadCase> singularCases() {
    return loadCases.stream().filter(own -> !own.shots().isEmpty()).toList();
  }

  @Override
  boolean isKept() {
    return kept.size() == fullBlocks.size();
  }

  private boolean canPrune(@Nullable TargetPoints only) {
    return only != null
        && checks.columns() == 0
        && !hasExact
        && !pinned
        && load == null
        && !isKept();
  }

  @Override
  List<CaseRange> blocks(@Nullable TargetPoints only) {
    return canPrune(only) ? CaseRange.blocks(operator, cases(), only.leaves()) : fullBlocks;
  }

  @Override
  JavaRDD<SubtreeFunction> on(
      CaseRange block, @Nullable TargetPoints only, List<SolvedBlock> scratch) {
    // Another thread may have filled the cache since this block was cut for a pruned pass.
    boolean pruned = canPrune(only) || (only != null && !fullBlocks.contains(block));
    if (pruned || !keeps) {
      scratch.add(pruned ? start(block).at(only) : everywhere(block));
      return scratch.get(scratch.size() - 1).function();
    }
    SolvedBlock solved = kept.computeIfAbsent(block, this::everywhere);
    cached.add(solved.field());
    return solved.function();
  }

  private SolvedBlock everywhere(CaseRange block) {
    SolvedBlock solved =
        start(block).unique(checks, load == null ? null : load.onGaussNodes(block));
    try {
      note(AccuracyReport.on(solved));
      checked.add(block);
      return solved;
    } catch (Exception e) {
      solved.close();
      throw e;
    }
  }

  private BlockSolve start(CaseRange block) {
    String range = "Solving cases " + (block.from() + 1) + " to " + block.to() + " of " + cases();
    return new BlockSolve(operator.tree(), block.of(loadCases), cases() == 1 ? "Solving" : range);
  }

  /** The largest relative difference from a solve of typical cases at a higher order. */
  public double verify() {
    List<LoadCase> typical = survey ? LoadCases.together(loadCases) : loadCases;
    // A load comes in the usual blocks. Without one, they leave room for the second solution.
    long leaves = (load == null ? 3 : 1) * operator.discretization().leafCount();
    double difference = 0;
    try (FactoredOperator higher = operator.atHigherOrder()) {
      for (CaseRange block : CaseRange.blocks(operator, typical.size(), leaves)) {
        try (SolvedBlock own = refined(operator, typical, block);
            SolvedBlock better = refined(higher, typical, block)) {
          difference = Math.max(difference, own.differenceFrom(better));
        }
      }
    }
    return difference;
  }

  private SolvedBlock refined(FactoredOperator on, List<LoadCase> cases, CaseRange block) {
    SolveChecks rounding = new SolveChecks(on.discretization().kind() == MapKind.DTN, pinned);
    return new BlockSolve(on.tree(), block.of(cases), "Verifying")
        .unique(
            rounding,
            load == null ? null : on.tree().valuesFrom(operator.tree(), load.onGaussNodes(block)));
  }
}
