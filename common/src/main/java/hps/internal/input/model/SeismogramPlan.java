package hps.internal.input.model;

import hps.internal.input.shape.PointList;
import hps.internal.input.shape.Vec;
import hps.internal.input.signal.FourierSynthesis;
import hps.internal.input.signal.SeismogramRequest;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * How a problem's seismograms are made.
 *
 * @param shots the problem at one frequency, whose cases are the gathers. In the sweep, each of its
 *     variants is repeated for every frequency in turn.
 * @param interval between the samples, of which the first is at time 0
 * @param commonMesh whether all frequencies have one mesh, whose errors are then causal like the
 *     waves, and so are not magnified by the damping
 */
public record SeismogramPlan(
    Study shots,
    SeismogramRequest request,
    FourierSynthesis synthesis,
    double interval,
    int samples,
    boolean commonMesh,
    List<String> warnings) {

  public double[] times() {
    return IntStream.range(0, samples).mapToDouble(k -> k * interval).toArray();
  }

  public PointList receivers() {
    return shots.output().points();
  }

  /** Of each gather; null for one that has several sources or none. */
  public List<@Nullable Vec> sources() {
    List<@Nullable Vec> sources = new ArrayList<>();
    for (StudyVariant variant : shots.variants()) {
      PointList own = variant.sources();
      for (int k = 0; k < variant.cases(); k++) {
        sources.add(own.size() == variant.cases() ? new Vec(own.x()[k], own.y()[k]) : null);
      }
    }
    return sources;
  }
}
