package hps.api;

import static hps.api.Solves.DIRICHLET;
import static hps.api.Solves.SQUARE;
import static hps.api.Solves.mesh;
import static hps.api.Solves.problem;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import hps.problem.Field;
import hps.problem.Problem;
import hps.testing.TestSpark;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.function.Failable;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.junit.jupiter.api.Test;

/** Sweeps whose results are handed over one at a time. */
class InTurnTest {
  private static final Set<Integer> STAGES = ConcurrentHashMap.newKeySet();
  private static final CountDownLatch TWO_STAGES = new CountDownLatch(2);

  /** One, which holds the first build until another is under way. */
  private static double meeting(double x, double y) {
    TaskContext task = TaskContext.get();
    if (task != null && STAGES.add(task.stageId())) {
      TWO_STAGES.countDown();
      Failable.run(() -> assertTrue(TWO_STAGES.await(2, TimeUnit.MINUTES)));
    }
    return 1;
  }

  @Test
  void eigenproblemsAreSolvedTogetherAndReadInOrder() {
    Problem sweep =
        problem(
                SQUARE,
                mesh(1, 14),
                "define: {met: 1}, equation: {diffusion: a*met}, sweep: {a: [1, 2, 3, 4]}",
                "boundary: {all: {dirichlet: 0}}, eigen: {count: 1}, solver: {estimate: false}")
            .toBuilder()
            .define("met", (Field) InTurnTest::meeting)
            .build();
    DoubleStream.Builder lowest = DoubleStream.builder();
    Hps.on(TestSpark.context())
        .eigenEach(sweep, found -> lowest.add(found.values()[0].re() / (2 * Math.PI * Math.PI)));
    assertArrayEquals(new double[] {1, 2, 3, 4}, lowest.build().toArray(), 1e-8);
    assertEquals(0, TWO_STAGES.getCount());
  }

  @Test
  void solutionsComeInOrderAndThoseNotTakenAreFreed() {
    JavaSparkContext spark = TestSpark.context();
    Set<Integer> before = Set.copyOf(spark.getPersistentRDDs().keySet());
    List<Problem> problems =
        IntStream.of(1, 2, 3, 4)
            .mapToObj(
                k ->
                    problem(
                        SQUARE,
                        mesh(2, 12),
                        "define: {k: " + k + ", u: sin(k*x)}, equation: {c11: 1, c22: 1, c: -k^2}",
                        DIRICHLET))
            .toList();
    try (Stream<Solution> solutions = Hps.on(spark).solveEach(problems)) {
      Iterator<Solution> each = solutions.iterator();
      for (int k = 1; k <= 2; k++) {
        Solution u = each.next();
        assertEquals((1 - Math.cos(k)) / k, u.integral()[0].re(), 1e-9);
        u.solver().close();
      }
    }
    assertTrue(before.containsAll(spark.getPersistentRDDs().keySet()));
  }
}
