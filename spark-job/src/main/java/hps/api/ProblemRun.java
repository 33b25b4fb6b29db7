package hps.api;

import hps.error.BadInputException;
import hps.error.NoSolutionException;
import hps.internal.discretization.field.OutputGrid;
import hps.internal.discretization.field.SourceWarnings;
import hps.internal.input.model.OutputRequest;
import hps.internal.input.model.Study;
import hps.internal.input.reader.StudyReader;
import hps.internal.numerics.dense.Blas;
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
import hps.internal.runtime.output.ResultSize;
import hps.internal.runtime.output.ResultWriter;
import hps.internal.runtime.output.RunSummary;
import hps.internal.runtime.solve.TargetPoints;
import hps.problem.Problem;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/**
 * Writes a problem's results: a solver for each operator in turn, and its solution block by block.
 */
final class ProblemRun {
  private final Problem problem;
  private final Study study;
  private final StudyBuilds builds;
  private final DerivedTables derived;
  private final boolean verify;
  private final List<RunSummary> parts = new ArrayList<>();

  ProblemRun(Problem problem, boolean verify) {
    this.problem = problem;
    this.verify = verify;
    study = StudyReader.studyOf(problem);
    builds = new StudyBuilds(study).checked();
    derived = new DerivedTables(study);
  }

  Report run(Supplier<JavaSparkContext> spark, String out, @Nullable String store)
      throws IOException {
    try (ResultWriter results = new ResultWriter(study, locate("--out", out))) {
      ResultSize size = new ResultSize(study, builds.isComplex());
      results.requireRoom(size);
      if (store != null) {
        builds.in(locate("--store", store));
      }
      JavaSparkContext context = spark.get();
      results.requireScratch(size, context);
      double startup = (double) ManagementFactory.getRuntimeMXBean().getUptime() / 1000;
      for (int k = 0; k < builds.groups().size(); k++) {
        long start = System.nanoTime();
        try (Solver solver = new Solver(problem, builds.build(context, k, true))) {
          parts.add(solve(solver, builds.groups().get(k), secondsSince(start), results));
        } catch (NoSolutionException singular) {
          throw builds.groups().size() == 1
              ? singular
              : new NoSolutionException(
                  singular.getMessage() + " (with " + builds.groups().get(k).label() + ")");
        }
      }
      derived.write(results);
      ReportFile report =
          results.publish(parts.stream().reduce(RunSummary::and).orElseThrow(), startup);
      return new Report(report.summary(out), report.warnings());
    }
  }

  private RunSummary solve(
      Solver solver, OperatorGroup group, double buildSeconds, ResultWriter results) {
    long start = System.nanoTime();
    double writtenBefore = results.seconds();
    OutputRequest output = study.output();
    OutputGrid grid =
        results.grid() != null ? results.grid() : solver.grid(output.gridX(), output.gridY());
    TargetPoints points =
        TargetPoints.of(
            solver.tree(), output.points(), group.operator().origins().of("output.points"));
    TargetPoints onGrid = grid == null ? null : TargetPoints.of(solver.tree(), grid);
    boolean waves = solver.discretization().scales().wavenumber() > 0;
    var outlines =
        output.drawMesh() ? LeafOutlines.of(solver.tree()) : LeafOutlines.interfaces(solver.tree());
    if (output.drawMedium() && parts.isEmpty()) {
      results.accept(medium(solver, grid));
    }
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
            results.accept(
                new ResultBlock(cases, u.isComplex(), waves, atPoints, grid, lattice, outlines));
            integrals.forEach(integral -> integral.add(block, function));
            if (far != null) {
              derived.addFarField(cases, far.of(block, function));
            }
          });
      integrals.forEach(own -> derived.addIntegral(own.name(), group.numbers(), own.values()));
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
          secondsSince(start) - (results.seconds() - writtenBefore),
          u.accuracy().error(),
          u.accuracy().estimate(),
          u.accuracy().atPoints(),
          verification,
          solver.tree().plan().tiledMerges(),
          solver.operatorBytes(),
          warnings);
    }
  }

  private MediumPicture medium(Solver solver, OutputGrid grid) {
    OutputGrid coarse =
        new OutputGrid(
            grid.bounds(),
            Math.min(grid.nx(), MediumPicture.MOST_SAMPLES),
            Math.min(grid.ny(), MediumPicture.MOST_SAMPLES));
    try (DiscreteField medium = solver.medium()) {
      return new MediumPicture(
          (medium.isComplex() ? "Re " : "") + solver.discretization().medium().name(),
          coarse,
          medium.valuesOnGrid(coarse.nx(), coarse.ny()).re(0));
    }
  }

  private static double secondsSince(long nanos) {
    return (double) (System.nanoTime() - nanos) / 1e9;
  }

  private static String locate(String option, String folder) {
    if (folder.isBlank()) {
      throw new BadInputException(option + " is empty; name a folder, or . for this one");
    }
    return new HadoopFiles().resolve(null, folder);
  }
}
