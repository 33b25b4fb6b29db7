package hps.internal.numerics.dense;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import java.util.concurrent.Phaser;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.Timeout.ThreadMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BlasThreadsTest {
  private static final long MUCH_WORK = 1 << 30;

  @AfterEach
  void useOneThread() {
    Blas.useThreads(1);
  }

  private static Matrix random(int rows, int cols, boolean complex) {
    long count = (long) rows * cols * (complex ? 2 : 1);
    return new Matrix(
        rows, cols, complex, new SplittableRandom(rows).doubles(count, -1, 1).toArray());
  }

  /** As a task with several cores would, on a stack no larger than Java's default. */
  private static <T> T asTask(int cores, Callable<T> work) throws Exception {
    Blas.useThreads(cores);
    FutureTask<T> task = new FutureTask<>(work);
    new Thread(null, task, "task", 1 << 20).start();
    return task.get();
  }

  @ParameterizedTest
  @CsvSource({
    "900, 900, false, 2",
    "701, 701, true, 2",
    "1100, 333, false, 3",
    "650, 129, true, 5"
  })
  void aThreadedLuHasThePivotsAndFactorsOfLapacks(int rows, int cols, boolean complex, int cores)
      throws Exception {
    Matrix a = random(rows, cols, complex);
    Lu expected = Lu.factor(a.copy());
    Lu threaded = asTask(cores, () -> Lu.factor(a.copy()));
    assertArrayEquals(expected.order(), threaded.order());
    assertEquals(0, threaded.factors().minus(expected.factors()).maxAbs(), 1e-9);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aThreadedSolveLeavesNoResidual(boolean complex) throws Exception {
    Matrix a = random(600, 600, complex);
    Matrix b = random(600, 801, complex);
    Matrix x = asTask(2, () -> Lu.factor(a.copy()).solve(b));
    Blas.useThreads(1);
    assertEquals(0, a.times(x).minus(b).maxAbs(), 1e-11 * x.maxAbs());
  }

  @Test
  void aSingularMatrixStillShowsAnInfiniteCondition() throws Exception {
    Matrix a = random(400, 400, false);
    Arrays.fill(a.data(), 400 * 150, 400 * 151, 0);
    double[] sizes = new double[400];
    Lu.measureRows(a, sizes);
    assertFalse(Double.isFinite(asTask(2, () -> Lu.factor(a).condition(sizes))));
  }

  @ParameterizedTest
  @CsvSource({"515, 203, false", "203, 515, false", "515, 203, true", "203, 515, true"})
  void threadedProductsAgreeWithSerialOnesWhicheverOperandIsTransposed(
      int rows, int cols, boolean complex) {
    Matrix a = random(rows, 301, complex);
    Matrix b = random(301, cols, complex);
    Matrix c = random(rows, cols, complex);
    Matrix expected = c.minus(a.times(b));
    Blas.useThreads(3);
    for (boolean transposeA : new boolean[] {false, true}) {
      for (boolean transposeB : new boolean[] {false, true}) {
        try (Workspace work = new Workspace()) {
          NativeMatrix left = work.upload(transposeA ? a.transposed() : a);
          NativeMatrix right = work.upload(transposeB ? b.transposed() : b);
          NativeMatrix result = work.upload(c);
          Blas.gemm(-1, left, transposeA, right, transposeB, 1, result);
          assertEquals(0, result.read().minus(expected).maxAbs(), 1e-12);
        }
      }
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void eigenproblemsAreSolvedInATaskWithSeveralCores(boolean complex) throws Exception {
    Matrix a = random(220, 220, complex);
    Matrix hermitian = a.plus(Eigensystem.adjoint(a));
    assertEigenpairs(a, asTask(2, () -> Eigensystem.of(a)));
    assertEigenpairs(hermitian, asTask(2, () -> Eigensystem.ofHermitian(hermitian)));
    Matrix q = asTask(2, () -> Eigensystem.dominantSubspace(a, 20));
    Matrix image = a.times(q);
    assertEquals(0, q.times(Eigensystem.adjoint(q).times(image)).minus(image).maxAbs(), 1e-11);
  }

  private static void assertEigenpairs(Matrix a, Eigensystem system) {
    for (int j = 0; j < a.rows(); j++) {
      Matrix vector = system.vectors().columnRange(j, j + 1);
      Matrix expected = vector.times(system.values().rowRange(j, j + 1));
      assertEquals(0, a.times(vector).minus(expected).maxAbs(), 1e-11);
    }
  }

  @Test
  @Timeout(value = 120, threadMode = ThreadMode.SEPARATE_THREAD)
  void stripsRunAtOnceAndCoverEachIndexOnce() {
    Blas.useThreads(3);
    Phaser together = new Phaser(3);
    AtomicIntegerArray visits = new AtomicIntegerArray(1001);
    BlasThreads.split(
        visits.length(),
        MUCH_WORK,
        (from, to) -> {
          together.arriveAndAwaitAdvance();
          for (int k = from; k < to; k++) {
            visits.incrementAndGet(k);
          }
        });
    for (int k = 0; k < visits.length(); k++) {
      assertEquals(1, visits.get(k));
    }
  }

  @Test
  void aSmallOperationStaysOnItsCallersThread() {
    Blas.useThreads(4);
    Thread caller = Thread.currentThread();
    BlasThreads.split(100, 100, (from, to) -> assertEquals(caller, Thread.currentThread()));
  }

  @Test
  void aTaskThatIsInterruptedAndFailsWaitsForItsHelpers() {
    Blas.useThreads(2);
    Thread caller = Thread.currentThread();
    AtomicInteger finished = new AtomicInteger();
    BlasThreads.Strip strip =
        (from, to) -> {
          if (Thread.currentThread().equals(caller)) {
            caller.interrupt();
            throw new IllegalStateException();
          }
          finished.set(random(1000, 1000, false).rows());
        };
    assertThrows(IllegalStateException.class, () -> BlasThreads.split(64, MUCH_WORK, strip));
    assertTrue(Thread.interrupted());
    assertEquals(1000, finished.get());
  }
}
