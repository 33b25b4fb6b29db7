package hps.internal.input.reader;

import hps.internal.input.formula.Branch;
import hps.internal.input.formula.Formula;
import hps.internal.input.formula.KeyLocation;
import hps.internal.input.formula.LevelSets;
import hps.internal.input.formula.SamplePoints;
import hps.internal.input.formula.Switch;
import hps.internal.input.shape.ChebyshevArc;
import hps.internal.input.shape.Curve;
import hps.internal.input.shape.CurvePoint;
import hps.internal.input.shape.Loop;
import hps.internal.input.shape.PiecewiseCurve;
import hps.internal.input.shape.Vec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Envelope;

/**
 * The closed outline that two formulas of one variable trace from 0 to 2 pi, cut at its corners.
 */
record ParametricCurve(Formula x, Formula y, KeyLocation origin) implements Loop.CurveSource {
  private static final double PERIOD = 2 * Math.PI;
  private static final int FIRST_PIECES = 16;
  private static final double SHORTEST = 1e-7;
  private static final int MOST_PIECES = 100_000;

  @Override
  public List<Curve> curves() {
    double size =
        IntStream.range(1, 64).mapToDouble(k -> at(0).distance(at(k * 0.0981))).max().orElseThrow();
    if (x.isConstant() || y.isConstant() || size == 0) {
      throw origin.refuse(
          "the curve encloses nothing, so the shape is empty; let x and y both vary with t");
    }
    List<List<ChebyshevArc>> runs = new ArrayList<>();
    double from = 0;
    for (double to : corners()) {
      List<ChebyshevArc> arcs = new ArrayList<>();
      int pieces = (int) Math.ceil(FIRST_PIECES * (to - from) / PERIOD);
      Branch branch = new Branch(digests(), new Vec(from + 0.4871 * (to - from), 0));
      for (int k = 0; k < pieces; k++) {
        fit(
            branch,
            from + (to - from) * k / pieces,
            from + (to - from) * (k + 1) / pieces,
            3e-15 * size,
            arcs);
      }
      runs.add(arcs);
      from = to;
    }
    for (int k = 0; k < runs.size(); k++) {
      Vec end = last(runs.get(k)).position();
      Vec next = runs.get((k + 1) % runs.size()).get(0).at(-1).position();
      if (end.distance(next) > 1e-11 * (size + end.length())) {
        throw origin.refuse(
            "the curve is not closed: it jumps from %s to %s; as t runs from 0 to 2*pi it must return to its start"
                .formatted(end, next));
      }
    }
    CurvePoint start = runs.get(0).get(0).at(-1);
    CurvePoint end = last(runs.get(0));
    boolean smooth =
        runs.size() == 1
            && Math.abs(start.tangent().angleTo(end.tangent())) < 1e-9
            && Math.abs(start.curvature() - end.curvature()) * size
                < 1e-6 * (1 + Math.abs(start.curvature()) * size);
    return runs.stream().<Curve>map(arcs -> new PiecewiseCurve(arcs, smooth)).toList();
  }

  private static CurvePoint last(List<ChebyshevArc> arcs) {
    return arcs.get(arcs.size() - 1).at(1);
  }

  private Stream<Switch> switches() {
    return Stream.of(x, y).flatMap(own -> Switch.of(own).stream());
  }

  private Set<String> digests() {
    return switches().map(Switch::digest).collect(Collectors.toSet());
  }

  /** The parameters at which a formula switches, and last the end. */
  private List<Double> corners() {
    List<Double> corners = new ArrayList<>();
    switches()
        .flatMap(
            own ->
                LevelSets.of(own, new Envelope(0, PERIOD, 0, PERIOD)).functions().keySet().stream())
        .flatMapToDouble(set -> Arrays.stream(set.crossings(0, PERIOD)))
        .sorted()
        .filter(
            t ->
                t > (corners.isEmpty() ? 0 : corners.get(corners.size() - 1)) + SHORTEST
                    && t < PERIOD - SHORTEST)
        .forEachOrdered(corners::add);
    corners.add(PERIOD);
    return corners;
  }

  private Vec at(double t) {
    SamplePoints point = SamplePoints.point(t, 0);
    return new Vec(x.at(point).re()[0], y.at(point).re()[0]);
  }

  private void fit(Branch branch, double from, double to, double noise, List<ChebyshevArc> arcs) {
    double[] t =
        Arrays.stream(ChebyshevArc.nodes())
            .map(node -> from + (to - from) * (1 + node) / 2)
            .toArray();
    SamplePoints sites = SamplePoints.scattered(t, new double[t.length]).on(branch);
    double[] xs = x.at(sites).re();
    double[] ys = y.at(sites).re();
    ChebyshevArc arc =
        ChebyshevArc.through(
            IntStream.range(0, t.length).mapToObj(k -> new Vec(xs[k], ys[k])).toList());
    // Rounding the parameter moves a point along the curve.
    double slip = 1e-15 * arc.at(0).tangent().length() * PERIOD / (to - from);
    if (PiecewiseCurve.suits(arc, noise + slip)) {
      arcs.add(arc);
    } else if (to - from < SHORTEST || arcs.size() > MOST_PIECES) {
      throw origin.refuse(
          String.format(
              Locale.ROOT,
              "the curve stops, turns back or is not smooth at t = %.4g, near %s, and an outline may have no cusp and may not intersect itself; give it another parameter, or give a polygon",
              from,
              at(from)));
    } else {
      fit(branch, from, (from + to) / 2, noise, arcs);
      fit(branch, (from + to) / 2, to, noise, arcs);
    }
  }
}
