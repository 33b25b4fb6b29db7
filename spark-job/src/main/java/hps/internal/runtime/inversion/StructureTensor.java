package hps.internal.runtime.inversion;

/**
 * The mean of a model's gradient times its transpose around one sample, turned to its principal
 * axes by Jacobi's rotations.
 */
final class StructureTensor {
  /** In the plane one rotation is exact. */
  private static final int SWEEPS_IN_SPACE = 5;

  private final double[][] tensor;

  /** The principal axes, as rows. */
  private final double[][] axes;

  /** The one across the layers. */
  private final int normal;

  /** Overwrites the tensor. */
  StructureTensor(double[][] tensor) {
    this.tensor = tensor;
    int n = tensor.length;
    axes = new double[n][n];
    for (int k = 0; k < n; k++) {
      axes[k][k] = 1;
    }
    for (int sweep = 0; sweep < (n == 2 ? 1 : SWEEPS_IN_SPACE); sweep++) {
      for (int p = 0; p < n; p++) {
        for (int q = p + 1; q < n; q++) {
          rotate(p, q);
        }
      }
    }
    int largest = 0;
    for (int k = 1; k < n; k++) {
      largest = tensor[k][k] > tensor[largest][largest] ? k : largest;
    }
    normal = largest;
  }

  private void rotate(int p, int q) {
    double angle = Math.atan2(2 * tensor[p][q], tensor[p][p] - tensor[q][q]) / 2;
    double cos = Math.cos(angle);
    double sin = Math.sin(angle);
    turnRows(axes, p, q, cos, sin);
    turnRows(tensor, p, q, cos, sin);
    for (double[] row : tensor) {
      double first = row[p];
      row[p] = cos * first + sin * row[q];
      row[q] = cos * row[q] - sin * first;
    }
  }

  private static void turnRows(double[][] rows, int p, int q, double cos, double sin) {
    for (int k = 0; k < rows.length; k++) {
      double first = rows[p][k];
      rows[p][k] = cos * first + sin * rows[q][k];
      rows[q][k] = cos * rows[q][k] - sin * first;
    }
  }

  /**
   * A principal axis along the layers. Its length is 1 if nothing changes along it, and 0 if as
   * much does as across them.
   *
   * @param index below the dimension less 1
   * @param faint a squared slope that counts as none
   */
  double[] alongLayers(int index, double faint) {
    int own = index < normal ? index : index + 1;
    double coherence =
        (tensor[normal][normal] - tensor[own][own])
            / (tensor[normal][normal] + tensor[own][own] + faint);
    return Vectors.of(axes.length, axis -> coherence * axes[own][axis]);
  }
}
