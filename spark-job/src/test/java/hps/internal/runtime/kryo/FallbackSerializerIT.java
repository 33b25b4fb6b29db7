package hps.internal.runtime.kryo;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.esotericsoftware.kryo.Kryo;
import hps.api.Eigenmodes;
import hps.api.Hps;
import hps.api.Solution;
import hps.api.Solver;
import hps.error.BadInputException;
import hps.problem.Problem;
import hps.testing.Runs;
import hps.testing.TestSpark;
import hps.testing.Waves;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.serializer.KryoSerializer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The built jar on a session that has Kryo, and none of our settings. */
@Tag("slow")
class FallbackSerializerIT {
  private static JavaSparkContext spark;

  @TempDir private Path folder;

  @BeforeAll
  static void start() {
    TestSpark.stopShared();
    spark =
        new JavaSparkContext(
            new SparkConf()
                .setAppName("notebook")
                .setMaster("local[2]")
                .set("spark.ui.enabled", "false")
                .set("spark.serializer", KryoSerializer.class.getName())
                .set("spark.hps.subtrees", "4")
                // All that is cached spills, and so is serialized too.
                .set("spark.storage.unrollMemoryThreshold", String.valueOf(Long.MAX_VALUE / 2)));
  }

  @AfterAll
  static void stop() {
    spark.close();
  }

  @Test
  void everyShippedTypeIsMarked() {
    Kryo foreign = new KryoSerializer(spark.getConf()).newKryo();
    for (Class<?> type : ShippedTypes.ROOTS) {
      assertEquals(
          FallbackSerializer.class, foreign.getSerializer(type).getClass(), type.getName());
    }
  }

  @Test
  void tiledMergesGiveThePlaneWaveAndItsIntegral() {
    try (Solver solver = Hps.on(spark).build(Waves.tiled(Waves.problem(2, 16), 2))) {
      assertEquals(0, Waves.error(Waves.answer(solver)), 1e-8);
      Solution u = solver.solve();
      assertEquals(
          (Math.sin(4.2) + Math.sin(5.6) - Math.sin(9.8)) / (4.2 * 5.6),
          u.integral()[0].re(),
          1e-8);
      assertTrue(Stream.of(spark.sc().getRDDStorageInfo()).anyMatch(rdd -> rdd.diskSize() > 0));
    }
  }

  @Test
  void aSingularProblemIsRefinedStoredAndWritten() {
    Problem problem =
        Problem.parse(
            """
            domain: {x: [0, 1], y: [0, 1]}
            mesh: {leaves: 2, order: 8, tolerance: 1e-7}
            equation: {diffusion: 1}
            load: 4*pi^2*cos(2*pi*x)
            boundary: {all: {neumann: 0}}
            output: {points: [[0.5, 0.25]], grid: 9, integrals: {area: {of: 1}}}
            """);
    Runs.Results results = Runs.solve(spark, problem, folder.toString(), false);
    assertEquals(-1, results.points().get(0)[3], 1e-6);
  }

  @Test
  void aPointSourceRadiatesAsInFreeSpace() {
    Problem problem =
        Problem.parse(
            """
            domain: {x: [-1, 1], y: [-1, 1]}
            mesh: {leaves: 2, order: 10}
            equation: {helmholtz: {wavenumber: 3}}
            boundary: {all: absorbing}
            sources: [[0.3, 0.2]]
            """);
    try (Solver solver = Hps.on(spark).build(problem)) {
      var far = solver.solve().farField(1)[0][0];
      assertEquals(1 / Math.sqrt(24 * Math.PI), Math.hypot(far.re(), far.im()), 1e-4);
    }
  }

  @Test
  void aSquareHasItsLowestEigenvalue() {
    Problem problem =
        Problem.parse(
            """
            domain: {x: [0, 1], y: [0, 1]}
            mesh: {leaves: 2, order: 8}
            equation: {diffusion: 1}
            boundary: {all: {dirichlet: 0}}
            solver: {estimate: false}
            eigen: {count: 1}
            """);
    try (Eigenmodes found = Hps.on(spark).eigen(problem)) {
      assertEquals(2 * Math.PI * Math.PI, found.values()[0].re(), 1e-4);
    }
  }

  @Test
  void aKryoThatRequiresRegistrationIsRefusedWithTheRemedy() {
    spark.sc().conf().set("spark.kryo.registrationRequired", "true");
    try {
      String message = assertThrows(BadInputException.class, () -> Hps.on(spark)).getMessage();
      assertTrue(message.contains("spark.kryo.registrator=hps."), message);
    } finally {
      spark.sc().conf().remove("spark.kryo.registrationRequired");
    }
  }
}
