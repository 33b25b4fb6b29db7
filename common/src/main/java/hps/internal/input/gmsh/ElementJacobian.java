package hps.internal.input.gmsh;

/**
 * Finds the sign of the Jacobian over a whole element. Samples can miss a fold, so the determinant
 * is bounded by its Bernstein coefficients, and halved until they agree. A triangle is taken as the
 * unit square with the side v = 1 collapsed.
 */
final class ElementJacobian {
  /** A Jacobian below this part of its mean counts as zero. */
  private static final double VANISHING = 1e-9;

  /** The least thickness of an element, in units of the last place of its coordinates. */
  private static final double THINNEST = 64;

  /** Halvings after which a Jacobian that is still in doubt is too near zero to be of use. */
  private static final int MAX_DEPTH = 20;

  private final int order;
  private final boolean triangle;

  /** The nodes' weights at the points (i, j) / order of the square. */
  private final double[][][] weights;

  ElementJacobian(GmshElementType type) {
    order = type.order();
    triangle = type.corners() == 3;
    weights = new double[order + 1][order + 1][];
    ShapeFunctions functions = new ShapeFunctions(type);
    for (int i = 0; i <= order; i++) {
      for (int j = 0; j <= order; j++) {
        double u = (double) i * (triangle ? order - j : order) / (order * order);
        weights[i][j] = functions.at(u, (double) j / order);
      }
    }
  }

  /**
   * 1 or -1 if the Jacobian has that sign throughout, and otherwise 0. Nodes are in Gmsh's order.
   */
  int sign(double[] x, double[] y) {
    double size = 0;
    for (int k = 1; k < x.length; k++) {
      size = Math.max(size, Math.max(Math.abs(x[k] - x[0]), Math.abs(y[k] - y[0])));
    }
    double[][] determinant = determinant(controlNet(x, size), controlNet(y, size));
    double mean = 0;
    for (double[] row : determinant) {
      for (double coefficient : row) {
        mean += coefficient / (determinant.length * row.length);
      }
    }
    double rounding = Math.ulp(Math.abs(x[0]) + Math.abs(y[0]) + size) / size;
    boolean hasArea = Math.abs(mean) > THINNEST * rounding;
    return hasArea && keepsSign(determinant, 1 / mean, 0) ? (int) Math.signum(mean) : 0;
  }

  /** The Bernstein coefficients of one coordinate, from the first node and in units of the size. */
  private double[][] controlNet(double[] values, double size) {
    double[][] net = new double[order + 1][];
    double[] line = new double[order + 1];
    for (int i = 0; i <= order; i++) {
      for (int j = 0; j <= order; j++) {
        double[] weight = weights[i][j];
        double sum = 0;
        for (int node = 1; node < values.length; node++) {
          sum += weight[node] * (values[node] - values[0]);
        }
        line[j] = sum / size;
      }
      net[i] = Bernstein.interpolate(line);
    }
    for (int j = 0; j <= order; j++) {
      for (int i = 0; i <= order; i++) {
        line[i] = net[i][j];
      }
      double[] coefficients = Bernstein.interpolate(line);
      for (int i = 0; i <= order; i++) {
        net[i][j] = coefficients[i];
      }
    }
    return net;
  }

  /**
   * The coefficients of x_u y_v - x_v y_u. For a triangle, the last row of the u-derivatives is
   * zero, and leaving it out divides by the factor 1 - v that the collapse brings.
   */
  private double[][] determinant(double[][] x, double[][] y) {
    int rows = triangle ? order : order + 1;
    double[][] result = new double[2 * order][rows + order - 1];
    for (int i = 0; i < order; i++) {
      for (int j = 0; j < rows; j++) {
        double scale =
            order * order * Bernstein.binomial(order - 1, i) * Bernstein.binomial(order, j);
        double xu = scale * (x[i + 1][j] - x[i][j]);
        double yu = scale * (y[i + 1][j] - y[i][j]);
        for (int k = 0; k <= order; k++) {
          for (int l = 0; l < order; l++) {
            double cross = xu * (y[k][l + 1] - y[k][l]) - yu * (x[k][l + 1] - x[k][l]);
            result[i + k][j + l] +=
                cross * Bernstein.binomial(order, k) * Bernstein.binomial(order - 1, l);
          }
        }
      }
    }
    for (int i = 0; i < result.length; i++) {
      for (int j = 0; j < result[i].length; j++) {
        result[i][j] /=
            Bernstein.binomial(result.length - 1, i) * Bernstein.binomial(result[i].length - 1, j);
      }
    }
    return result;
  }

  private static boolean keepsSign(double[][] coefficients, double scale, int depth) {
    int rows = coefficients.length;
    int columns = coefficients[0].length;
    boolean certain = true;
    for (int i = 0; i < rows; i++) {
      for (int j = 0; j < columns; j++) {
        if (scale * coefficients[i][j] <= VANISHING) {
          boolean isValue = (i == 0 || i == rows - 1) && (j == 0 || j == columns - 1);
          if (isValue || depth == MAX_DEPTH) {
            return false;
          }
          certain = false;
        }
      }
    }
    if (certain) {
      return true;
    }
    // The halves are transposed, so that the two directions take turns.
    double[][][] halves = new double[2][columns][rows];
    for (int i = 0; i < rows; i++) {
      double[][] parts = Bernstein.split(coefficients[i], 0.5);
      for (int j = 0; j < columns; j++) {
        halves[0][j][i] = parts[0][j];
        halves[1][j][i] = parts[1][j];
      }
    }
    return keepsSign(halves[0], scale, depth + 1) && keepsSign(halves[1], scale, depth + 1);
  }
}
