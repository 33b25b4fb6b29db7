package hps.internal.geometry;

import hps.internal.dense.Matrix;
import hps.internal.dense.Pointwise;
import hps.internal.formula.Sites;
import hps.internal.model.PointList;
import hps.internal.model.Rectangle;

/** The identity map, under which each leaf's metric is constant. */
record BoxChart(Rectangle extent) implements Chart {

  @Override
  public Sites points(double[] s, double[] t) {
    return Sites.tensor(s, t);
  }

  @Override
  public Sites pointsBeyond(Shape shape, double[] xi, double[] eta) {
    return Sites.tensor(line(shape.alongXi(), xi), line(shape.alongEta(), eta));
  }

  private static double[] line(Span span, double[] reference) {
    double[] result = span.parameters(reference);
    for (int k = 0; k < result.length; k++) {
      result[k] += span.beyond() * span.depthAt(reference[k]).real();
    }
    return result;
  }

  @Override
  public Metric metric(Shape shape, double[] xi, double[] eta) {
    return new Metric(
        new Vectors(slope(shape.alongXi()), Pointwise.ZERO),
        new Vectors(Pointwise.ZERO, slope(shape.alongEta())),
        Vectors.ZERO,
        Vectors.ZERO,
        Vectors.ZERO);
  }

  private static Matrix slope(Span span) {
    return Pointwise.constant(span.halfDepth().multiply(span.beyond()).add(span.half()));
  }

  @Override
  public PointList parameters(PointList points) {
    return points;
  }

  @Override
  public int orientation() {
    return 1;
  }
}
