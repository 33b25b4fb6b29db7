package hps.internal.discretization.geometry;

import hps.internal.input.formula.KeyLocation;
import hps.internal.input.formula.SamplePoints;
import hps.internal.input.model.Domain;
import hps.internal.input.model.PointList;
import hps.internal.input.model.Rectangle;
import java.io.Serializable;

/** The map from the parameter rectangle to the plane, continued beyond its absorbing sides. */
public sealed interface Chart extends Serializable permits BoxChart, MappedChart {

  /** Checks a user's map, and refuses one that folds over at the given origin. */
  static Chart of(Domain domain, KeyLocation origin) {
    return domain.map() == null ? new BoxChart(domain.bounds()) : new MappedChart(domain, origin);
  }

  /** The points of a tensor grid of parameters. */
  SamplePoints points(double[] s, double[] t);

  SamplePoints pointsBeyond(ElementMap shape, double[] xi, double[] eta);

  Metric metric(ElementMap shape, double[] xi, double[] eta);

  /** The parameters of points. Those off the chart get NaN, or parameters outside its rectangle. */
  PointList parameters(PointList points);

  /** The smallest box around the domain. */
  Rectangle extent();

  /** 1 if the map keeps the plane's orientation, otherwise -1. */
  int orientation();

  /** Whether the parameters are x and y themselves. */
  default boolean isBox() {
    return this instanceof BoxChart;
  }
}
