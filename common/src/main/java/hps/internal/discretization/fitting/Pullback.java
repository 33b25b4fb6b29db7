package hps.internal.discretization.fitting;

import hps.internal.discretization.geometry.Chart;
import hps.internal.input.model.Rectangle;
import hps.internal.input.shape.ChebyshevArc;
import hps.internal.input.shape.Curve;
import hps.internal.input.shape.PiecewiseCurve;
import hps.internal.input.shape.PointList;
import hps.internal.input.shape.Span;
import hps.internal.input.shape.Vec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The parts of a curve that lie in a mapped domain, as curves in the plane of its parameters. */
record Pullback(Chart chart, Rectangle bounds, Curve curve, double tolerance) {
  private static final int SAMPLES_IN_A_SPAN = 200;

  List<Curve> curves() {
    double[] samples =
        DoubleStream.concat(
                DoubleStream.of(0),
                curve.spans().stream()
                    .flatMapToDouble(
                        span ->
                            IntStream.rangeClosed(1, SAMPLES_IN_A_SPAN)
                                .mapToDouble(
                                    k -> span.from() + span.length() * k / SAMPLES_IN_A_SPAN)))
            .toArray();
    List<Vec> images = parameters(samples);
    List<Curve> parts = new ArrayList<>();
    double from = 0;
    for (int k = 1; k < samples.length; k++) {
      Vec before = images.get(k - 1);
      Vec after = images.get(k);
      if (!areJoined(before, after)) {
        double cut =
            Span.root(
                s -> areJoined(before, parameters(s).get(0)) ? -1 : 1, samples[k - 1], samples[k]);
        // The inverse takes in points that are a rounding outside.
        double margin = 4e-11 * chart.extent().envelope().getDiameter();
        add(before.isFinite(), from, cut - margin, false, parts);
        from = cut + margin;
      }
    }
    add(
        images.get(samples.length - 1).isFinite(),
        from,
        curve.length(),
        from == 0 && curve.isClosed(),
        parts);
    return parts;
  }

  /** Whether two points are both outside, or both inside with no seam between them. */
  private boolean areJoined(Vec a, Vec b) {
    return a.isFinite() == b.isFinite()
        && !(Math.abs(a.x() - b.x()) > bounds.length(0) / 2
            || Math.abs(a.y() - b.y()) > bounds.length(1) / 2);
  }

  private List<Vec> parameters(double... along) {
    List<Vec> points = Arrays.stream(along).mapToObj(curve::position).toList();
    PointList found =
        chart.parameters(
            new PointList(
                points.stream().mapToDouble(Vec::x).toArray(),
                points.stream().mapToDouble(Vec::y).toArray()));
    return IntStream.range(0, along.length)
        .mapToObj(k -> new Vec(found.x()[k], found.y()[k]))
        .toList();
  }

  private void add(boolean inside, double from, double to, boolean closed, List<Curve> parts) {
    if (inside && to - from > 1e-9 * curve.length()) {
      List<ChebyshevArc> arcs = new ArrayList<>();
      fit(from, to, arcs);
      parts.add(new PiecewiseCurve(arcs, closed));
    }
  }

  private void fit(double from, double to, List<ChebyshevArc> arcs) {
    ChebyshevArc arc =
        ChebyshevArc.through(
            parameters(
                Arrays.stream(ChebyshevArc.nodes())
                    .map(t -> from + (to - from) * (1 + t) / 2)
                    .toArray()));
    if (PiecewiseCurve.suits(arc, 1e-3 * tolerance)) {
      arcs.add(arc);
    } else if (to - from < 1e-7 * curve.length()) {
      Vec place = parameters(from).get(0);
      throw new FittingFailure(
          place.isFinite() ? place : new Vec(bounds.xMin(), bounds.yMin()),
          "passes where the map is not smooth");
    } else {
      fit(from, (from + to) / 2, arcs);
      fit((from + to) / 2, to, arcs);
    }
  }
}
