package hps.api;

import hps.error.BadInputException;
import hps.internal.discretization.eigen.Pencil;
import hps.internal.discretization.field.OutputGrid;
import hps.internal.input.model.Operator;
import hps.internal.input.model.OutputRequest;
import hps.internal.input.model.Study;
import hps.internal.input.reader.StudyReader;
import hps.internal.numerics.dense.Blas;
import hps.internal.runtime.eigen.EigenSolve;
import hps.internal.runtime.eigen.Eigenpairs;
import hps.internal.runtime.hadoop.HadoopFiles;
import hps.internal.runtime.output.EigenvalueTable;
import hps.internal.runtime.output.LeafOutlines;
import hps.internal.runtime.output.MediumPicture;
import hps.internal.runtime.output.ReportFile;
import hps.internal.runtime.output.ResultBlock;
import hps.internal.runtime.output.ResultSize;
import hps.internal.runtime.output.ResultWriter;
import hps.internal.runtime.output.RunSummary;
import hps.internal.runtime.solve.MeshTree;
import hps.internal.runtime.solve.TargetPoints;
import hps.problem.Problem;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.spark.api.java.JavaSparkContext;

/** The eigenproblems of a problem, one for each swept value, and their result files. */
final class EigenRun {
  private final Problem problem;
  private final Study study;
  private final Supplier<JavaSparkContext> spark;
  private final Pencil first;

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
  }

  private Eigenpairs solve(int variant) {
    Pencil pencil =
        variant == 0
            ? first
            : new Pencil(study.variants().get(variant).operator(), study.eigen().get(variant));
    return EigenSolve.of(spark.get(), pencil, study.solver());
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
    return new Eigenmodes(problem, 0, solve(0));
  }

  void forEach(Consumer<Eigenmodes> reader) {
    for (int k = 0; k < study.variants().size(); k++) {
      try (Eigenmodes found = new Eigenmodes(problem, k, solve(k))) {
        reader.accept(found);
      }
    }
  }

  Report write(String out) throws IOException {
    if (out.isBlank()) {
      throw new BadInputException("--out is empty; name a folder, or . for this one");
    }
    TargetPoints.locate(
        first.firstMesh(),
        study.output().points(),
        0,
        first.operator().origins().of("output.points"));
    Study modes = study.withModesAsCases();
    try (ResultWriter results = new ResultWriter(modes, new HadoopFiles().resolve(null, out))) {
      ResultSize size =
          new ResultSize(
              modes, first.discretize(first.request().near(), first.firstMesh(), 2).isComplex());
      results.requireRoom(size);
      results.requireScratch(size, spark.get());
      double startup = (double) ManagementFactory.getRuntimeMXBean().getUptime() / 1000;
      EigenvalueTable table = new EigenvalueTable();
      RunSummary run = write(0, 0, table, results);
      for (int k = 1; k < study.variants().size(); k++) {
        run = run.and(write(k, run.cases(), table, results));
      }
      table.write(results);
      ReportFile report = results.publish(run, startup);
      return new Report(report.summary("Found", "eigenvalue", out), report.warnings());
    }
  }

  /** Solves for one swept value, whose modes follow so many earlier ones. */
  private RunSummary write(int variant, int earlier, EigenvalueTable table, ResultWriter results) {
    long start = System.nanoTime();
    Eigenpairs pairs = solve(variant);
    double seconds = (double) (System.nanoTime() - start) / 1e9;
    try (Eigenmodes found = new Eigenmodes(problem, variant, pairs)) {
      table.add(pairs.values(), pairs.errors());
      writeModes(found, earlier, results);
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

  private void writeModes(Eigenmodes found, int earlier, ResultWriter results) {
    OutputRequest output = study.output();
    MeshTree tree = found.solver().tree();
    OutputGrid grid =
        results.grid() != null
            ? results.grid()
            : found.solver().grid(output.gridX(), output.gridY());
    TargetPoints points =
        TargetPoints.of(tree, output.points(), first.operator().origins().of("output.points"));
    TargetPoints onGrid = grid == null ? null : TargetPoints.of(tree, grid);
    if (output.drawMedium() && earlier == 0) {
      results.accept(medium(found.solver(), grid));
    }
    var outlines = output.drawMesh() ? LeafOutlines.of(tree) : LeafOutlines.interfaces(tree);
    found
        .modes()
        .forEachBlock(
            null,
            (block, function) -> {
              int[] numbers = Arrays.stream(block.numbers()).map(k -> earlier + k).toArray();
              results.accept(
                  new ResultBlock(
                      Arrays.stream(numbers).boxed().toList(),
                      found.modes().isComplex(),
                      true,
                      points.read(function, numbers, output.gradient()),
                      grid,
                      onGrid == null ? null : onGrid.read(function, numbers, output.gradient()),
                      outlines));
            });
  }

  private static MediumPicture medium(Solver solver, OutputGrid grid) {
    int nx = Math.min(grid.nx(), MediumPicture.MOST_SAMPLES);
    int ny = Math.min(grid.ny(), MediumPicture.MOST_SAMPLES);
    try (DiscreteField medium = solver.medium()) {
      String name = (medium.isComplex() ? "Re " : "") + solver.shownMedium().name();
      return new MediumPicture(
          name, new OutputGrid(grid.bounds(), nx, ny), medium.valuesOnGrid(nx, ny).re(0));
    }
  }
}
