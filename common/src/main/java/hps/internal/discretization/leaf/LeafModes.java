package hps.internal.discretization.leaf;

import hps.internal.discretization.spectral.Gauss;
import hps.internal.discretization.spectral.LineEigenmodes;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.Pointwise;
import java.io.Serializable;
import java.util.stream.Stream;

/**
 * The modes along each axis of a leaf. They take in the parts of c that depend on one coordinate
 * alone, which in layers, and beyond an absorbing side, are all of it.
 */
public record LeafModes(LineEigenmodes alongXi, LineEigenmodes alongEta) implements Serializable {
  /** A part of c that is smaller than this share of it is rounding. */
  private static final double ROUNDING = 1e-14;

  /** Modes, and what they leave of c: a constant, and a variation that may be the constant zero. */
  record SeparatedPotential(LeafModes modes, Matrix mean, Matrix variation) {}

  static LeafModes plain(int order) {
    return new LeafModes(LineEigenmodes.of(order), LineEigenmodes.of(order));
  }

  static SeparatedPotential separate(LeafCoefficients pde) {
    int q = pde.order();
    if (Pointwise.isConstant(pde.c())) {
      return new SeparatedPotential(plain(q), pde.c(), Pointwise.ZERO);
    }
    double noise = ROUNDING * pde.c().maxAbs();
    Matrix rest = pde.c().copy();
    var modes =
        new LeafModes(
            takeOut(rest, q, 0, pde.xiXi(), noise), takeOut(rest, q, 1, pde.etaEta(), noise));
    Matrix mean = Matrix.scalar(midrange(rest.part(0)), midrange(rest.part(1)));
    Matrix variation = Pointwise.minus(rest, mean);
    return new SeparatedPotential(
        modes, mean, variation.maxAbs() <= noise ? Pointwise.ZERO : variation);
  }

  /** Moves the real part's mean across an axis from c to that axis's modes, if those stay real. */
  private static LineEigenmodes takeOut(Matrix c, int q, int axis, Matrix stiffness, double noise) {
    if (stiffness.im(0) != 0) {
      return LineEigenmodes.of(q);
    }
    double[] weights = Gauss.rule(q).weights();
    int along = axis == 0 ? 1 : q;
    int across = axis == 0 ? q : 1;
    double[] profile = new double[q];
    for (int i = 0; i < q; i++) {
      for (int j = 0; j < q; j++) {
        profile[i] +=
            weights[j] / 2 * (c.re(i * along + j * across) - c.re(q / 2 * along + j * across));
      }
    }
    if (Matrix.column(profile).maxAbs() <= noise / 2) {
      return LineEigenmodes.of(q);
    }
    for (int i = 0; i < q; i++) {
      for (int j = 0; j < q; j++) {
        c.data()[(i * along + j * across) * c.width()] -= profile[i];
      }
      profile[i] /= stiffness.re(0);
    }
    return LineEigenmodes.of(profile);
  }

  private static double midrange(double[] values) {
    double least = values[0];
    double most = values[0];
    for (double value : values) {
      least = value < least ? value : least;
      most = value > most ? value : most;
    }
    return (least + most) / 2;
  }

  int order() {
    return alongXi.eigenvalues().length;
  }

  long bytes() {
    return Stream.of(alongXi, alongEta)
        .filter(own -> !own.equals(LineEigenmodes.of(order())))
        .mapToLong(own -> own.vectors().bytes() + 8L * order())
        .sum();
  }
}
