package hps.internal.runtime.seismogram;

import hps.internal.discretization.field.OutputGrid;
import hps.internal.input.model.CaseLabels;
import hps.internal.input.model.Rectangle;
import hps.internal.input.model.SeismogramPlan;
import hps.internal.input.shape.PointList;
import hps.internal.numerics.dense.Matrix;
import hps.internal.runtime.picture.Figure;
import hps.internal.runtime.picture.Panel;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Gathers side by side, with the receivers across and time running down. */
final class GatherPicture {
  private static final int MOST_PANELS = 6;

  /** So few traces are also drawn as curves. */
  private static final int MOST_WIGGLES = 24;

  /**
   * A trace is repeated to fill about so many columns, so that none is blended with its neighbours.
   */
  private static final int COLUMNS = 1600;

  /** Where the traces stand along the horizontal axis. */
  private record ReceiverAxis(String name, double first, double step) {
    /** A coordinate if it rises evenly, and otherwise the receiver's number. */
    static ReceiverAxis of(PointList receivers, boolean depthDown) {
      return along("x", receivers.x())
          .or(() -> along(depthDown ? "depth" : "y", receivers.y()))
          .orElse(new ReceiverAxis("receiver", 0, 1));
    }

    private static Optional<ReceiverAxis> along(String name, double[] places) {
      double step = (places[places.length - 1] - places[0]) / (places.length - 1);
      boolean even =
          IntStream.range(0, places.length)
              .allMatch(k -> Math.abs(places[k] - places[0] - k * step) < 0.01 * step);
      return even ? Optional.of(new ReceiverAxis(name, places[0], step)) : Optional.empty();
    }

    double at(double receiver) {
      return first + receiver * step;
    }
  }

  private GatherPicture() {}

  static Figure of(ShotGathers gathers) {
    SeismogramPlan plan = gathers.plan();
    int receivers = plan.receivers().size();
    int repeats = Math.max(1, COLUMNS / receivers);
    ReceiverAxis axis = ReceiverAxis.of(plan.receivers(), plan.shots().output().depthDown());
    List<String> labels = CaseLabels.of(plan.shots());
    int shown = Math.min(MOST_PANELS, gathers.count());
    List<Panel> panels = new ArrayList<>();
    for (int k = 0; k < shown; k++) {
      int gather = k * (gathers.count() - 1) / Math.max(1, shown - 1);
      Matrix traces = gathers.traces(gather);
      panels.add(
          new Panel(
              (gathers.count() == 1 ? "" : gather + ": ") + labels.get(gather),
              column -> traces.columnRange(column / repeats, column / repeats + 1).data(),
              receivers > MOST_WIGGLES ? List.of() : wiggles(traces, axis, plan.interval())));
    }
    Rectangle bounds =
        new Rectangle(
            axis.at(-0.5), axis.at(receivers - 0.5), 0, (plan.samples() - 1) * plan.interval());
    return new Figure(
        new OutputGrid(bounds, receivers * repeats, plan.samples()),
        panels,
        "u",
        Figure.FieldKind.WAVE,
        true,
        shown < gathers.count() ? shown + " of " + gathers.count() + " gathers." : "",
        new Figure.AxisNames(axis.name(), "time"));
  }

  /** Each goes down its trace and back, since outlines are closed. */
  private static List<double[]> wiggles(Matrix traces, ReceiverAxis axis, double interval) {
    double scale = 0.48 / Math.max(Double.MIN_NORMAL, traces.maxAbs());
    int samples = traces.rows();
    List<double[]> wiggles = new ArrayList<>();
    for (int receiver = 0; receiver < traces.cols(); receiver++) {
      double[] outline = new double[4 * samples];
      for (int k = 0; k < 2 * samples; k++) {
        int sample = Math.min(k, 2 * samples - 1 - k);
        outline[2 * k] = axis.at(receiver + scale * traces.re(sample + receiver * samples));
        outline[2 * k + 1] = sample * interval;
      }
      wiggles.add(outline);
    }
    return wiggles;
  }
}
