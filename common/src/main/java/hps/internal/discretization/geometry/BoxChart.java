package hps.internal.discretization.geometry;

import hps.internal.input.formula.SamplePoints;
import hps.internal.input.model.Rectangle;
import hps.internal.input.shape.PointList;
import hps.internal.numerics.dense.Pointwise;

/** The identity map, under which each leaf's metric is constant. */
record BoxChart(Rectangle extent) implements Chart {

  @Override
  public SamplePoints points(SamplePoints parameters) {
    return parameters;
  }

  @Override
  public Metric after(SamplePoints parameters, Metric inner) {
    return inner;
  }

  @Override
  public boolean isBox() {
    return true;
  }

  @Override
  public SamplePoints pointsBeyond(ElementMap shape, double[] xi, double[] eta) {
    return SamplePoints.tensor(line(shape.alongXi(), xi), line(shape.alongEta(), eta));
  }

  private static double[] line(AxisInterval span, double[] reference) {
    double[] result = span.parameters(reference);
    for (int k = 0; k < result.length; k++) {
      result[k] += span.beyond() * span.depthAt(reference[k]).real();
    }
    return result;
  }

  @Override
  public Metric metric(ElementMap shape, double[] xi, double[] eta) {
    return new Metric(
        new VectorField(shape.alongXi().slope(), Pointwise.ZERO),
        new VectorField(Pointwise.ZERO, shape.alongEta().slope()),
        VectorField.ZERO,
        VectorField.ZERO,
        VectorField.ZERO);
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
