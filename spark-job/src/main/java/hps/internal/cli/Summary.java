package hps.internal.cli;

import hps.internal.engine.RunSummary;
import hps.internal.output.Report;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The few lines that end a solve. */
final class Summary {
  private Summary() {}

  static void print(Report report, String folder, PrintWriter out) {
    RunSummary run = report.run();
    out.format(
        Locale.ROOT,
        "Solved %,d %s with %,d unknowns on %,d %s (%s maps).%n",
        run.cases(),
        run.cases() == 1 ? "case" : "cases",
        run.unknowns(),
        run.leaves(),
        run.leaves() == 1 ? "leaf" : "leaves",
        run.maps());
    List<String> errors = new ArrayList<>();
    addIfKnown(errors, run.error(), "against the exact solution");
    addIfKnown(errors, run.errorEstimate(), "estimated");
    addIfKnown(errors, run.verification(), "against a higher order");
    if (!errors.isEmpty()) {
      out.println("Relative error: " + String.join(", ", errors) + ".");
    }
    out.format(
        Locale.ROOT,
        "Seconds: %.1f start-up, %.1f build, %.1f solve, %.1f output.%n",
        report.startupSeconds(),
        run.buildSeconds(),
        run.solveSeconds(),
        report.outputSeconds());
    out.println("Wrote " + String.join(", ", report.filesAndItself()) + " to " + folder);
  }

  private static void addIfKnown(List<String> errors, @Nullable Double error, String kind) {
    if (error != null) {
      errors.add(String.format(Locale.ROOT, "%.1e %s", error, kind));
    }
  }

  static void warn(PrintWriter err, List<String> warnings) {
    warnings.forEach(text -> err.println("warning: " + text));
  }
}
