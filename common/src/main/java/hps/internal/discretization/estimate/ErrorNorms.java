package hps.internal.discretization.estimate;

import hps.internal.discretization.estimate.SubtreeSolution.LeafSolution;
import hps.internal.discretization.field.LeafProbe;
import hps.internal.discretization.field.SolutionEvaluator;
import hps.internal.discretization.geometry.ElementMap;
import hps.internal.discretization.geometry.Projection;
import hps.internal.discretization.load.LoadAssembler;
import hps.internal.discretization.load.LoadCase;
import hps.internal.discretization.spectral.Gauss;
import hps.internal.input.formula.Formula;
import hps.internal.input.formula.SamplePoints;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.Pointwise;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The largest sizes and errors over part of the domain, for each case of a block. All are absolute.
 *
 * @param size of the whole field
 * @param estimate of the discretization's error
 * @param local the largest error that arises in a single leaf
 * @param rounding found by the last correction
 * @param error against the exact solution, where there is one
 * @param pointSize with {@code pointEstimate}, at the receivers alone
 */
@SuppressWarnings("ArrayRecordComponent")
public record ErrorNorms(
    double[] size,
    double[] estimate,
    double[] local,
    double[] rounding,
    double[] error,
    double[] exactSize,
    double[] pointSize,
    double[] pointEstimate)
    implements Serializable {

  /**
   * A local error is a sum of magnitudes over the whole leaf. This share of it is typical at a
   * point, as measured.
   */
  private static final double TYPICAL = 0.125;

  /** To which leaves are then added. */
  public static ErrorNorms zeros(int cases) {
    double[][] all = new double[8][cases];
    return new ErrorNorms(all[0], all[1], all[2], all[3], all[4], all[5], all[6], all[7]);
  }

  /** Takes in the errors of a leaf of the domain. */
  public void add(LeafSolution piece) {
    raise(local, piece.local());
    raise(rounding, piece.rounding());
    for (int k = 0; k < piece.local().length; k++) {
      estimate[k] = Math.max(estimate[k], piece.local()[k] + piece.carried()[k]);
    }
  }

  /** Takes in the whole field's values at receivers on a measured leaf. */
  public void addReceivers(LeafSolution piece, Matrix values) {
    raise(pointSize, values.columnMaxima());
    raise(
        pointEstimate,
        IntStream.range(0, size.length)
            .mapToDouble(k -> piece.carried()[k] + TYPICAL * piece.local()[k])
            .toArray());
  }

  /** Takes in the whole field's values at some sites, and compares them with any exact ones. */
  public void addValues(Matrix values, SamplePoints sites, List<LoadCase> cases) {
    raise(size, values.columnMaxima());
    for (int k = 0; k < size.length; k++) {
      Formula exact = cases.get(k).forcing().exact();
      if (exact != null) {
        Matrix truth = Projection.sample(exact, sites);
        exactSize[k] = Math.max(exactSize[k], truth.maxAbs());
        error[k] =
            Math.max(error[k], Pointwise.minus(values.columnRange(k, k + 1), truth).maxAbs());
      }
    }
  }

  /** Of a subtree in the plane. */
  public static ErrorNorms of(LoadAssembler loads, SubtreeSolution field) {
    ErrorNorms norms = zeros(loads.cases().size());
    Receivers receivers = new Receivers(loads);
    SolutionEvaluator reader = new SolutionEvaluator(loads, field::nodal);
    for (int leaf = 0; leaf < loads.cells().size(); leaf++) {
      LeafSolution piece = field.pieces().get(leaf);
      ElementMap shape = loads.discretization().mesh().shape(loads.cells().get(leaf));
      if (shape.isInDomain()) {
        norms.add(piece);
        norms.compare(loads, reader, leaf, shape, piece);
        for (LeafProbe probe :
            piece.local().length == 0
                ? List.<LeafProbe>of()
                : receivers.in(loads.cells().get(leaf))) {
          norms.addReceivers(piece, reader.at(probe, false)[0]);
        }
      }
    }
    return norms;
  }

  /** Between the collocation nodes, where the error is not at its smallest. */
  private void compare(
      LoadAssembler loads,
      SolutionEvaluator reader,
      int leaf,
      ElementMap shape,
      LeafSolution piece) {
    if (loads.singularities(leaf).isEmpty()
        && loads.cases().stream()
            .allMatch(c -> c.forcing().exact() == null && c.forcing().incident() == null)) {
      raise(size, piece.nodal().columnMaxima());
      return;
    }
    // An even order has no node at the centre, where a source often lies.
    int order = loads.discretization().order() / 2 * 2 + ResidualTerms.EXTRA_ORDER;
    double[] nodes = Gauss.rule(order).nodes();
    addValues(
        reader.onGaussNodes(loads.cells().get(leaf), order),
        shape.positions(nodes, nodes),
        loads.cases());
  }

  private static void raise(double[] maxima, double[] values) {
    for (int k = 0; k < values.length; k++) {
      maxima[k] = Math.max(maxima[k], values[k]);
    }
  }

  /** Over both parts. */
  public ErrorNorms with(ErrorNorms other) {
    return new ErrorNorms(
        larger(size, other.size),
        larger(estimate, other.estimate),
        larger(local, other.local),
        larger(rounding, other.rounding),
        larger(error, other.error),
        larger(exactSize, other.exactSize),
        larger(pointSize, other.pointSize),
        larger(pointEstimate, other.pointEstimate));
  }

  public static double[] larger(double[] a, double[] b) {
    double[] result = Arrays.copyOf(a, a.length);
    raise(result, b);
    return result;
  }

  /** The worst case's value of one of the arrays, relative to that case's field. */
  public double relative(double[] errors) {
    return worstRatio(errors, size);
  }

  /**
   * The worst case's estimated error at the receivers, over its largest value there; null if there
   * are none.
   */
  public @Nullable Double relativeAtPoints() {
    return Arrays.stream(pointSize).allMatch(own -> own == 0)
        ? null
        : worstRatio(
            pointEstimate,
            IntStream.range(0, size.length)
                .mapToDouble(k -> Math.max(pointSize[k], 1e-14 * size[k]))
                .toArray());
  }

  /** The worst case's true relative error; absolute if its exact solution is zero. */
  public double relativeError() {
    return worstRatio(error, Arrays.stream(exactSize).map(s -> s == 0 ? 1 : s).toArray());
  }

  static double worstRatio(double[] errors, double[] sizes) {
    double worst = 0;
    for (int k = 0; k < errors.length; k++) {
      double ratio = errors[k] == 0 && Double.isFinite(sizes[k]) ? 0 : errors[k] / sizes[k];
      worst = Math.max(worst, Double.isFinite(sizes[k] + ratio) ? ratio : Double.POSITIVE_INFINITY);
    }
    return worst;
  }
}
