package hps.api;

import java.util.List;

/** What a run did. A solve's figures are in the {@code report.json} beside its results. */
public final class Report {
  private final List<String> lines;
  private final List<String> warnings;

  Report(List<String> lines, List<String> warnings) {
    this.lines = lines;
    this.warnings = List.copyOf(warnings);
  }

  /** Every reason to doubt the input or the results. */
  public List<String> warnings() {
    return warnings;
  }

  /** A summary in a few lines. */
  @Override
  public String toString() {
    return String.join(System.lineSeparator(), lines);
  }
}
