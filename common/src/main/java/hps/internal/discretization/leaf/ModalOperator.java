package hps.internal.discretization.leaf;

import hps.internal.discretization.spectral.Kronecker;
import hps.internal.discretization.spectral.LineEigenmodes;
import hps.internal.discretization.spectral.ReferenceLeaf;
import hps.internal.numerics.dense.Blas;
import hps.internal.numerics.dense.Lu;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.MatrixProducts;
import hps.internal.numerics.dense.NativeMatrix;
import hps.internal.numerics.dense.Pointwise;
import hps.internal.numerics.dense.Workspace;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A leaf's real equations with zeros on its sides, acting on the amplitudes of the Laplacian's
 * modes. There a smooth operator is nearly diagonal, but for the lowest modes, among which waves
 * resonate.
 */
final class ModalOperator {
  private static final Map<Integer, Matrix> LINES = new ConcurrentHashMap<>();
  private static final Map<List<Integer>, List<Matrix>> PAIRS = new ConcurrentHashMap<>();

  /** The blocks of {@link #lines}: the modes' values, and three kinds of derivative. */
  private static final int VALUE = 0;

  private static final int SECOND = 1;
  private static final int FIRST = 2;
  private static final int INNER = 3;

  /** The low modes are those whose stiffness is below so many times c, and a few more. */
  private static final double LOW = 3;

  private static final int FURTHER = 2;

  /** A coefficient times a derivative along each axis. */
  private record DerivativeTerm(Matrix coefficient, int alongXi, int alongEta) {}

  private final int q;
  private final Matrix lines;
  private final Matrix toModes;
  private final List<DerivativeTerm> terms = new ArrayList<>();
  private final double[] diagonal;
  private final int low;
  private final Lu lowBlock;

  ModalOperator(LeafCoefficients pde) {
    q = pde.order();
    lines = LINES.computeIfAbsent(q, ModalOperator::lines);
    toModes = LineEigenmodes.of(q).toModes();
    // The mixed term is that of DenseInterior.
    Stream.of(
            new DerivativeTerm(pde.xiXi().scaled(-1), SECOND, VALUE),
            new DerivativeTerm(pde.etaEta().scaled(-1), VALUE, SECOND),
            new DerivativeTerm(pde.xiEta().scaled(-1), FIRST, INNER),
            new DerivativeTerm(pde.xiEta().scaled(-1), INNER, FIRST),
            new DerivativeTerm(pde.xi(), FIRST, VALUE),
            new DerivativeTerm(pde.eta(), VALUE, FIRST),
            new DerivativeTerm(pde.c(), VALUE, VALUE))
        .filter(term -> !Pointwise.isZero(term.coefficient))
        .forEach(
            term ->
                terms.add(
                    new DerivativeTerm(
                        Pointwise.expanded(term.coefficient, q * q), term.alongXi, term.alongEta)));
    double[] eigenvalues = LineEigenmodes.of(q).eigenvalues();
    double xiXi = mean(pde.xiXi());
    double etaEta = mean(pde.etaEta());
    double c = mean(pde.c());
    diagonal =
        Matrix.of(q, q, (m, n) -> xiXi * eigenvalues[m] + etaEta * eigenvalues[n] + c).data();
    double resonant = Math.max(-c / xiXi, -c / etaEta);
    low =
        (int)
            Math.min(
                2 * q / 3,
                FURTHER + Arrays.stream(eigenvalues).filter(own -> own < LOW * resonant).count());
    lowBlock = Lu.factor(lowBlock());
  }

  private static double mean(Matrix values) {
    return Arrays.stream(values.data()).sum() / values.size();
  }

  private static Matrix lines(int q) {
    ReferenceLeaf leaf = ReferenceLeaf.of(q);
    return Stream.of(
            Matrix.identity(q),
            leaf.second().columnRange(1, q + 1),
            leaf.first().columnRange(1, q + 1),
            leaf.inner().derivative())
        .reduce(Matrix::stack)
        .orElseThrow()
        .times(LineEigenmodes.of(q).fromModes());
  }

  /**
   * For each kind of derivative and each two low modes, the one's test function times the other's
   * derivative.
   */
  private List<Matrix> pairs() {
    return IntStream.rangeClosed(VALUE, INNER)
        .mapToObj(
            kind ->
                Matrix.of(
                    low * low,
                    q,
                    (pair, i) ->
                        toModes.re(pair % low + i * q)
                            * lines.re(kind * q + i + pair / low * 4 * q)))
        .toList();
  }

  private Matrix lowBlock() {
    List<Matrix> pairs = PAIRS.computeIfAbsent(List.of(q, low), key -> pairs());
    Matrix halves = Matrix.zeros(low * low, terms.size() * q, false);
    Matrix alongEta = Matrix.zeros(low * low, terms.size() * q, false);
    for (int k = 0; k < terms.size(); k++) {
      DerivativeTerm term = terms.get(k);
      MatrixProducts.write(
          pairs.get(term.alongXi), false, term.coefficient.reshaped(q, q), halves, 0, k * q);
      alongEta.add(0, k * q, pairs.get(term.alongEta));
    }
    Matrix byPairs = MatrixProducts.timesTransposed(halves, alongEta, false);
    Matrix block = Matrix.zeros(low * low, low * low, false);
    for (int run = 0; run < low * low * low; run++) {
      int row = run / low % low;
      int column = run % low + run / (low * low) * low;
      System.arraycopy(byPairs.data(), run * low, block.data(), (row + column * low) * low, low);
    }
    return block;
  }

  /** The amplitudes of an approximate solution for a load at the Gauss nodes. */
  double[] preconditioned(Matrix load) {
    return precondition(Kronecker.apply(toModes, toModes, load).data());
  }

  private double[] precondition(double[] amplitudes) {
    Matrix lowest =
        lowBlock.solve(
            new Matrix(q, q, false, amplitudes).block(0, low, 0, low).reshaped(low * low, 1));
    for (int k = 0; k < amplitudes.length; k++) {
      amplitudes[k] /= diagonal[k];
    }
    for (int n = 0; n < low; n++) {
      System.arraycopy(lowest.data(), n * low, amplitudes, n * q, low);
    }
    return amplitudes;
  }

  /** The operator and then its approximate inverse, for as long as the workspace is open. */
  UnaryOperator<double[]> preconditioned(Workspace work) {
    NativeMatrix derivatives = work.upload(lines);
    NativeMatrix back = work.upload(toModes);
    NativeMatrix square = work.allocate(q, q, false);
    NativeMatrix other = work.allocate(q, q, false);
    NativeMatrix half = work.allocate(4 * q, q, false);
    Matrix values = Matrix.zeros(q, q, false);
    return amplitudes -> {
      square.write(new Matrix(q, q, false, amplitudes), 0);
      Blas.gemm(1, derivatives, false, square, false, 0, half);
      Matrix sum = Matrix.zeros(q, q, false);
      for (DerivativeTerm term : terms) {
        Blas.gemm(
            1,
            block(half, term.alongXi),
            false,
            block(derivatives, term.alongEta),
            true,
            0,
            square);
        square.readInto(values, 0, 0);
        addProduct(term.coefficient.data(), values.data(), sum.data());
      }
      square.write(sum, 0);
      Blas.gemm(1, back, false, square, false, 0, other);
      Blas.gemm(1, other, false, back, true, 0, square);
      square.readInto(sum, 0, 0);
      return precondition(sum.data());
    };
  }

  private NativeMatrix block(NativeMatrix all, int kind) {
    return all.block(kind * q, (kind + 1) * q, 0, q);
  }

  private static void addProduct(double[] a, double[] b, double[] sum) {
    for (int k = 0; k < sum.length; k++) {
      sum[k] += a[k] * b[k];
    }
  }

  /** The values at the Gauss nodes. */
  Matrix values(double[] amplitudes) {
    Matrix fromModes = lines.rowRange(0, q);
    return Kronecker.apply(fromModes, fromModes, Matrix.column(amplitudes));
  }
}
