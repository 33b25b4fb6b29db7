package hps.internal.discretization.leaf;

import hps.internal.discretization.spectral.Gauss;
import hps.internal.discretization.spectral.LineEigenmodes;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.Pointwise;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The modes along each axis of a leaf. They take in the parts of c that depend on one coordinate
 * alone, which in layers, and beyond an absorbing side, are all of it.
 */
public record LeafModes(List<LineEigenmodes> axes) implements Serializable {
  /** A part of c that is smaller than this share of it is rounding. */
  private static final double ROUNDING = 1e-14;

  /** Modes, and what they leave of c: a constant, and a variation that may be the constant zero. */
  record SeparatedPotential(LeafModes modes, Matrix mean, Matrix variation) {}

  static LeafModes plain(int order, int dimension) {
    return new LeafModes(Stream.generate(() -> LineEigenmodes.of(order)).limit(dimension).toList());
  }

  /** For the factors of minus the second derivative along each axis, and c at the Gauss nodes. */
  static SeparatedPotential separate(int q, List<Matrix> stiffness, Matrix c) {
    if (Pointwise.isConstant(c)) {
      return new SeparatedPotential(plain(q, stiffness.size()), c, Pointwise.ZERO);
    }
    double noise = ROUNDING * c.maxAbs();
    Matrix rest = c.copy();
    double[] weights =
        Gauss.weights(q, stiffness.size() - 1).scaled(Math.scalb(1.0, 1 - stiffness.size())).data();
    var modes =
        new LeafModes(
            IntStream.range(0, stiffness.size())
                .mapToObj(axis -> takeOut(rest, weights, axis, stiffness.get(axis), noise))
                .toList());
    Matrix mean = Matrix.scalar(midrange(rest.part(0)), midrange(rest.part(1)));
    Matrix variation = Pointwise.minus(rest, mean);
    return new SeparatedPotential(
        modes, mean, variation.maxAbs() <= noise ? Pointwise.ZERO : variation);
  }

  /** Moves the real part's mean across an axis from c to that axis's modes, if those stay real. */
  private static LineEigenmodes takeOut(
      Matrix c, double[] weights, int axis, Matrix stiffness, double noise) {
    int q = c.size() / weights.length;
    if (stiffness.im(0) != 0) {
      return LineEigenmodes.of(q);
    }
    int along = (int) Math.pow(q, axis);
    int[] lines = new int[weights.length];
    Arrays.setAll(lines, j -> j % along + j / along * along * q);
    double[] profile = new double[q];
    for (int i = 0; i < q; i++) {
      for (int j = 0; j < lines.length; j++) {
        profile[i] += weights[j] * (c.re(i * along + lines[j]) - c.re(q / 2 * along + lines[j]));
      }
    }
    if (Matrix.column(profile).maxAbs() <= noise / 2) {
      return LineEigenmodes.of(q);
    }
    for (int i = 0; i < q; i++) {
      for (int line : lines) {
        c.data()[(i * along + line) * c.width()] -= profile[i];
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
    return axes.get(0).eigenvalues().length;
  }

  /** The number of products of modes along so many axes. */
  int count(int dimension) {
    return (int) Math.pow(order(), dimension);
  }

  int count() {
    return count(axes.size());
  }

  List<Matrix> each(Function<LineEigenmodes, Matrix> matrix) {
    return axes.stream().map(matrix).toList();
  }

  long bytes() {
    return axes.stream()
        .filter(own -> !own.equals(LineEigenmodes.of(order())))
        .mapToLong(own -> own.vectors().bytes() + 8L * order())
        .sum();
  }
}
