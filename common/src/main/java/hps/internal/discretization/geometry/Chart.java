package hps.internal.discretization.geometry;

import hps.internal.input.formula.KeyLocation;
import hps.internal.input.formula.SamplePoints;
import hps.internal.input.model.Domain;
import hps.internal.input.model.Rectangle;
import hps.internal.input.shape.PointList;
import java.io.Serializable;

/** The map from the parameter rectangle to the plane, continued beyond its absorbing sides. */
public sealed interface Chart extends PlaneMapping, Serializable permits BoxChart, MappedChart {
  /** Checks a user's map, and refuses one that folds over at the given origin. */
  static Chart of(Domain domain, KeyLocation origin) {
    return domain.map() == null ? new BoxChart(domain.bounds()) : new MappedChart(domain, origin);
  }

  /** The points that have these parameters. */
  SamplePoints points(SamplePoints parameters);

  /** The metric of this map after another, which has the given values and metric. */
  Metric after(SamplePoints parameters, Metric inner);

  /** The parameters of points. Those off the chart get NaN, or parameters outside its rectangle. */
  PointList parameters(PointList points);

  /** The smallest box around the domain. */
  Rectangle extent();

  @Override
  default SamplePoints points(double[] s, double[] t) {
    return points(SamplePoints.tensor(s, t));
  }
}
