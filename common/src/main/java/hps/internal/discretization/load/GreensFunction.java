package hps.internal.discretization.load;

import static hps.internal.numerics.dense.Pointwise.constant;
import static hps.internal.numerics.dense.Pointwise.product;
import static hps.internal.numerics.dense.Pointwise.sum;

import hps.internal.discretization.geometry.VectorField;
import hps.internal.discretization.leaf.PdeCoefficients;
import hps.internal.input.formula.SamplePoints;
import hps.internal.input.shape.Vec;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.MatrixBlocks;
import hps.internal.numerics.dense.Pointwise;
import hps.internal.numerics.special.Bessel;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.numbers.complex.Complex;

/**
 * A point source's field in a frozen medium, with its mirror images. A monopole gives exp(beta . r)
 * K0(mu rho) / (2 pi a), where rho is the distance in the medium's metric; on an axis of symmetry,
 * a spherical wave. A dipole gives the derivative of that by the pole's position.
 *
 * @param poles the source first
 * @param charge the strength of each pole's monopole, beside its dipole
 * @param size the size of the source's leaf
 */
public record GreensFunction(
    FrozenCoefficients medium,
    Radiation radiation,
    List<Pole> poles,
    Complex strength,
    Complex charge,
    double size) {
  /** The field is infinite at a pole, and is read there as if this many leaves away. */
  private static final double AT_THE_POLE = 1e-6;

  /** A source or an image of it. */
  public record Pole(double x, double y, Complex weight, Vec moment) {}

  /** Values with their derivatives; the second ones are xx, xy and yy. */
  public record Derivatives(Matrix value, VectorField gradient, List<Matrix> second) {}

  private boolean isDipole() {
    return !poles.get(0).moment.equals(Vec.ZERO);
  }

  /**
   * The field with derivatives up to the given order, which for a dipole is at most 1; the others
   * are zero.
   */
  public Derivatives at(SamplePoints sites, int derivatives) {
    int count = (derivatives + 1) * (derivatives + 2) / 2;
    Complex mu = medium.decay();
    Complex factor =
        strength.divide(
            medium
                .scale()
                .multiply(
                    radiation == Radiation.ON_THE_AXIS
                        ? 4 * Math.PI * Math.sqrt(medium.xx())
                        : 2 * Math.PI));
    Matrix all = null;
    for (Pole pole : poles) {
      Matrix unit =
          Matrix.zeros(sites.size(), isDipole() ? 3 + 3 * derivatives : count, medium.isComplex());
      add(pole, sites, mu, unit);
      Matrix own = Pointwise.times(unit.columnRange(0, count), constant(charge));
      if (isDipole()) {
        Matrix byY = MatrixBlocks.gatherColumns(unit, Arrays.copyOf(new int[] {2, 4, 5}, count));
        Matrix byX = MatrixBlocks.gatherColumns(unit, Arrays.copyOf(new int[] {1, 3, 4}, count));
        own = own.minus(byX.scaled(pole.moment.x())).minus(byY.scaled(pole.moment.y()));
      }
      all = Matrix.sum(all, Pointwise.times(own, constant(factor.multiply(pole.weight))));
    }
    Matrix[] terms = new Matrix[6];
    for (int k = 0; k < terms.length; k++) {
      terms[k] = k < count ? all.columnRange(k, k + 1) : Pointwise.ZERO;
    }
    return new Derivatives(
        terms[0], new VectorField(terms[1], terms[2]), List.of(terms[3], terms[4], terms[5]));
  }

  /** The radial function and its derivative, each as real and imaginary parts. */
  private void radial(Complex mu, double rho, double[] k) {
    if (radiation == Radiation.ON_THE_AXIS) {
      Complex value = mu.multiply(-rho).exp().divide(rho);
      Complex slope = value.multiply(mu.add(1 / rho)).negate();
      System.arraycopy(
          new double[] {value.real(), value.imag(), slope.real(), slope.imag()}, 0, k, 0, 4);
    } else if (mu.real() == 0 && mu.imag() == 0) {
      k[0] = -Math.log(rho / size);
      k[2] = -1 / rho;
    } else {
      Bessel.k01(mu.real() * rho, mu.imag() * rho, k);
      double slope = mu.imag() * k[3] - mu.real() * k[2];
      k[3] = -mu.real() * k[3] - mu.imag() * k[2];
      k[2] = slope;
    }
  }

  /** In a real medium only the real part is kept, which is a fundamental solution too. */
  private void add(Pole pole, SamplePoints sites, Complex mu, Matrix all) {
    int n = sites.size();
    double[] k = new double[4];
    double bx = medium.driftX();
    double by = medium.driftY();
    int dimensions = radiation == Radiation.ON_THE_AXIS ? 3 : 2;
    Complex square = mu.multiply(mu);
    for (int at = 0; at < n; at++) {
      double dx = sites.x(at) - pole.x;
      double dy = sites.y(at) - pole.y;
      // The shape's determinant is 1, so this is its inverse times the offset.
      double ex = medium.yy() * dx - medium.xy() * dy;
      double ey = medium.xx() * dy - medium.xy() * dx;
      double rho = Math.sqrt(dx * ex + dy * ey);
      rho = rho < 1e-13 * size ? AT_THE_POLE * size : rho;
      ex /= rho;
      ey /= rho;
      radial(mu, rho, k);
      double weight = 1;
      if (bx != 0 || by != 0) {
        weight *=
            Math.exp(bx * (sites.x(at) - poles.get(0).x) + by * (sites.y(at) - poles.get(0).y));
      }
      for (int part = 0; part < all.width(); part++) {
        double f = weight * k[part];
        double slope = weight * k[2 + part];
        double[] out = all.data();
        int index = at * all.width() + part;
        int step = n * all.width();
        out[index] += f;
        if (all.cols() > 1) {
          out[index + step] += slope * ex + bx * f;
          out[index + 2 * step] += slope * ey + by * f;
        }
        if (all.cols() > 3) {
          double squareTimesF =
              square.real() * f + (2 * part - 1) * square.imag() * weight * k[1 - part];
          double radial = squareTimesF - dimensions * slope / rho;
          out[index + 3 * step] +=
              radial * ex * ex + slope * (medium.yy() / rho + 2 * bx * ex) + bx * bx * f;
          out[index + 4 * step] +=
              radial * ex * ey + slope * (bx * ey + by * ex - medium.xy() / rho) + bx * by * f;
          out[index + 5 * step] +=
              radial * ey * ey + slope * (medium.xx() / rho + 2 * by * ey) + by * by * f;
        }
      }
    }
  }

  /** How the frozen medium differs from the true one, as the coefficients of (A0 - A). */
  PdeCoefficients excessOver(PdeCoefficients truth) {
    PdeCoefficients frozen = medium.coefficients();
    return new PdeCoefficients(
        Pointwise.minus(frozen.c11(), truth.c11()),
        Pointwise.minus(frozen.c12(), truth.c12()),
        Pointwise.minus(frozen.c22(), truth.c22()),
        new VectorField(
            Pointwise.minus(frozen.drift().x(), truth.drift().x()),
            Pointwise.minus(frozen.drift().y(), truth.drift().y())),
        Pointwise.minus(frozen.c(), truth.c()));
  }

  /**
   * An operator applied to this field. For a dipole, its second-order part must be a multiple of
   * the Laplacian.
   */
  Matrix under(PdeCoefficients operator, SamplePoints sites) {
    int order = operator.differentialOrder();
    Derivatives g = at(sites, isDipole() ? Math.min(1, order) : order);
    Matrix second =
        sum(
            product(operator.c11(), g.second.get(0)),
            product(operator.c12(), g.second.get(1)).scaled(2),
            product(operator.c22(), g.second.get(2)));
    if (isDipole() && order == 2) {
      PdeCoefficients frozen = medium.coefficients();
      second =
          product(
              operator.c11(),
              Pointwise.reciprocal(frozen.c11()),
              sum(frozen.drift().dot(g.gradient), product(frozen.c(), g.value)));
    } else if (radiation == Radiation.ON_THE_AXIS) {
      second = sum(second, product(operator.c11(), g.gradient.x(), overRadius(sites)));
    }
    return Pointwise.minus(
        sum(operator.drift().dot(g.gradient), product(operator.c(), g.value)), second);
  }

  static Matrix overRadius(SamplePoints sites) {
    return Matrix.of(sites.size(), 1, (k, j) -> 1 / sites.x(k));
  }

  GreensFunction moved(PeriodicTransform motion) {
    return new GreensFunction(
        medium.turned(motion),
        radiation,
        poles.stream()
            .map(
                p ->
                    new Pole(
                        motion.x(p.x, p.y),
                        motion.y(p.x, p.y),
                        p.weight,
                        p.moment.times(motion.cos()).plus(motion.sin(), p.moment.turned())))
            .toList(),
        strength.multiply(motion.phase()),
        charge,
        size);
  }
}
