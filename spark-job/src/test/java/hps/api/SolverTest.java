package hps.api;

import static hps.api.Solves.build;
import static hps.api.Solves.mesh;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import hps.error.BadInputException;
import hps.internal.elimination.plan.Resources;
import hps.internal.input.model.Study;
import hps.internal.input.reader.StudyReader;
import hps.internal.numerics.special.Bessel;
import hps.internal.runtime.build.FactoredOperator;
import hps.internal.runtime.build.StudyBuilds;
import hps.internal.runtime.solve.MeshTree;
import hps.internal.runtime.spark.Cluster;
import hps.problem.Boundary;
import hps.problem.Field;
import hps.problem.Points;
import hps.problem.Problem;
import hps.problem.ProblemBuilder;
import hps.problem.Side;
import hps.testing.TestSpark;
import hps.testing.Waves;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.commons.numbers.complex.Complex;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;

class SolverTest {
  private static ProblemBuilder poisson() {
    return Problem.builder()
        .domain(0, 1, 0, 1)
        .leaves(7, 8)
        .order(10)
        .laplace()
        .boundary(Side.ALL, Boundary.dirichlet(0));
  }

  @Test
  void newLoadsFromLambdasReuseTheBuildManyToAPass() {
    try (Solver solver = build(poisson().build())) {
      List<Problem> loads =
          IntStream.rangeClosed(1, 3)
              .mapToObj(
                  m ->
                      solver.problem().toBuilder()
                          .load((x, y) -> Math.sin(m * Math.PI * x) * Math.sin(Math.PI * y))
                          .build())
              .toList();
      Solution u = solver.solve(loads);
      Values values = u.valuesAt(Points.of(0.2, 0.7), true);
      assertFalse(u.isComplex());
      for (int m = 1; m <= 3; m++) {
        double size = 1 / (Math.PI * Math.PI * (m * m + 1));
        double a = m * Math.PI * 0.2;
        double b = Math.PI * 0.7;
        assertEquals(size * Math.sin(a) * Math.sin(b), values.re(m - 1)[0], 1e-13);
        assertEquals(
            size * m * Math.PI * Math.cos(a) * Math.sin(b), values.dx().re(m - 1)[0], 1e-11);
        assertEquals(size * Math.PI * Math.sin(a) * Math.cos(b), values.dy().re(m - 1)[0], 1e-11);
      }
    }
  }

  @Test
  void gradientsIncludeTheMapTheSourceAndTheIncidentWave() {
    try (Solver solver =
        build(
            "domain: {s: [0, 1], t: [0, 1], map: {x: s + 0.3*t, y: t + 0.1*s^2}}, sources: {points: [[0.6, 0.5]]}",
            "define: {g: 'i/4*hankel1(0, 5*hypot(x - 0.6, y - 0.5))'}, boundary: {all: {dirichlet: g}}",
            "equation: {helmholtz: {wavenumber: 5, background: 5, incident: exp(5*i*y)}}",
            mesh(4, 18))) {
      Values u = solver.solve().valuesAt(Points.of(0.63, 0.54), true);
      Complex slope = Bessel.hankel1(1, 0.25).multiplyImaginary(-5.0 / 4);
      assertEquals(0.6 * slope.real(), u.dx().re(0)[0], 1e-9);
      assertEquals(0.8 * slope.imag() + 5 * Math.cos(2.7), u.dy().im(0)[0], 1e-9);
    }
  }

  @Test
  void datasetsHoldTheSameValuesAsArrays() {
    TestSpark.session();
    try (Solver solver = build(poisson().build())) {
      Solution u = solver.solve(Points.along(0.1, 0.1, 0.9, 0.2, 6));
      Values arrays = u.valuesOnGrid(4, 3);
      List<Row> rows = u.onGrid(4, 3).collectAsList();
      assertEquals(6 * 12, rows.size());
      for (Row row : rows) {
        int point = (int) row.<Long>getAs("point").longValue();
        assertEquals(arrays.x()[point], row.<Double>getAs("x"));
        assertEquals(arrays.re(row.<Integer>getAs("case"))[point], row.<Double>getAs("re"), 1e-14);
      }
      assertEquals(6 * 2, u.at(Points.along(0, 0, 1, 1, 2)).count());
    }
  }

  @Test
  void aSolutionCanBeTheNextLoad() {
    try (Solver solver = build(poisson().leaves(1, 1).order(18).build())) {
      Solution u =
          solver.solve(solver.problem().toBuilder().load(Field.of("sin(pi*x)*sin(pi*y)")).build());
      for (int step = 0; step < 3; step++) {
        Solution next = solver.solve(solver.problem(), 2 * Math.PI * Math.PI, u);
        u.close();
        u = next;
      }
      assertEquals(1 / (2 * Math.PI * Math.PI), u.valuesAt(Points.of(0.5, 0.5)).re(0)[0], 1e-13);
    }
  }

  @Test
  void anotherOperatorIsRefusedWithWhatDiffers() {
    try (Solver solver = build(poisson().build())) {
      String message =
          assertThrows(BadInputException.class, () -> solver.solve(poisson().order(12).build()))
              .getMessage();
      assertTrue(message.contains("mesh.order was 10 and is now 12"), message);
    }
  }

  @Test
  void aValueThatIsNotFiniteInATaskIsRefusedAsBadInput() {
    try (Solver solver = build(poisson().build())) {
      assertThrows(
          BadInputException.class,
          () -> solver.solve(poisson().load(Field.of("log(x - 0.5)")).build()));
    }
  }

  @Test
  void solvedFieldsStayCachedUntilClosed() {
    Set<Integer> before = Set.copyOf(TestSpark.context().getPersistentRDDs().keySet());
    Solver solver = build(poisson().load(Field.of(1)).build());
    Solution u = solver.solve();
    assertEquals(
        1,
        TestSpark.context().getPersistentRDDs().values().stream()
            .filter(rdd -> !before.contains(rdd.id()) && "hps: field".equals(rdd.name()))
            .count());
    solver.close();
    assertTrue(before.containsAll(TestSpark.context().getPersistentRDDs().keySet()));
    assertThrows(IllegalStateException.class, () -> u.valuesAt(Points.of(0.5, 0.5)));
    assertThrows(IllegalStateException.class, solver::solve);
  }

  @Test
  void verificationMayCutItsBuildIntoOtherSubtrees() {
    Problem problem = Waves.problem(8, 6);
    Study study = StudyReader.studyOf(problem);
    Resources resources = Cluster.of(TestSpark.context()).resources(study.solver());
    MeshTree two =
        new StudyBuilds(study)
            .prepare(TestSpark.context(), 0, true)
            .run()
            .apply(resources.withSubtrees(2))
            .tree();
    var verifiedOnEight =
        new FactoredOperator(two, study.solver(), resources.withSubtrees(8), List.of(), false);
    try (Solver solver = new Solver(problem, verifiedOnEight)) {
      Solution u = solver.solve();
      assertEquals(1, u.verify() / u.error().orElseThrow(), 0.7);
      assertTrue(solver.solve(u).verify() < 1e-4);
    }
  }
}
