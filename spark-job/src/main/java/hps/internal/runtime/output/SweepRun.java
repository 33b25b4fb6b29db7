package hps.internal.runtime.output;

import hps.internal.elimination.plan.Resources;
import hps.internal.input.model.ContentDigest;
import hps.internal.numerics.dense.Matrix;
import hps.internal.runtime.build.OperatorGroup;
import hps.internal.runtime.spark.LostExecutors;
import hps.internal.runtime.spark.SideBySide;
import hps.internal.runtime.spark.SideBySide.Work;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * Fills a run's parts side by side, but for those that an interrupted run has left finished, and
 * publishes them.
 */
public final class SweepRun {
  /**
   * One operator's share of the run.
   *
   * @param cases their numbers, ascending
   * @param inputs all that decides its results, beside what all operators share
   * @param prepare gives the work that fills its part
   */
  public record SweepItem(
      List<Integer> cases, List<?> inputs, Function<ResultPart, Work<RunSummary>> prepare) {
    /** One for each operator, whose work is prepared from its index. */
    public static List<SweepItem> each(
        List<OperatorGroup> groups, BiFunction<Integer, ResultPart, Work<RunSummary>> prepare) {
      return IntStream.range(0, groups.size())
          .mapToObj(
              k ->
                  new SweepItem(
                      groups.get(k).numbers(),
                      List.of(groups.get(k)),
                      part -> prepare.apply(k, part)))
          .toList();
    }
  }

  private final ResultWriter results;
  private final List<ResultPart> parts;
  private final List<String> warnings;
  private final double startup;
  private final double seconds;

  private SweepRun(
      ResultWriter results,
      List<ResultPart> parts,
      List<String> warnings,
      double startup,
      double seconds) {
    this.results = results;
    this.parts = parts;
    this.warnings = warnings;
    this.startup = startup;
    this.seconds = seconds;
  }

  /**
   * Fills every part, and gives the run that is then ready to publish.
   *
   * @param shared what decides the results of every item
   */
  public static SweepRun fill(
      JavaSparkContext spark,
      Resources resources,
      ResultWriter results,
      List<?> shared,
      List<SweepItem> items) {
    double startup = (double) ManagementFactory.getRuntimeMXBean().getUptime() / 1000;
    long start = System.nanoTime();
    List<ResultPart> parts = partsOf(items, shared, results);
    int[] due =
        IntStream.range(0, items.size()).filter(k -> parts.get(k).summary() == null).toArray();
    List<String> warnings = new ArrayList<>();
    if (due.length < items.size()) {
      warnings.add(
          "the results of %s of %s operators were taken from an interrupted run of the same problem"
              .formatted(items.size() - due.length, items.size()));
    }
    try (LostExecutors lost = LostExecutors.of(spark)) {
      SideBySide.map(due.length, resources, k -> filling(parts.get(due[k]), items.get(due[k])));
      warnings.addAll(lost.warnings());
    }
    return new SweepRun(
        results, parts, warnings, startup, (double) (System.nanoTime() - start) / 1e9);
  }

  /** A sweep's parts are named by digests of their inputs, by which a later run finds them. */
  private static List<ResultPart> partsOf(
      List<SweepItem> items, List<?> shared, ResultWriter results) {
    ContentDigest digests = new ContentDigest();
    String common =
        items.size() == 1
            ? null
            : digests.of(SweepRun.class.getPackage().getImplementationVersion(), shared);
    return items.stream()
        .map(
            item ->
                results.part(
                    item.cases,
                    common == null ? null : digests.of(common, item.cases, item.inputs)))
        .toList();
  }

  private static Work<ResultPart> filling(ResultPart part, SweepItem item) {
    Work<RunSummary> work = item.prepare.apply(part);
    return new Work<>(
        work.bytes(),
        share -> {
          try (part) {
            part.finish(work.run().apply(share));
            return part;
          }
        });
  }

  /** Of the item with this index. */
  public Map<String, Matrix> tables(int item) {
    return parts.get(item).tables();
  }

  /** Where operators overlapped, the report shares the elapsed time out in proportion to theirs. */
  public ReportFile publish() throws IOException {
    return publish(UnaryOperator.identity());
  }

  /** The same, for results that are derived from the parts' and have a summary of their own. */
  public ReportFile publish(UnaryOperator<RunSummary> derived) throws IOException {
    RunSummary all =
        derived.apply(
            parts.stream().map(ResultPart::summary).reduce(RunSummary::and).orElseThrow());
    double output = parts.stream().mapToDouble(ResultPart::seconds).sum();
    double factor = Math.min(1, seconds / (all.buildSeconds() + all.solveSeconds() + output));
    return results.publish(
        parts,
        all.changed(factor, Stream.concat(all.warnings().stream(), warnings.stream()).toList()),
        startup,
        factor * output);
  }
}
