package hps.api;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.ObjectMapper;
import hps.error.BadInputException;
import hps.error.NoSolutionException;
import hps.problem.Boundary;
import hps.problem.Field;
import hps.problem.Points;
import hps.problem.Problem;
import hps.problem.ProblemBuilder;
import hps.problem.Side;
import hps.testing.TestSpark;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Solvers and fields in three dimensions, against closed forms and symmetries. */
class SpaceSolverTest {
  private static final Points INSIDE =
      Points.of(new double[][] {{0.1, 0.7, 0.3}, {0.9, 0.2, 1.9}, {1, 1, 2}});

  /** The box [0, 1] x [0, 1] x [0, 2], with zero on its sides. */
  private static ProblemBuilder box(int order) {
    return Problem.builder()
        .domain(0, 1, 0, 1, 0, 2)
        .leaves(2, 1, 2)
        .order(order)
        .laplace()
        .boundary(Side.ALL, Boundary.dirichlet(0));
  }

  private static Solver build(ProblemBuilder problem) {
    return Hps.on(TestSpark.context()).build(problem.build());
  }

  private static ProblemBuilder cubic() {
    return box(4)
        .boundary(Side.ALL, Boundary.dirichlet("x*y*z + z^3"))
        .boundary(Side.ZMAX, Boundary.neumann("x*y + 3*z^2"))
        .load("-6*z");
  }

  private static void assertCubic(Values values) {
    double[] x = values.x();
    double[] y = values.y();
    double[] z = values.z();
    double[][] read = {values.re(0), values.dx().re(0), values.dy().re(0), values.dz().re(0)};
    for (int k = 0; k < x.length; k++) {
      assertArrayEquals(
          new double[] {
            x[k] * y[k] * z[k] + Math.pow(z[k], 3),
            y[k] * z[k],
            x[k] * z[k],
            x[k] * y[k] + 3 * z[k] * z[k]
          },
          new double[] {read[0][k], read[1][k], read[2][k], read[3][k]},
          1e-10);
    }
  }

  @Test
  void valuesAndGradientsAreThoseOfAPolynomialAtPointsAndOnALattice() {
    try (Solver solver = build(cubic())) {
      Solution u = solver.solve();
      assertEquals(4 * 64, solver.unknowns());
      assertCubic(u.valuesAt(INSIDE, true));
      Values lattice = u.valuesOnGrid(3, 19, 41, true);
      assertCubic(lattice);
      assertArrayEquals(
          new double[] {0, 0, 0.05},
          new double[] {lattice.x()[1], lattice.y()[1], lattice.z()[1]},
          1e-15);
      assertEquals(0, u.verify(), 1e-11);
    }
  }

  @Test
  @Tag("slow")
  void rowsHaveZAndTheDerivativeByIt() {
    TestSpark.session();
    try (Solver solver = build(cubic())) {
      Solution u = solver.solve();
      Dataset<Row> rows = u.at(INSIDE, true).union(u.onGrid(2, 3, 4, true));
      assertEquals(
          "case x y z re im dx_re dx_im dy_re dy_im dz_re dz_im point",
          String.join(" ", rows.columns()));
      assertEquals(27, rows.where("abs(dz_re - x*y - 3*z*z) < 1e-10").count());
    }
  }

  @Test
  void fieldsAreCombinedMappedAndIntegrated() {
    try (Solver solver = build(cubic())) {
      Solution u = solver.solve();
      DiscreteField z = solver.field(Field.of("z"));
      assertEquals(4.5, u.integral()[0].re(), 1e-11);
      assertEquals(2.0 / 3 + 6.4, u.inner(z)[0].re(), 1e-11);
      assertEquals(Math.sqrt(8.0 / 3), z.norm()[0], 1e-12);
      assertEquals(0, u.map("uz - x*y - 3*z*v", z).norm()[0], 1e-10);
      assertEquals(2 * 1.9, z.map("u*z").valuesAt(INSIDE, true).dz().re(0)[1], 1e-12);
      assertEquals(12, u.integralAlong("all", "ux*nx + uy*ny + uz*nz")[0].re(), 1e-10);
      assertEquals(8.5, u.integralAlong("zmax", "u")[0].re(), 1e-10);
      assertEquals(8.5, u.integral("uz")[0].re(), 1e-10);
    }
  }

  @Test
  void lambdasAndArraysHaveThreeAxes() {
    Field u = Field.of((x, y, z) -> x * y * z + z * z * z);
    double[][][] load = {{{0, -12}}};
    try (Solver solver =
        build(
            box(4)
                .boundary(Side.ALL, Boundary.dirichlet(u))
                .load(Field.sampled(load, 0, 0, 0, 1, 1, 2)))) {
      assertCubic(solver.solve().valuesAt(INSIDE, true));
      assertCubic(solver.field(u).valuesAt(INSIDE, true));
    }
    assertRefused(
        "takes x, y and z", () -> box(4).domain(0, 1, 0, 1).leaves(1, 1).laplace().load(u).build());
  }

  @Test
  void theFilesHaveTheGradientTheIntegralsAndTheVerification(@TempDir Path out) throws IOException {
    Problem problem =
        cubic()
            .set(
                "output",
                Map.of(
                    "points",
                    INSIDE,
                    "grid",
                    List.of(2, 2, 3),
                    "gradient",
                    true,
                    "integrals",
                    Map.of("mass", Map.of("of", "u"))))
            .build();
    Hps.on(TestSpark.context()).solve(problem, out.toString(), null, true);
    List<String> points = Files.readAllLines(out.resolve("points.csv"));
    assertEquals("case,x,y,z,re,im,dx_re,dx_im,dy_re,dy_im,dz_re,dz_im", points.get(0));
    assertEquals(13, Double.parseDouble(points.get(3).split(",", -1)[10]), 1e-10);
    byte[] slopes = Files.readAllBytes(out.resolve("grid_dz.npy"));
    assertEquals(
        13,
        ByteBuffer.wrap(slopes)
            .order(ByteOrder.LITTLE_ENDIAN)
            .getDouble(slopes.length - Double.BYTES),
        1e-10);
    assertEquals(
        4.5,
        Double.parseDouble(
            Files.readAllLines(out.resolve("integrals.csv")).get(1).split(",", -1)[2]),
        1e-11);
    assertEquals(
        0,
        new ObjectMapper()
            .readTree(out.resolve("report.json").toFile())
            .get("verification")
            .asDouble(1),
        1e-11);
  }

  @Test
  void aLatticeHasNoValuesWhereASweepHasShrunkTheBox(@TempDir Path out) throws IOException {
    Problem problem =
        cubic()
            .sweep("h", 2, 1.5)
            .set("domain.z", List.of(0, "h"))
            .set("output.grid", List.of(2, 2, 3))
            .build();
    Hps.on(TestSpark.context()).solve(problem, out.toString(), null, false);
    byte[] bytes = Files.readAllBytes(out.resolve("grid.npy"));
    ByteBuffer values = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    assertEquals(Double.NaN, values.getDouble(bytes.length - Double.BYTES));
    assertEquals(2, values.getDouble(bytes.length - 2 * Double.BYTES), 1e-10);
  }

  @Test
  void aFieldIsALoad() {
    try (Solver solver = build(box(8))) {
      DiscreteField mode = solver.field(Field.of("sin(pi*x)*sin(pi*y)*sin(pi*z/2)"));
      Solution twice = solver.solve(solver.solve(mode));
      assertEquals(
          0, twice.times(Math.pow(2.25 * Math.PI * Math.PI, 2)).minus(mode).norm()[0], 1e-6);
    }
  }

  /** The source lies on a Gauss node of the order at which fields are sampled. */
  @Test
  @Tag("slow")
  void aPointSourcesFieldIsIntegratedAndIsALoad() {
    String r = "hypot(hypot(x - 0.25, y - 0.5), z - 0.5)";
    Points source = Points.of(0.25, 0.5, 0.5);
    try (Solver solver = build(box(7).sources(source))) {
      Solution green = solver.solve();
      // By reciprocity, its integral is the value at the source of the solution for a unit load.
      Solution unit = solver.solve(box(7).load("1").build());
      double expected = unit.valuesAt(source).re(0)[0];
      assertEquals(expected, green.integral()[0].re(), 1e-4 * expected);
      double paired = unit.inner(green)[0].re();
      assertEquals(
          paired, solver.solve(box(7).build(), 1, green).integral()[0].re(), 1e-4 * paired);
      Values free =
          solver
              .solve(
                  box(7)
                      .sources(source)
                      .boundary(Side.ALL, Boundary.dirichlet("1/(4*pi*" + r + ")"))
                      .build())
              .valuesAt(Points.of(0.25, 0.5, 0.6), true);
      assertEquals(-100 / (4 * Math.PI), free.dz().re(0)[0], 1e-2);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"dtn", "iti"})
  void aProblemThatConstantsSolveGivesTheSolutionOfMeanZero(String maps) {
    ProblemBuilder problem =
        box(8)
            .maps(maps)
            .diffusion(Field.of(3))
            .boundary(Side.ALL, Boundary.neumann(0))
            .boundary(Side.XMIN, Boundary.periodic())
            .boundary(Side.XMAX, Boundary.periodic())
            .boundary(Side.ZMAX, Boundary.neumann(4))
            .load("12*pi^2*sin(2*pi*x) - 6")
            .exact("sin(2*pi*x) + z^2 - 4/3");
    try (Solver solver = build(problem)) {
      Solution u = solver.solve();
      assertEquals(0, u.error().orElseThrow(), 1e-6);
      assertEquals(0, u.errorEstimate().orElseThrow(), 1e-5);
      String message =
          assertThrows(NoSolutionException.class, () -> solver.solve(problem.load("-5").build()))
              .getMessage();
      assertTrue(message.contains("their imbalance is 2.000"), message);
    }
  }

  @Test
  @Tag("slow")
  void twoOppositeSourcesInAnInsulatedBoxLeaveAMeanOfZero() {
    try (Solver solver =
        build(
            box(7)
                .boundary(Side.ALL, Boundary.neumann(0))
                .sources(Points.along(0.25, 0.5, 0.5, 0.7, 0.4, 1.2, 2))
                .amplitudes(Field.of("if(z < 1, 1, -1)"))
                .together(true))) {
      assertEquals(0, solver.solve().integral()[0].re(), 1e-7);
    }
  }

  @Test
  void aSurveysPrunedPassesGiveWhatEachSourceGivesAlone() {
    Points sources = Points.along(0.2, 0.3, 0.2, 0.3, 0.6, 0.5, 6);
    try (Solver solver = build(box(5).leaves(2, 2, 4).helmholtz(3))) {
      Solution survey = solver.solve(sources);
      Values together = survey.valuesAt(INSIDE);
      Solution alone = solver.solve(Points.of(sources.x(4), sources.y(4), sources.z(4)));
      assertArrayEquals(alone.valuesAt(INSIDE).re(0), together.re(4), 1e-11);
      assertEquals(
          0,
          Math.log10(survey.errorEstimate().orElseThrow() / alone.errorEstimate().orElseThrow()),
          1.5);
    }
  }

  @Test
  void eachProblemOfAListIsSolved() {
    try (Stream<Solution> each =
        Hps.on(TestSpark.context())
            .solveEach(List.of(cubic().build(), cubic().leaves(1, 2, 1).build()))) {
      assertEquals(
          2,
          each.filter(
                  u -> {
                    try (Solver solver = u.solver()) {
                      assertCubic(u.valuesAt(INSIDE, true));
                      return solver.leaves() > 1;
                    }
                  })
              .count());
    }
  }

  @Test
  void aProblemAtAnEigenvalueIsRefusedWhateverItsData() {
    assertThrows(
        NoSolutionException.class, () -> build(box(10).leaves(1, 1, 2).helmholtz(1.5 * Math.PI)));
  }

  private static void assertRefused(String words, Executable call) {
    String message = assertThrows(BadInputException.class, call).getMessage();
    assertTrue(message.contains(words), message);
  }

  @Test
  void theWrongDimensionAndWhatOnlyThePlaneHasAreRefusedByName() {
    try (Solver solver = build(cubic());
        Solver flat = build(box(4).domain(0, 1, 0, 1).leaves(1, 1).laplace())) {
      Solution u = solver.solve();
      assertRefused("give x, y and z", () -> u.valuesAt(Points.of(0.5, 0.5)));
      assertRefused("give x and y", () -> flat.solve().at(INSIDE));
      assertRefused("give x, y and z", () -> solver.solve(Points.of(0.5, 0.5)));
      assertRefused("give x and y", () -> flat.solve(INSIDE));
      assertRefused("a count for each axis", () -> u.valuesOnGrid(3, 3));
      assertRefused("a count for each axis", () -> flat.solve().onGrid(3, 3, 3));
      assertRefused("(0.5, 0.5, 2.5), is outside", () -> u.valuesAt(Points.of(0.5, 0.5, 2.5)));
      assertRefused("two dimensions has far fields", () -> u.farField(0));
      assertRefused("two dimensions has the domain's map", solver::dirichletToNeumann);
      assertRefused("two dimensions has outlines", solver::leafOutlines);
      assertRefused(
          "domain.z was [0, 2] and is now [0, 3]",
          () -> solver.solve(cubic().domain(0, 1, 0, 1, 0, 3).build()));
      assertRefused("mesh.leaves was", () -> solver.solve(cubic().leaves(2, 1, 3).build()));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"5", "5 + z", "5 + x*y*z"})
  void aSavedSolverOpensAndGivesTheSameField(String wavenumber, @TempDir Path store) {
    Problem problem =
        box(4)
            .helmholtz(Field.of(wavenumber))
            .boundary(Side.ZMIN, Boundary.absorbing())
            .load("x")
            .estimate(false)
            .build();
    Hps hps = Hps.on(TestSpark.context());
    try (Solver built = hps.build(problem)) {
      built.save(store.toString());
      try (Solver opened = hps.build(problem, store.toString())) {
        assertTrue(opened.isReused());
        assertArrayEquals(
            built.solve().valuesAt(INSIDE).im(0), opened.solve().valuesAt(INSIDE).im(0), 1e-13);
      }
    }
    assertRefused(
        "domain.z was",
        () -> hps.build(problem.toBuilder().domain(0, 1, 0, 1, 0, 3).build(), store.toString()));
  }
}
