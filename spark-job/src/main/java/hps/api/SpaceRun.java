package hps.api;

import hps.error.BadInputException;
import hps.internal.discretization.field.OutputGrid;
import hps.internal.discretization.field.SourceWarnings;
import hps.internal.discretization.load.LoadCase;
import hps.internal.discretization.space.BrickCases;
import hps.internal.discretization.space.SpaceDiscretization;
import hps.internal.elimination.plan.Resources;
import hps.internal.input.model.Domain;
import hps.internal.input.model.OutputRequest;
import hps.internal.input.model.Study;
import hps.internal.input.shape.PointList;
import hps.internal.numerics.dense.Blas;
import hps.internal.runtime.build.OperatorGroup;
import hps.internal.runtime.build.SpaceBuilds;
import hps.internal.runtime.cost.BuildPlanning;
import hps.internal.runtime.field.CaseRange;
import hps.internal.runtime.output.ReportFile;
import hps.internal.runtime.output.ResultBlock;
import hps.internal.runtime.output.ResultPart;
import hps.internal.runtime.output.ResultSize;
import hps.internal.runtime.output.ResultWriter;
import hps.internal.runtime.output.RunSummary;
import hps.internal.runtime.output.SweepRun;
import hps.internal.runtime.output.SweepRun.SweepItem;
import hps.internal.runtime.solve.AccuracyReport;
import hps.internal.runtime.solve.BrickTree;
import hps.internal.runtime.solve.BrickTree.SolvedBricks;
import hps.internal.runtime.spark.Cluster;
import hps.internal.runtime.spark.Shared;
import hps.internal.runtime.spark.SideBySide.Work;
import hps.internal.runtime.tree.MergeTree;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/** Writes the results of a problem in three dimensions. */
@SuppressWarnings("serial")
final class SpaceRun {
  /** A checked field is held twice beside its data on the faces. */
  private static final double FIELD_COPIES = 5;

  private final Study study;
  private final SpaceBuilds builds;
  private final @Nullable OutputGrid grid;

  SpaceRun(Study study, @Nullable String store, boolean verify) {
    if (store != null || verify) {
      throw new BadInputException(
          (verify ? "--verify" : "--store") + " works in two dimensions only; leave it out");
    }
    this.study = study;
    builds = new SpaceBuilds(study);
    OutputRequest output = study.output();
    Domain domain = study.variants().get(0).operator().domain();
    grid =
        output.gridX() == 0
            ? null
            : new OutputGrid(
                domain.bounds(), output.gridX(), output.gridY(), domain.alongZ(), output.gridZ());
    if (grid != null
        && study.variants().stream().anyMatch(own -> !own.operator().domain().equals(domain))) {
      throw study
          .variants()
          .get(0)
          .operator()
          .refuse(
              "output.grid",
              "in three dimensions a sweep with a grid must keep its domain; use output.points");
    }
  }

  Report run(Supplier<JavaSparkContext> spark, String out) throws IOException {
    try (ResultWriter results = new ResultWriter(study, grid, ProblemRun.locate("--out", out))) {
      ResultSize size = new ResultSize(study, builds.isComplex());
      results.requireRoom(size);
      JavaSparkContext context = spark.get();
      results.requireScratch(size, context);
      ReportFile report =
          SweepRun.fill(
                  context,
                  Cluster.of(context).resources(study.solver()),
                  results,
                  Arrays.asList(study.solver(), study.output(), grid),
                  SweepItem.each(builds.groups(), (index, part) -> work(context, index, part)))
              .publish();
      return new Report(report.summary(out), report.warnings());
    }
  }

  private Work<RunSummary> work(JavaSparkContext spark, int index, ResultPart part) {
    OperatorGroup group = builds.groups().get(index);
    SpaceDiscretization d = builds.discretize(index);
    List<String> notes = BrickCases.check(d, group.cases());
    return new Work<>(
        () -> BuildPlanning.ampleStorage(d, group.cases().size()),
        share -> {
          long start = System.nanoTime();
          try (BrickTree built = builds.build(spark, d, share)) {
            long ready = System.nanoTime();
            AccuracyReport accuracy = solve(built, group, share, part);
            MergeTree tree = built.tree();
            String label = builds.groups().size() > 1 ? group.label() + ": " : "";
            List<String> warnings =
                Stream.of(
                        d.warnings(),
                        notes,
                        SourceWarnings.of(group.cases(), study.output().points(), grid),
                        accuracy.warnings().stream().map(text -> label + text).toList(),
                        tree.repeats().get())
                    .flatMap(List::stream)
                    .toList();
            return new RunSummary(
                d.unknowns(),
                d.leafCount(),
                group.cases().size(),
                1,
                Blas.description(),
                built.discretization().kind().word(),
                (double) (ready - start) / 1e9,
                (double) (System.nanoTime() - ready) / 1e9 - part.seconds(),
                accuracy.error(),
                accuracy.estimate(),
                accuracy.atPoints(),
                null,
                tree.layout().plan().tiledMerges(),
                tree.statistics().bytes(),
                warnings);
          }
        });
  }

  private AccuracyReport solve(
      BrickTree built, OperatorGroup group, Resources share, ResultPart part) {
    SpaceDiscretization d = built.discretization();
    JavaSparkContext spark = built.tree().spark();
    Shared<PointList> points = new Shared<>(spark, study.output().points());
    OutputGrid lattice = grid;
    boolean complex = d.isComplex() || group.cases().stream().anyMatch(LoadCase::isComplex);
    double perCase = 16 * FIELD_COPIES * (double) d.leafCount() * Math.pow(d.order() + 2, 3);
    AccuracyReport accuracy = AccuracyReport.NONE;
    for (CaseRange block :
        CaseRange.blocks(
            share,
            built.tree().layout().subtrees(),
            group.cases().size(),
            perCase,
            CaseRange.LARGEST,
            0)) {
      List<Integer> cases = block.of(group.numbers());
      int[] numbers = cases.stream().mapToInt(number -> number).toArray();
      try (SolvedBricks solved = built.solve(block.of(group.cases()), study.solver())) {
        accuracy = accuracy.and(solved.accuracy());
        part.accept(
            new ResultBlock(
                cases,
                complex,
                d.wavenumber() > 0,
                solved.field().flatMap(own -> own.at(points.get(), numbers)),
                lattice == null ? null : solved.field().flatMap(own -> own.on(lattice, numbers)),
                spark.emptyRDD()));
      }
    }
    return accuracy;
  }
}
