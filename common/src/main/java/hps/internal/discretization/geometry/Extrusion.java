package hps.internal.discretization.geometry;

import hps.internal.input.formula.SamplePoints;
import hps.internal.input.shape.Bulge;
import hps.internal.input.shape.CurvePoint;
import hps.internal.input.shape.Vec;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.Pointwise;
import java.util.function.Function;

/**
 * The absorbing layer beyond a convex boundary. The first axis leads outward from an edge, along a
 * direction that turns evenly from one end to the other, and the second follows the edge. At a
 * corner the edge is a point, and the second axis leads outward too.
 *
 * @param sideways the direction of the second axis at a corner
 */
public record Extrusion(Vec from, Vec to, Bulge bulge, Vec outwardFrom, Vec outwardTo, Vec sideways)
    implements PlaneMapping {
  private VectorField onEdge(int lines, double[] t, Function<CurvePoint, Vec> term) {
    return VectorField.of(lines * t.length, k -> term.apply(bulge.at(from, to, t[k / lines])));
  }

  private VectorField outward(int lines, double[] t) {
    return VectorField.of(
        lines * t.length, k -> outwardFrom.toward(outwardTo, (1 + t[k / lines]) / 2));
  }

  @Override
  public SamplePoints points(double[] s, double[] t) {
    return onEdge(s.length, t, CurvePoint::position).asPoints();
  }

  @Override
  public SamplePoints pointsBeyond(ElementMap shape, double[] xi, double[] eta) {
    double[] t = shape.alongEta().parameters(eta);
    return onEdge(xi.length, t, CurvePoint::position)
        .plus(outward(xi.length, t).times(shape.alongXi().depths(0, xi, eta)))
        .plus(VectorField.of(1, k -> sideways).times(shape.alongEta().depths(1, xi, eta)))
        .asPoints();
  }

  @Override
  public Metric metric(ElementMap shape, double[] xi, double[] eta) {
    double[] t = shape.alongEta().parameters(eta);
    double half = shape.alongEta().half();
    Matrix deepening = Pointwise.constant(shape.alongXi().halfDepth());
    VectorField turning = VectorField.of(1, k -> outwardTo.minus(outwardFrom).times(half / 2));
    return new Metric(
        outward(xi.length, t).times(deepening),
        onEdge(xi.length, t, CurvePoint::tangent)
            .times(half)
            .plus(turning.times(shape.alongXi().depths(0, xi, eta)))
            .plus(
                VectorField.of(1, k -> sideways)
                    .times(Pointwise.constant(shape.alongEta().halfDepth()))),
        VectorField.ZERO,
        turning.times(deepening),
        onEdge(xi.length, t, CurvePoint::bend).times(half * half));
  }

  @Override
  public int orientation() {
    return 1;
  }
}
