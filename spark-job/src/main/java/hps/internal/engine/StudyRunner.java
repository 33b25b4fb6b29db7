package hps.internal.engine;

import hps.internal.dense.Blas;
import hps.internal.estimate.Advice;
import hps.internal.field.Lattice;
import hps.internal.leaf.Discretization;
import hps.internal.model.OutputRequest;
import hps.internal.model.SolverOptions;
import hps.internal.model.Study;
import hps.internal.model.Variant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/** Runs a whole problem file: one build for each operator, and its cases block by block. */
public final class StudyRunner {
  private final JavaSparkContext spark;

  private final boolean verify;

  private final Set<String> warnings = new LinkedHashSet<>();
  private final Set<String> maps = new TreeSet<>();
  private final List<Size> sizes = new ArrayList<>();
  private Verdict verdict = Verdict.NONE;
  private @Nullable Double verification;
  private @Nullable Lattice lattice;
  private int builds;
  private long buildNanos;
  private long solveNanos;

  private record Size(long unknowns, long leaves, int tiledMerges, long bytes) {}

  public StudyRunner(JavaSparkContext spark, boolean verify) {
    this.spark = spark;

    this.verify = verify;
  }

  public RunSummary run(Preflight checked, Consumer<Batch> consumer) {
    Study study = checked.study();
    warnings.addAll(study.warnings());
    List<Group> groups = Group.of(study);
    List<StoredOperator> stored = checked.stored();
    for (int k = 0; k < groups.size(); k++) {
      Group group = groups.get(k);
      long start = System.nanoTime();
      try (BuiltOperator operator =
          stored == null ? build(group, checked) : stored.get(k).open(spark, true)) {
        boolean reused = stored != null && !stored.get(k).hasBuilt();
        builds += reused ? 0 : 1;
        buildNanos += System.nanoTime() - start;
        List<String> own = solve(operator, reused, group, study.output(), consumer);
        own.forEach(
            warning -> warnings.add(groups.size() > 1 ? group.label() + ": " + warning : warning));
      }
    }
    Size size = sizes.stream().max(Comparator.comparingLong(Size::unknowns)).orElseThrow();
    return new RunSummary(
        size.unknowns,
        size.leaves,
        study.variants().stream().mapToInt(Variant::cases).sum(),
        builds,
        Blas.description(),
        String.join("+", maps),
        (double) buildNanos / 1e9,
        (double) solveNanos / 1e9,
        verdict.error(),
        verdict.estimate(),
        verification,
        size.tiledMerges,
        size.bytes,
        List.copyOf(warnings));
  }

  private BuiltOperator build(Group group, Preflight checked) {
    SolverOptions options = checked.study().solver();
    Discretization start =
        group.numbers().get(0) == 0
            ? checked.first()
            : BuiltOperator.discretize(group.operator(), options);
    return BuiltOperator.build(spark, start, options, group.cases());
  }

  /** Gives the group's warnings. */
  private List<String> solve(
      BuiltOperator operator,
      boolean reused,
      Group group,
      OutputRequest output,
      Consumer<Batch> consumer) {
    long start = System.nanoTime();
    Discretization discretization = operator.discretization();
    if (lattice == null && output.gridX() > 0) {
      lattice = new Lattice(discretization.mesh().chart().extent(), output.gridX(), output.gridY());
    }
    Targets points =
        Targets.of(
            operator.tree(), output.points(), group.operator().origins().of("output.points"));
    Targets onLattice = lattice == null ? null : Targets.of(operator.tree(), lattice);
    Targets only = lattice == null ? points : null;
    CaseRun run = new CaseRun(operator, group.cases());
    for (CaseRun.Block block : run.blocks(only)) {
      try (SolvedBlock solved = run.solve(block, only)) {
        solveNanos += System.nanoTime() - start;
        List<Integer> cases = List.copyOf(group.numbers().subList(block.from(), block.to()));
        int[] numbers = cases.stream().mapToInt(k -> k).toArray();
        consumer.accept(
            new Batch(
                cases,
                run.isComplex(),
                discretization.scales().wavenumber() > 0,
                solved.read(points, numbers, output.gradient()),
                lattice,
                onLattice == null ? null : solved.read(onLattice, numbers, output.gradient()),
                Outlines.of(operator.tree())));
        start = System.nanoTime();
      }
    }
    List<String> own = new ArrayList<>(operator.warnings());
    own.addAll(run.verdict().warnings());
    Double estimate = run.verdict().estimate();
    double tolerance = group.operator().mesh().tolerance();
    if (reused && tolerance > 0 && estimate != null && estimate > tolerance) {
      own.add(
          String.format(
              Locale.ROOT,
              "the stored mesh gives an estimated error of %.1e, above mesh.tolerance; a new store would be refined for these data",
              estimate));
    }
    warnings.addAll(SourceWarnings.of(group.cases(), output.points(), lattice));
    if (verify) {
      double difference = run.verify();
      verification = Verdict.larger(verification, difference);
      if (difference > Advice.POOR) {
        own.add(
            String.format(
                Locale.ROOT,
                "a solve at a higher order differs by %.1e; use more leaves",
                difference));
      }
    }
    solveNanos += System.nanoTime() - start;
    verdict = verdict.and(run.verdict());
    maps.add(operator.maps());
    sizes.add(
        new Size(
            discretization.unknowns(),
            discretization.mesh().leafCount(),
            operator.tree().layout().plan().tiledMerges(),
            operator.tree().tally().bytes()));
    return own;
  }
}
