package hps.api;

import static hps.api.Solves.SQUARE;
import static hps.api.Solves.build;
import static hps.api.Solves.mesh;
import static hps.api.Solves.problem;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import hps.error.BadInputException;
import hps.problem.Field;
import hps.problem.Points;
import hps.problem.Problem;
import hps.testing.TestSpark;
import java.util.List;
import java.util.Set;
import org.apache.spark.SparkConf;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DiscreteFieldTest {
  private static final String POISSON =
      "equation: {c11: 1, c22: 1}, boundary: {all: {dirichlet: 0}}";
  private static final String MODE = "sin(pi*x)*sin(pi*y)";
  private static final Points PLACE = Points.of(0.3, 0.8);
  private static final double MODE_THERE = Math.sin(0.3 * Math.PI) * Math.sin(0.8 * Math.PI);

  private static Solver poisson() {
    return build(SQUARE, mesh(7, 12), POISSON);
  }

  private static Set<Integer> cached() {
    return Set.copyOf(TestSpark.context().getPersistentRDDs().keySet());
  }

  @Test
  void sumsAndProductsHaveTheValuesAndGradientsOfTheirClosedForms() {
    try (Solver solver = poisson()) {
      DiscreteField u = solver.solve(solver.field(Field.of("2*pi^2*" + MODE)));
      DiscreteField w =
          u.times(u).times(solver.field(Field.of("i*x"))).conjugate().minus(u.times(3));
      Values values = w.valuesAt(PLACE, true);
      double slope = Math.PI * Math.cos(0.3 * Math.PI) * Math.sin(0.8 * Math.PI);
      assertEquals(-3 * MODE_THERE, values.re(0)[0], 1e-11);
      assertEquals(-0.3 * MODE_THERE * MODE_THERE, values.im(0)[0], 1e-11);
      assertEquals(-MODE_THERE * (MODE_THERE + 0.6 * slope), values.dx().im(0)[0], 1e-9);
      assertTrue(w.isComplex() && !u.isComplex());
    }
  }

  @Test
  void innerProductsAreIntegralsOverTheDomainAlone() {
    try (Solver ring =
        build(
            "domain: {s: [1, 2], t: [0, 2*pi], map: {x: s*cos(t), y: s*sin(t)}}, mesh: {leaves: [2, 8], order: 12}",
            "equation: {helmholtz: {wavenumber: 3}}, boundary: {all: periodic, smin: {dirichlet: 0}, smax: absorbing}")) {
      DiscreteField z = ring.field(Field.of("x + i*y"));
      assertEquals(3 * Math.PI, ring.field(Field.of(1)).integral()[0].re(), 1e-11);
      assertEquals(Math.sqrt(7.5 * Math.PI), z.norm()[0], 1e-11);
      assertEquals(-3.75 * Math.PI, z.inner(ring.field((x, y) -> y))[0].im(), 1e-11);
    }
  }

  @Test
  void inverseIterationIsAShortProgram() {
    try (Solver solver = poisson()) {
      DiscreteField u = solver.field(Field.of("x*(1 - x)*y*(1 - y)"));
      double eigenvalue = 0;
      for (int step = 0; step < 9; step++) {
        try (DiscreteField last = u;
            Solution next = solver.solve(last)) {
          eigenvalue = next.inner(last)[0].re() / next.inner(next)[0].re();
          u = next.times(eigenvalue);
        }
      }
      assertEquals(2 * Math.PI * Math.PI, eigenvalue, 1e-9);
    }
  }

  @Test
  void aFieldOutlivesItsOperandsAndThenFreesThem() {
    try (Solver solver = poisson()) {
      Set<Integer> before = cached();
      DiscreteField sum;
      try (DiscreteField load = solver.field(Field.of("pi^2*" + MODE));
          Solution u = solver.solve(load)) {
        sum = u.plus(u);
      }
      assertEquals(MODE_THERE, sum.valuesAt(PLACE).re(0)[0], 1e-11);
      sum.close();
      assertTrue(before.containsAll(cached()));
      assertThrows(IllegalStateException.class, () -> sum.valuesAt(PLACE));
    }
  }

  @Test
  void aLongSumStaysShortAndSaysWhenThatCostsDigits() {
    try (Solver solver = poisson()) {
      DiscreteField mode = solver.field(Field.of(MODE));
      DiscreteField total = mode;
      DiscreteField source = solver.solve(Points.of(0.5, 0.4));
      for (int k = 1; k < 200; k++) {
        total = total.plus(mode);
        source = source.conjugate();
      }
      assertEquals(200 * MODE_THERE, total.valuesAt(PLACE).re(0)[0], 1e-9);
      assertEquals(List.of(), total.warnings());
      assertTrue(source.warnings().toString().contains("near its point sources"));
    }
  }

  /**
   * By reciprocity, the integral of a source's field against a mode is that mode's value there,
   * over its eigenvalue.
   */
  @ParameterizedTest
  @CsvSource({"4, AUTO", "5, AUTO", "5, KEEP", "4, RECOMPUTE", "130, RECOMPUTE"})
  void aSolutionCanDoTheSameWhateverItsSourcesAndStorage(int count, FieldStorage storage) {
    try (Solver solver = build(SQUARE, mesh(3, 12), POISSON)) {
      Points sources = Points.along(0.1, 0.15, 0.3, 0.8, count);
      Set<Integer> before = cached();
      Solution u =
          solver.solve(
              List.of(solver.problem().toBuilder().sources(sources).build()), null, storage);
      double expected = MODE_THERE / (2 * Math.PI * Math.PI);
      assertEquals(expected, u.inner(solver.field(Field.of(MODE)))[count - 1].re(), 1e-4);
      assertEquals(storage == FieldStorage.RECOMPUTE, before.containsAll(cached()));
      Points nearSource = Points.of(0.3, 0.8001);
      assertEquals(
          3 * u.valuesAt(nearSource).re(count - 1)[0],
          u.times(2).plus(u).valuesAt(nearSource).re(count - 1)[0],
          1e-11);
      Solution twice = solver.solve(u);
      assertEquals(
          expected / (2 * Math.PI * Math.PI),
          twice.inner(solver.field(Field.of(MODE)))[count - 1].re(),
          1e-5);
      assertTrue(u.errorEstimate().orElseThrow() < 1e-4);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {4, 5})
  void theTrueErrorAndAMuteSourceAreKnownForAnyCount(int count) {
    try (Solver solver = build(SQUARE, mesh(3, 12), POISSON, "exact: 1")) {
      Solution u = solver.solve(Points.along(0.5, 0, 0.5, 0.5, count));
      assertEquals(1, u.error().orElseThrow(), 0.5);
      assertTrue(u.warnings().toString().contains("its field is zero"));
    }
  }

  @Test
  void oneCaseGoesWithManyAndOtherMismatchesAreRefused() {
    try (Solver solver =
            build(SQUARE, mesh(3, 12), POISSON, "define: {a: 1}, sweep: {a: [1, 2, 3]}, load: a");
        Solver other = poisson()) {
      DiscreteField swept = solver.field(Field.of("a*x"));
      assertEquals(
          3 * 0.3 + 0.8, swept.plus(solver.field(Field.of("y"))).valuesAt(PLACE).re(2)[0], 1e-12);
      assertEquals(3, solver.solve(solver.field(Field.of(1))).cases());
      Solution six = solver.solve(Points.along(0.2, 0.2, 0.4, 0.4, 2));
      assertTrue(
          assertThrows(BadInputException.class, () -> swept.plus(six))
              .getMessage()
              .contains("3 cases cannot be paired with 6"));
      assertThrows(BadInputException.class, () -> other.solve(swept));
      assertThrows(BadInputException.class, () -> swept.times(Double.NaN));
      assertThrows(BadInputException.class, () -> solver.field(Field.of("nothing")));
    }
  }

  @Test
  void verificationFindsTheTrueErrorOfASolveWithAFieldAsItsLoad() {
    try (Solver solver = build(SQUARE, mesh(2, 4), POISSON, "exact: " + MODE)) {
      Solution u = solver.solve(solver.field(Field.of("2*pi^2*" + MODE)));
      assertEquals(1, u.verify() / u.error().orElseThrow(), 0.3);
    }
  }

  @Test
  void aPlanPredictsTheBuildWithOrWithoutSpark() {
    Problem problem = problem(SQUARE, mesh(7, 12), POISSON);
    try (Solver solver = build(problem)) {
      assertEquals(
          1,
          (double) Hps.on(TestSpark.context()).plan(problem).operatorBytes()
              / (double) solver.operatorBytes(),
          0.25);
    }
    SparkConf cluster = new SparkConf(false).setMaster("yarn").set("spark.executor.instances", "3");
    assertTrue(Hps.plan(problem, cluster).toString().contains("spark.executor.instances=3"));
  }
}
