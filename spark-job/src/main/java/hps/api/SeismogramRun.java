package hps.api;

import hps.error.NoSolutionException;
import hps.internal.discretization.field.SourceWarnings;
import hps.internal.input.formula.Formula;
import hps.internal.input.model.OutputRequest;
import hps.internal.input.model.SeismogramPlan;
import hps.internal.input.model.Study;
import hps.internal.input.reader.SeismogramPlanner;
import hps.internal.input.reader.StudyReader;
import hps.internal.input.shape.PointList;
import hps.internal.input.signal.FrequencyChoice;
import hps.internal.numerics.dense.Blas;
import hps.internal.numerics.dense.Matrix;
import hps.internal.runtime.build.FactoredOperator;
import hps.internal.runtime.build.OperatorGroup;
import hps.internal.runtime.build.StudyBuilds;
import hps.internal.runtime.output.ReportFile;
import hps.internal.runtime.output.ResultWriter;
import hps.internal.runtime.output.RunSummary;
import hps.internal.runtime.output.SweepRun;
import hps.internal.runtime.output.SweepRun.SweepItem;
import hps.internal.runtime.seismogram.FrequencyResponse;
import hps.internal.runtime.seismogram.GatherFiles;
import hps.internal.runtime.seismogram.ShotGathers;
import hps.internal.runtime.seismogram.TraceAccuracy;
import hps.internal.runtime.spark.Cluster;
import hps.internal.runtime.spark.LostExecutors;
import hps.internal.runtime.spark.SideBySide;
import hps.internal.runtime.spark.SideBySide.Work;
import hps.problem.Problem;
import hps.problem.SeismogramSweep;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaSparkContext;

/** Solves the sweep that a problem's seismograms need, and makes the traces from it. */
final class SeismogramRun {
  private static final Pattern NUMBER = Pattern.compile("-?\\d[\\d.,]*(?:[eE][-+]?\\d+)?");

  private final Problem swept;
  private final Study study;
  private final SeismogramPlan plan;
  private final StudyBuilds builds;
  private final ShotGathers gathers;

  /** Refuses all that can be refused without Spark. */
  SeismogramRun(Problem problem) {
    SeismogramSweep sweep = problem.seismogramSweep();
    swept = sweep.problem();
    study = StudyReader.studyOf(swept);
    plan = SeismogramPlanner.planOf(sweep);
    gathers = new ShotGathers(plan);
    builds = new StudyBuilds(study).checked();
  }

  Seismograms compute(JavaSparkContext spark) {
    List<String> warnings = new ArrayList<>();
    try (LostExecutors lost = LostExecutors.of(spark)) {
      SideBySide.map(
              builds.groups().size(),
              Cluster.of(spark).resources(study.solver()),
              k ->
                  work(
                      spark,
                      k,
                      response -> gathers.put(builds.groups().get(k).numbers(), response)))
          .forEach(summary -> warnings.addAll(summary.warnings()));
      warnings.addAll(lost.warnings());
    }
    TraceAccuracy accuracy = TraceAccuracy.of(gathers);
    return new Seismograms(gathers, accuracy.estimate(), warnings(warnings, accuracy.warnings()));
  }

  Report write(Supplier<JavaSparkContext> spark, String out) throws IOException {
    try (ResultWriter results =
        new ResultWriter(withoutOutput(plan.shots()), null, ProblemRun.locate("--out", out))) {
      JavaSparkContext context = spark.get();
      List<OperatorGroup> groups = builds.groups();
      List<SweepItem> items =
          SweepItem.each(
              groups,
              (index, part) ->
                  work(context, index, response -> part.tables().putAll(response.tables())));
      SweepRun run =
          SweepRun.fill(
              context,
              Cluster.of(context).resources(study.solver()),
              results,
              List.of("seismograms", study.solver(), plan.receivers()),
              items);
      for (int k = 0; k < groups.size(); k++) {
        gathers.put(groups.get(k).numbers(), FrequencyResponse.of(run.tables(k)));
      }
      TraceAccuracy accuracy = TraceAccuracy.of(gathers);
      List<String> doubts = new ArrayList<>(accuracy.warnings());
      doubts.addAll(new GatherFiles(gathers).writeAll(results));
      ReportFile report =
          run.publish(
              all ->
                  all.derived(
                      gathers.count(), accuracy.estimate(), warnings(all.warnings(), doubts)));
      List<String> lines = new ArrayList<>(report.summary("Made", "gather", out));
      lines.add(1, sampling());
      return new Report(lines, report.warnings());
    }
  }

  /** So that the result's folder gets the seismograms alone. */
  private static Study withoutOutput(Study shots) {
    OutputRequest none =
        new OutputRequest(
            PointList.EMPTY,
            0,
            0,
            0,
            false,
            Set.of(),
            OutputRequest.Part.RE,
            false,
            false,
            false,
            List.of(),
            0);
    return new Study(shots.variants(), shots.grids(), shots.solver(), none, shots.warnings());
  }

  private Work<RunSummary> work(
      JavaSparkContext spark, int index, Consumer<FrequencyResponse> result) {
    Work<FactoredOperator> build = builds.prepare(spark, index, true);
    OperatorGroup group = builds.groups().get(index);
    return new Work<>(
        build.bytes(),
        share -> {
          long start = System.nanoTime();
          try (Solver solver = new Solver(swept, build.run().apply(share))) {
            return solve(solver, group, secondsSince(start), result);
          } catch (NoSolutionException singular) {
            throw new NoSolutionException(singular.getMessage() + " (with " + group.label() + ")");
          }
        });
  }

  private RunSummary solve(
      Solver solver, OperatorGroup group, double buildSeconds, Consumer<FrequencyResponse> result) {
    long start = System.nanoTime();
    try (Solution u = solver.solve(group.cases(), List.of(), null, FieldStorage.RECOMPUTE)) {
      Values values = u.valuesAt(swept.outputPoints());
      Matrix responses = Matrix.zeros(plan.receivers().size(), u.cases(), true);
      for (int k = 0; k < u.cases(); k++) {
        responses.add(0, k, Matrix.fromParts(responses.rows(), 1, values.re(k), values.im(k)));
      }
      result.accept(
          new FrequencyResponse(
              responses, u.pointsErrorEstimate().orElse(u.errorEstimate().orElse(Double.NaN))));
      List<String> warnings =
          new ArrayList<>(SourceWarnings.of(group.cases(), plan.receivers(), null));
      warnings.addAll(u.warnings());
      // A poor solve does no harm where the wavelet is weak, so the traces are judged as a whole.
      warnings.remove(u.accuracy().advice());
      return new RunSummary(
          solver.unknowns(),
          solver.leaves(),
          u.cases(),
          1,
          Blas.description(),
          solver.maps(),
          buildSeconds,
          secondsSince(start),
          null,
          null,
          null,
          null,
          solver.tree().plan().tiledMerges(),
          solver.operatorBytes(),
          warnings);
    }
  }

  /**
   * Of the solves' warnings that differ only in their figures, the last is kept: the highest
   * frequency's.
   */
  private List<String> warnings(List<String> ofSolves, List<String> ofTraces) {
    Map<String, String> byForm = new LinkedHashMap<>();
    ofSolves.forEach(text -> byForm.put(NUMBER.matcher(text).replaceAll(""), text));
    return Stream.of(plan.shots().warnings(), plan.warnings(), byForm.values(), ofTraces)
        .flatMap(Collection::stream)
        .distinct()
        .toList();
  }

  private String sampling() {
    return String.format(
        Locale.ROOT,
        "A gather has %,d traces of %,d samples, %s apart, from %,d %s frequencies up to %s.",
        plan.receivers().size(),
        plan.samples(),
        Formula.show(plan.interval()),
        plan.synthesis().count(),
        plan.synthesis().isDamped() ? "complex" : "real",
        FrequencyChoice.rounded(plan.synthesis().highest()));
  }

  private static double secondsSince(long nanos) {
    return (double) (System.nanoTime() - nanos) / 1e9;
  }
}
