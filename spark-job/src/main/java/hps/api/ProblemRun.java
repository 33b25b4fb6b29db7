package hps.api;

import hps.error.BadInputException;
import hps.error.NoSolutionException;
import hps.internal.discretization.field.OutputGrid;
import hps.internal.discretization.field.SourceWarnings;
import hps.internal.input.model.OutputRequest;
import hps.internal.input.model.Study;
import hps.internal.input.reader.StudyReader;
import hps.internal.numerics.dense.Blas;
import hps.internal.runtime.build.FactoredOperator;
import hps.internal.runtime.build.OperatorGroup;
import hps.internal.runtime.build.StudyBuilds;
import hps.internal.runtime.field.FarFieldPattern;
import hps.internal.runtime.field.FieldIntegral;
import hps.internal.runtime.hadoop.HadoopFiles;
import hps.internal.runtime.output.DerivedTables;
import hps.internal.runtime.output.LeafOutlines;
import hps.internal.runtime.output.MediumPicture;
import hps.internal.runtime.output.ReportFile;
import hps.internal.runtime.output.ResultBlock;
import hps.internal.runtime.output.ResultPart;
import hps.internal.runtime.output.ResultSize;
import hps.internal.runtime.output.ResultWriter;
import hps.internal.runtime.output.RunSummary;
import hps.internal.runtime.output.SweepRun;
import hps.internal.runtime.output.SweepRun.SweepItem;
import hps.internal.runtime.solve.Rehearsal;
import hps.internal.runtime.solve.TargetPoints;
import hps.internal.runtime.spark.Cluster;
import hps.internal.runtime.spark.SideBySide.Work;
import hps.problem.Problem;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/** Writes a problem's results: a solver for each operator, and its solution block by block. */
final class ProblemRun {
  private final Problem problem;
  private final Study study;
  private final StudyBuilds builds;
  private final DerivedTables derived;
  private final boolean verify;
  private final @Nullable OutputGrid grid;

  ProblemRun(Problem problem, boolean verify) {
    this.problem = problem;
    this.verify = verify;
    study = StudyReader.studyOf(problem);
    builds = new StudyBuilds(study).checked();
    derived = new DerivedTables(study);
    grid = OutputGrid.over(builds.discretize(0), study.output().gridShape());
  }

  Report run(Supplier<JavaSparkContext> spark, String out, @Nullable String store)
      throws IOException {
    try (ResultWriter results = new ResultWriter(study, grid, locate("--out", out))) {
      ResultSize size = new ResultSize(study, builds.isComplex());
      results.requireRoom(size);
      if (store != null) {
        builds.in(locate("--store", store));
      }
      JavaSparkContext context =
          Rehearsal.during(spark, builds.discretize(0), builds.groups().get(0).cases());
      results.requireScratch(size, context);
      List<OperatorGroup> groups = builds.groups();
      List<SweepItem> items =
          SweepItem.each(groups, (index, part) -> work(context, index, results, part));
      SweepRun run =
          SweepRun.fill(
              context,
              Cluster.of(context).resources(study.solver()),
              results,
              Arrays.asList(study.solver(), study.output().withoutIntegrals(), grid, verify, store),
              items);
      for (int k = 0; k < groups.size(); k++) {
        derived.add(groups.get(k).numbers(), run.tables(k));
      }
      derived.write(results);
      ReportFile report = run.publish();
      return new Report(report.summary(out), report.warnings());
    }
  }

  private Work<RunSummary> work(
      JavaSparkContext spark, int index, ResultWriter results, ResultPart part) {
    long meshing = System.nanoTime();
    Work<FactoredOperator> build = builds.prepare(spark, index, true);
    double meshSeconds = secondsSince(meshing);
    OperatorGroup group = builds.groups().get(index);
    return new Work<>(
        build.bytes(),
        share -> {
          long start = System.nanoTime();
          try (Solver solver = new Solver(problem, build.run().apply(share))) {
            double buildSeconds = meshSeconds + secondsSince(start);
            if (study.output().drawMedium() && index == 0) {
              results.accept(medium(solver, grid));
            }
            return solve(solver, group, buildSeconds, part);
          } catch (NoSolutionException singular) {
            throw builds.groups().size() == 1
                ? singular
                : new NoSolutionException(singular.getMessage() + " (with " + group.label() + ")");
          }
        });
  }

  private RunSummary solve(
      Solver solver, OperatorGroup group, double buildSeconds, ResultPart part) {
    long start = System.nanoTime();

    OutputRequest output = study.output();

    TargetPoints points =
        TargetPoints.of(
            solver.tree(), output.points(), group.operator().origins().of("output.points"));
    TargetPoints onGrid = grid == null ? null : TargetPoints.of(solver.tree(), grid);
    boolean waves = solver.discretization().wavenumber() > 0;
    var outlines = LeafOutlines.drawn(solver.tree(), output.drawMesh());

    try (Solution u = solver.solve(group.cases(), List.of(), null, FieldStorage.RECOMPUTE)) {
      List<FieldIntegral> integrals = u.integralsOf(group.integrals());
      FarFieldPattern far =
          output.farFieldCount() == 0 ? null : u.pattern(group.cases(), output.farFieldAngles());
      u.forEachBlock(
          grid == null && integrals.isEmpty() && far == null ? points : null,
          (block, function) -> {
            List<Integer> cases = block.of(group.numbers());
            int[] numbers = cases.stream().mapToInt(number -> number).toArray();
            var atPoints = points.read(function, numbers, output.gradient());
            var lattice = grid == null ? null : onGrid.read(function, numbers, output.gradient());
            part.accept(new ResultBlock(cases, u.isComplex(), waves, atPoints, lattice, outlines));
            integrals.forEach(integral -> integral.add(block, function));
            if (far != null) {
              DerivedTables.putFarField(part, u.cases(), block.from(), far.of(block, function));
            }
          });
      integrals.forEach(own -> DerivedTables.putIntegral(part, own.name(), own.values()));
      Double verification = verify ? u.verify() : null;
      List<String> warnings =
          new ArrayList<>(SourceWarnings.of(group.cases(), output.points(), grid));
      u.warnings()
          .forEach(
              text ->
                  warnings.add(builds.groups().size() > 1 ? group.label() + ": " + text : text));
      return new RunSummary(
          solver.unknowns(),
          solver.leaves(),
          u.cases(),
          solver.isReused() ? 0 : 1,
          Blas.description(),
          solver.maps(),
          buildSeconds,
          secondsSince(start) - part.seconds(),
          u.accuracy().error(),
          u.accuracy().estimate(),
          u.accuracy().atPoints(),
          verification,
          solver.tree().plan().tiledMerges(),
          solver.operatorBytes(),
          warnings);
    }
  }

  static MediumPicture medium(Solver solver, OutputGrid grid) {
    int nx = Math.min(grid.nx(), MediumPicture.MOST_SAMPLES);
    int ny = Math.min(grid.ny(), MediumPicture.MOST_SAMPLES);
    try (DiscreteField medium = solver.medium()) {
      String name = (medium.isComplex() ? "Re " : "") + solver.shownMedium().name();
      return new MediumPicture(
          name, new OutputGrid(grid.bounds(), nx, ny), medium.valuesOnGrid(nx, ny).re(0));
    }
  }

  private static double secondsSince(long nanos) {
    return (double) (System.nanoTime() - nanos) / 1e9;
  }

  static String locate(String option, String folder) {
    if (folder.isBlank()) {
      throw new BadInputException(option + " is empty; name a folder, or . for this one");
    }
    return new HadoopFiles().resolve(null, folder);
  }
}
