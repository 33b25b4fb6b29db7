package hps.api;

import hps.internal.runtime.inversion.Continuation;
import hps.internal.runtime.inversion.InverseProblem;
import hps.internal.runtime.inversion.Iterate;
import hps.internal.runtime.inversion.Iterate.HistoryRow;
import hps.internal.runtime.inversion.LinearizedStudy;
import hps.internal.runtime.inversion.LinearizedStudy.Misfit;
import hps.internal.runtime.inversion.ModelFiles;
import hps.internal.runtime.inversion.SavedIterates;
import hps.internal.runtime.output.ResultFiles;
import hps.internal.runtime.output.RunSummary;
import hps.internal.runtime.spark.LostExecutors;
import hps.problem.Problem;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.numbers.complex.Complex;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/** The result files of {@code hps gradient} and {@code hps invert}. */
final class InversionRun {
  private static final String HISTORY = "history.csv";
  private static final String AMPLITUDES = "amplitudes.csv";

  private final InverseProblem problem;
  private final ModelFiles files;
  private final Supplier<JavaSparkContext> spark;
  private double startupSeconds;

  /** Refuses all that can be refused without Spark. */
  InversionRun(Problem problem, Supplier<JavaSparkContext> spark) {
    this.problem = InverseProblem.of(problem);
    this.problem.observed();
    this.spark = spark;
    files = new ModelFiles(this.problem);
  }

  private JavaSparkContext start() {
    JavaSparkContext context = spark.get();
    startupSeconds = (double) ManagementFactory.getRuntimeMXBean().getUptime() / 1e3;
    return context;
  }

  private ResultFiles open(String out, String kind, String... others) {
    List<String> names = new ArrayList<>(files.names(kind));
    names.addAll(List.of(others));
    if (problem.request().estimateSources()) {
      names.add(AMPLITUDES);
    }
    return new ResultFiles(ProblemRun.locate("--out", out), names);
  }

  Report gradient(String out, @Nullable String store) throws IOException {
    try (ResultFiles results = open(out, "gradient")) {
      InverseProblem own =
          store == null ? problem : problem.in(ProblemRun.locate("--store", store));
      JavaSparkContext context = start();
      long began = System.nanoTime();
      try (LostExecutors lost = LostExecutors.of(context);
          LinearizedStudy at = LinearizedStudy.of(context, own, own.request().start())) {
        Misfit misfit = at.checkedMisfit();
        RunSummary check = at.check();
        RunSummary run =
            check.timed(
                check.builds(), check.buildSeconds(), (double) (System.nanoTime() - began) / 1e9);
        files.writeGradient(misfit.gradient(), results);
        writeAmplitudes(results, misfit.amplitudes()::get);
        List<String> warnings =
            Stream.of(problem.warnings(), run.warnings(), lost.warnings())
                .flatMap(List::stream)
                .distinct()
                .toList();
        return publish(
            results,
            run,
            warnings,
            misfit.value(),
            "gradient",
            misfit.gradient(),
            "Differentiated",
            out);
      }
    }
  }

  Report invert(String out, Consumer<String> progress) throws IOException {
    Continuation search = new Continuation(problem);
    String[] others =
        problem.request().keepIterates()
            ? new String[] {HISTORY, SavedIterates.KEPT}
            : new String[] {HISTORY};
    try (ResultFiles results = open(out, "model", others)) {
      SavedIterates saved = new SavedIterates(problem, results);
      Iterate earlier = saved.load();
      if (earlier != null) {
        progress.accept("Continuing from the iterate that an earlier run saved.");
      }
      Iterate last =
          search.run(start(), earlier != null ? earlier : search.first(), saved::save, progress);
      files.writeModel(last.model(), results);
      results.write(HISTORY, file -> writeHistory(last.history(), file));
      writeAmplitudes(
          results,
          k -> Complex.ofCartesian(last.amplitudes()[2 * k], last.amplitudes()[2 * k + 1]));
      saved.publishKept();
      RunSummary run = last.checks().stream().reduce(RunSummary::and).orElseThrow();
      double misfit = last.history().get(last.history().size() - 1).misfit();
      return publish(
          results, run, search.warnings(last), misfit, "model", last.model(), "Fitted", out);
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
  }

  private static void writeHistory(List<HistoryRow> history, OutputStream file) throws IOException {
    StringBuilder text =
        new StringBuilder("stage,label,iteration,misfit,residual,gradients,seconds\n");
    for (HistoryRow row : history) {
      text.append(
          String.format(
              Locale.ROOT,
              "%d,\"%s\",%d,%s,%s,%d,%.3f\n",
              row.stage(),
              row.label(),
              row.iteration(),
              row.misfit(),
              row.relativeMisfit(),
              row.solves(),
              row.seconds()));
    }
    file.write(text.toString().getBytes(StandardCharsets.UTF_8));
  }

  private void writeAmplitudes(ResultFiles results, IntFunction<Complex> amplitudes)
      throws IOException {
    if (problem.request().estimateSources()) {
      String text =
          IntStream.range(0, problem.study().cases())
              .mapToObj(
                  k ->
                      k
                          + ","
                          + amplitudes.apply(k).real()
                          + ","
                          + amplitudes.apply(k).imag()
                          + "\n")
              .collect(Collectors.joining("", "case,re,im\n", ""));
      results.write(AMPLITUDES, file -> file.write(text.getBytes(StandardCharsets.UTF_8)));
    }
  }

  /**
   * The report has the misfit, and under the vector's kind those of its entries that are numbers.
   */
  private Report publish(
      ResultFiles results,
      RunSummary run,
      List<String> warnings,
      double misfit,
      String kind,
      double[] vector,
      String verb,
      String out)
      throws IOException {
    Map<String, Object> more = new LinkedHashMap<>(Map.of("misfit", misfit));
    Map<String, Double> numbers = files.numbers(vector);
    if (!numbers.isEmpty()) {
      more.put(kind, numbers);
    }
    List<String> lines =
        new ArrayList<>(
            results
                .publish(run, startupSeconds, warnings, problem.study(), more)
                .summary(verb, "case", out));
    lines.add(1, String.format(Locale.ROOT, "Misfit: %.6e.", misfit));
    numbers.forEach(
        (name, value) ->
            lines.add(
                lines.size() - 2,
                "%s: %s".formatted(kind.equals("model") ? name : "By " + name, value)));
    return new Report(lines, warnings);
  }
}
