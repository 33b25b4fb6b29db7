package hps.problem;

import hps.internal.input.format.FileAccess;
import hps.internal.input.reader.Document;
import hps.internal.input.reader.OpenGrids;
import hps.internal.input.reader.PlannedSeismograms;
import hps.internal.input.reader.SeismogramPlanner;
import java.util.Map;

/**
 * The solves from which a problem's seismograms are made. It shows their cost before any is run.
 */
public final class SeismogramSweep extends PlannedSeismograms {
  private final Problem problem;

  SeismogramSweep(Document document, FileAccess files, Map<String, String> sets, OpenGrids grids) {
    this(new SeismogramPlanner(document, files, sets, grids), files, grids);
  }

  private SeismogramSweep(SeismogramPlanner planner, FileAccess files, OpenGrids grids) {
    super(planner.plan());
    problem = new Problem(planner.sweep(), files, planner.sets(), grids.copy());
  }

  /** The problem with the chosen frequencies as its last sweep. */
  public Problem problem() {
    return problem;
  }

  /** The number of gathers, which is that of the problem's cases at one frequency. */
  public int gathers() {
    return plan().shots().cases();
  }

  /** The times of a trace's samples, evenly spaced from 0. */
  public double[] times() {
    return plan().times();
  }
}
