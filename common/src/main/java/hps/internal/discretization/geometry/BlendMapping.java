package hps.internal.discretization.geometry;

import hps.internal.input.formula.SamplePoints;
import hps.internal.input.shape.Vec;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * The square [-1, 1]^2 on a blend in the plane of a chart's parameters. A triangle is the square
 * with its side XMIN shrunk to the apex; refined, it is three quadrilaterals around its centre.
 *
 * @param part of a triangle, the quadrilateral at that corner, or {@link #WHOLE}
 */
public record BlendMapping(Chart chart, Blend blend, int part) implements PlaneMapping {
  public static final int WHOLE = -1;

  private static final int MOST_STEPS = 40;
  private static final Vec CENTRE = new Vec(1.0 / 3, 1.0 / 3);

  /** The whole triangle and its parts, in its own coordinates. */
  private static final List<List<Vec>> IN_TRIANGLE =
      List.of(
          List.of(Vec.ZERO, new Vec(1, 0), new Vec(0, 1), Vec.ZERO),
          List.of(Vec.ZERO, new Vec(0.5, 0), CENTRE, new Vec(0, 0.5)),
          List.of(new Vec(0.5, 0), new Vec(1, 0), new Vec(0.5, 0.5), CENTRE),
          List.of(new Vec(0, 0.5), CENTRE, new Vec(0.5, 0.5), new Vec(0, 1)));

  /** The point of the square whose image is nearest to a target, and how far that is. */
  public record Preimage(Vec reference, double distance) {}

  public MapJet at(double u, double v) {
    if (!blend.isTriangle()) {
      return blend.at(u, v);
    }
    MapJet inner = MapJet.bilinear(IN_TRIANGLE.get(part + 1), u, v);
    return blend.at(inner.at().x(), inner.at().y()).after(inner);
  }

  /**
   * By Newton's method, kept within the square. The distance may be too large for a point outside.
   */
  public Preimage preimage(Vec parameters) {
    Vec at = Vec.ZERO;
    for (int step = 0; step < MOST_STEPS; step++) {
      MapJet jet = at(at.x(), at.y());
      Vec miss = parameters.minus(jet.at());
      Vec change = new Vec(miss.cross(jet.byV()), jet.byU().cross(miss)).times(1 / jet.jacobian());
      // The metric is singular at an apex or a cusp, so steps only close in on the sides.
      Vec next = new Vec(within(at.x(), change.x()), within(at.y(), change.y()));
      boolean settled = !(next.distance(at) > 1e-14);
      at = next.isFinite() ? next : at;
      if (settled) {
        break;
      }
    }
    return new Preimage(at, at(at.x(), at.y()).at().distance(parameters));
  }

  private static double within(double from, double change) {
    return Math.max(-1 + 0.02 * (1 + from), Math.min(1 - 0.02 * (1 - from), from + change));
  }

  private List<MapJet> jets(double[] s, double[] t) {
    return IntStream.range(0, s.length * t.length)
        .mapToObj(k -> at(s[k % s.length], t[k / s.length]))
        .toList();
  }

  private static VectorField field(List<MapJet> jets, Function<MapJet, Vec> term, double factor) {
    return VectorField.of(jets.size(), k -> term.apply(jets.get(k)).times(factor));
  }

  @Override
  public SamplePoints points(double[] s, double[] t) {
    return chart.points(field(jets(s, t), MapJet::at, 1).asPoints());
  }

  @Override
  public SamplePoints pointsBeyond(ElementMap shape, double[] xi, double[] eta) {
    return shape.medium(xi, eta);
  }

  @Override
  public Metric metric(ElementMap shape, double[] xi, double[] eta) {
    List<MapJet> jets = jets(shape.alongXi().parameters(xi), shape.alongEta().parameters(eta));
    double hu = shape.alongXi().half();
    double hv = shape.alongEta().half();
    return chart.after(
        field(jets, MapJet::at, 1).asPoints(),
        new Metric(
            field(jets, MapJet::byU, hu),
            field(jets, MapJet::byV, hv),
            field(jets, MapJet::byUU, hu * hu),
            field(jets, MapJet::byUV, hu * hv),
            field(jets, MapJet::byVV, hv * hv)));
  }

  @Override
  public int orientation() {
    return chart.orientation();
  }
}
