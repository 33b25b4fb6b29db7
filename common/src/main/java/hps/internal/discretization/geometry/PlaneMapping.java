package hps.internal.discretization.geometry;

import hps.internal.input.formula.SamplePoints;

/** A map from a rectangle of parameters to the plane: the whole lattice's, or one patch's. */
public interface PlaneMapping {
  /** The points of a tensor grid of parameters. */
  SamplePoints points(double[] s, double[] t);

  /** The real parts of the points of a leaf beyond an absorbing side. */
  SamplePoints pointsBeyond(ElementMap shape, double[] xi, double[] eta);

  Metric metric(ElementMap shape, double[] xi, double[] eta);

  /** 1 if the map keeps the plane's orientation, otherwise -1. */
  int orientation();

  /** Whether the parameters are x and y themselves. */
  default boolean isBox() {
    return false;
  }
}
