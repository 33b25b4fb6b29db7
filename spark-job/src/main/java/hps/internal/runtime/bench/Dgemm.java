package hps.internal.runtime.bench;

import hps.internal.numerics.dense.Blas;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.NativeMatrix;
import hps.internal.numerics.dense.Workspace;
import java.util.stream.IntStream;

/** The machine's own speed, against which the solver's is a ratio. */
final class Dgemm {
  private static final int SIZE = 2000;

  private Dgemm() {}

  /** GFlop/s of products in native memory, one on each core at once; the best of a few. */
  static double rate() {
    int cores = Runtime.getRuntime().availableProcessors();
    Matrix operand = Matrix.of(SIZE, SIZE, (i, j) -> Math.sin(i + 3.0 * j));
    return IntStream.range(0, cores)
        .parallel()
        .mapToDouble(
            core -> {
              try (Workspace work = new Workspace()) {
                NativeMatrix a = work.upload(operand);
                NativeMatrix c = work.upload(operand);
                return 2
                    * Math.pow(SIZE, 3)
                    / 1e9
                    / TimedRun.best(6, () -> Blas.gemm(1, a, false, a, false, 0, c));
              }
            })
        .sum();
  }
}
