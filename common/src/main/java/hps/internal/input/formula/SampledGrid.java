package hps.internal.input.formula;

import java.io.Serializable;

/**
 * A real field given on a regular lattice: bilinear between samples, constant beyond the edges.
 * Safe for many threads. One that lives in a file serializes to its description, not its samples.
 */
public interface SampledGrid extends Serializable {
  /** The samples along one direction lie at {@code origin + k * spacing}, k below count. */
  record Axis(double origin, double spacing, int count) implements Serializable {}

  /** The name under which formulas know it. */
  String name();

  Axis x();

  Axis y();

  /** The values at the points {@code (x[k], y[k])}, which are expected to lie near each other. */
  double[] at(double[] x, double[] y);

  /** The values at all pairs, {@code (xs[i], ys[j])} at index {@code i + j * xs.length}. */
  double[] onTensor(double[] xs, double[] ys);

  /** All samples, with y fastest. */
  double[] toArray();

  /** A digest of the axes and the samples, the same wherever and however they are stored. */
  String digest();
}
