package hps.api;

import hps.internal.discretization.eigen.Pencil;
import hps.internal.discretization.field.OutputGrid;
import hps.internal.discretization.leaf.DiscreteOperator;
import hps.internal.discretization.scheme.Scheme;
import hps.internal.elimination.plan.Resources;
import hps.internal.input.model.EigenRequest;
import hps.internal.input.model.Operator;
import hps.internal.input.model.OutputRequest;
import hps.internal.input.model.Study;
import hps.internal.input.model.StudyVariant;
import hps.internal.input.reader.StudyReader;
import hps.internal.numerics.dense.Blas;
import hps.internal.runtime.eigen.EigenSolve;
import hps.internal.runtime.eigen.Eigenpairs;
import hps.internal.runtime.output.EigenvalueTable;
import hps.internal.runtime.output.LeafOutlines;
import hps.internal.runtime.output.ReportFile;
import hps.internal.runtime.output.ResultBlock;
import hps.internal.runtime.output.ResultPart;
import hps.internal.runtime.output.ResultSize;
import hps.internal.runtime.output.ResultWriter;
import hps.internal.runtime.output.RunSummary;
import hps.internal.runtime.output.SweepRun;
import hps.internal.runtime.output.SweepRun.SweepItem;
import hps.internal.runtime.solve.MeshTree;
import hps.internal.runtime.solve.TargetPoints;
import hps.internal.runtime.spark.Cluster;
import hps.internal.runtime.spark.RunAhead;
import hps.internal.runtime.spark.SideBySide.Work;
import hps.problem.Problem;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/** The eigenproblems of a problem, one for each swept value, and their result files. */
final class EigenRun {
  private final Problem problem;
  private final Study study;
  private final Supplier<JavaSparkContext> spark;
  private final Pencil first;
  private final @Nullable OutputGrid grid;

  /** Refuses all that can be refused without Spark. */
  EigenRun(Problem problem, Supplier<JavaSparkContext> spark) {
    this.problem = problem;
    this.spark = spark;
    study = StudyReader.studyOf(problem);
    Operator operator = study.variants().get(0).operator();
    if (study.eigen().isEmpty()) {
      throw operator.refuse("eigen", "the section is missing; give one such as eigen: {count: 6}");
    }
    if (study.output().farFieldCount() > 0 || !study.output().integralNames().isEmpty()) {
      throw operator.refuse(
          "output",
          "eigen writes no integrals or far fields; leave them out, or integrate the modes from Java or Python");
    }
    first = new Pencil(operator, study.eigen().get(0));
    grid = OutputGrid.over(first.first(), study.output().gridShape());
  }

  private Pencil pencil(int variant) {
    return variant == 0
        ? first
        : new Pencil(study.variants().get(variant).operator(), study.eigen().get(variant));
  }

  private Work<Eigenpairs> work(int variant) {
    JavaSparkContext context = spark.get();
    Pencil pencil = pencil(variant);
    return new Work<>(
        () -> EigenSolve.ampleStorage(pencil),
        share -> EigenSolve.of(context, pencil, study.solver(), share));
  }

  private Resources resources() {
    return Cluster.of(spark.get()).resources(study.solver());
  }

  Eigenmodes only() {
    if (study.variants().size() > 1) {
      throw first
          .operator()
          .refuse(
              "sweep",
              "modes belong to one operator, and this sweep has "
                  + study.variants().size()
                  + " values; use Hps.eigenEach, or hps.eigenvalues in Python");
    }
    return new Eigenmodes(problem, 0, work(0).run().apply(resources()));
  }

  void forEach(Consumer<Eigenmodes> reader) {
    try (RunAhead<Eigenmodes> each =
        new RunAhead<>(
            study.variants().size(),
            resources(),
            k -> work(k).then(pairs -> new Eigenmodes(problem, k, pairs)),
            Eigenmodes::close)) {
      while (each.hasNext()) {
        try (Eigenmodes found = each.next()) {
          reader.accept(found);
        }
      }
    }
  }

  Report write(String out) throws IOException {
    String location = ProblemRun.locate("--out", out);
    DiscreteOperator coarsest = first.discretize(first.request().near(), first.first());
    TargetPoints.locate(
        Scheme.of(coarsest).geometry(),
        study.output().points(),
        0,
        first.operator().origins().of("output.points"));
    Study modes = study.withModesAsCases();
    try (ResultWriter results = new ResultWriter(modes, grid, location)) {
      ResultSize size = new ResultSize(modes, coarsest.isComplex());
      results.requireRoom(size);
      results.requireScratch(size, spark.get());
      List<SweepItem> items = new ArrayList<>();
      for (int k = 0, earlier = 0;
          k < study.variants().size();
          earlier += study.eigen().get(k++).count()) {
        items.add(item(k, earlier, results));
      }
      SweepRun run =
          SweepRun.fill(
              spark.get(),
              resources(),
              results,
              Arrays.asList(study.solver(), study.output(), grid),
              items);
      EigenvalueTable.write(
          IntStream.range(0, items.size()).mapToObj(run::tables).toList(), results);
      ReportFile report = run.publish();
      return new Report(report.summary("Found", "eigenvalue", out), report.warnings());
    }
  }

  /** Of one swept value, whose modes follow so many earlier ones. */
  private SweepItem item(int variant, int earlier, ResultWriter results) {
    StudyVariant own = study.variants().get(variant);
    EigenRequest request = study.eigen().get(variant);
    return new SweepItem(
        IntStream.range(earlier, earlier + request.count()).boxed().toList(),
        List.of(own.label(), own.operator(), request),
        part -> {
          Work<Eigenpairs> solve = work(variant);
          return new Work<>(
              solve.bytes(),
              share -> write(variant, earlier, () -> solve.run().apply(share), results, part));
        });
  }

  private RunSummary write(
      int variant, int earlier, Supplier<Eigenpairs> solve, ResultWriter results, ResultPart part) {
    long start = System.nanoTime();
    Eigenpairs pairs = solve.get();
    double seconds = (double) (System.nanoTime() - start) / 1e9;
    try (Eigenmodes found = new Eigenmodes(problem, variant, pairs)) {
      EigenvalueTable.put(part, pairs.values(), pairs.errors());
      if (study.output().drawMedium() && earlier == 0) {
        results.accept(ProblemRun.medium(found.solver(), grid));
      }
      writeModes(found, earlier, part);
      Solver solver = found.solver();
      String label =
          study.variants().size() > 1 ? study.variants().get(variant).label() + ": " : "";
      double worst = Arrays.stream(pairs.errors()).max().orElseThrow();
      return new RunSummary(
          solver.unknowns(),
          solver.leaves(),
          pairs.values().size(),
          1,
          Blas.description(),
          solver.maps(),
          pairs.buildSeconds(),
          seconds - pairs.buildSeconds(),
          null,
          Double.isNaN(worst) ? null : worst,
          null,
          null,
          solver.tree().plan().tiledMerges(),
          solver.operatorBytes(),
          pairs.warnings().stream().map(text -> label + text).toList());
    }
  }

  private void writeModes(Eigenmodes found, int earlier, ResultPart part) {
    OutputRequest output = study.output();
    MeshTree tree = found.solver().tree();

    TargetPoints points =
        TargetPoints.of(tree, output.points(), first.operator().origins().of("output.points"));
    TargetPoints onGrid = grid == null ? null : TargetPoints.of(tree, grid);

    var outlines = LeafOutlines.drawn(tree, output.drawMesh());
    found
        .modes()
        .forEachBlock(
            null,
            (block, function) -> {
              int[] numbers = Arrays.stream(block.numbers()).map(k -> earlier + k).toArray();
              part.accept(
                  new ResultBlock(
                      Arrays.stream(numbers).boxed().toList(),
                      found.modes().isComplex(),
                      true,
                      points.read(function, numbers, output.gradient()),
                      onGrid == null ? null : onGrid.read(function, numbers, output.gradient()),
                      outlines));
            });
  }
}
