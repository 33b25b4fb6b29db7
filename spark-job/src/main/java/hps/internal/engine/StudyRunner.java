package hps.internal.engine;

import hps.internal.dense.Blas;
import hps.internal.estimate.Advice;
import hps.internal.field.Lattice;
import hps.internal.formula.Origin;
import hps.internal.leaf.Discretization;
import hps.internal.mesh.Mesh;
import hps.internal.model.Operator;
import hps.internal.model.OutputRequest;
import hps.internal.model.Study;
import hps.internal.model.Variant;
import hps.internal.plan.Planner;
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
  /** Of a long sweep, so many operators are checked before Spark starts. */
  private static final int CHECKED_EARLY = 4;

  private final JavaSparkContext spark;
  private final @Nullable String store;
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

  public StudyRunner(JavaSparkContext spark, @Nullable String store, boolean verify) {
    this.spark = spark;
    this.store = store;
    this.verify = verify;
  }

  /** Refuses what only the mesh shows, without Spark. */
  public static void check(Study study) {
    List<Variant> variants = study.variants();
    int step = Math.max(1, (variants.size() - 1) / (CHECKED_EARLY - 1));
    for (int k = 0; k < variants.size(); k += step) {
      Variant variant = variants.get(k);
      Mesh mesh = BuiltOperator.discretize(variant.operator(), study.solver()).mesh();
      Targets.locate(mesh, variant.sources(), 0, variant.operator().origins().of("sources"));
      Targets.locate(mesh, study.output().points(), 0, pointsOrigin(variant.operator()));
    }
  }

  /** Refuses, without Spark, a store that cannot serve or a build that cannot fit this machine. */
  public static void checkRoom(Study study, @Nullable String store) {
    if (store != null) {
      StoredOperator.in(store, study);
    } else if (Cluster.isEmbedded()) {
      Operator first = study.variants().get(0).operator();
      Planner.plan(
          BuiltOperator.discretize(first, study.solver()), Cluster.embedded(study.solver()));
    }
  }

  private static Origin pointsOrigin(Operator operator) {
    return operator.origins().of("output.points");
  }

  public RunSummary run(Study study, Consumer<Batch> consumer) {
    warnings.addAll(study.warnings());
    List<Group> groups = Group.of(study);
    List<StoredOperator> stored = store == null ? null : StoredOperator.in(store, study);
    for (int k = 0; k < groups.size(); k++) {
      Group group = groups.get(k);
      long start = System.nanoTime();
      try (BuiltOperator operator =
          stored == null ? build(group, study) : stored.get(k).open(spark, true)) {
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

  private BuiltOperator build(Group group, Study study) {
    Discretization first = BuiltOperator.discretize(group.operator(), study.solver());
    return BuiltOperator.build(spark, first, study.solver(), group.cases());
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
    Targets points = Targets.of(operator.tree(), output.points(), pointsOrigin(group.operator()));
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
