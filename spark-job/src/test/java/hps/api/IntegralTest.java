package hps.api;

import static hps.api.Solves.build;
import static hps.api.Solves.mesh;
import static hps.api.Solves.problem;
import static java.lang.Math.PI;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import breeze.math.Complex;
import hps.error.BadInputException;
import hps.problem.Field;
import hps.problem.Points;
import hps.problem.Problem;
import hps.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class IntegralTest {
  private static final String BOX = "domain: {x: [-1, 1], y: [-1, 1]}";
  private static final String LAPLACE = "equation: {c11: 1, c22: 1}";
  private static final String FLUX = "ux*nx + uy*ny";

  private static void assertNear(double expected, Complex[] found) {
    assertEquals(expected, found[0].re(), 1e-8);
    assertEquals(0, found[0].im(), 1e-8);
  }

  private static void assertRefused(String words, Runnable work) {
    String message = assertThrows(BadInputException.class, work::run).getMessage();
    assertTrue(message.contains(words), message);
  }

  @Test
  void theMeshFollowsAShapeThatOnlyAnIntegralNames() {
    try (Solver solver =
        build(
            BOX,
            mesh(2, 14),
            LAPLACE,
            "load: -4, define: {u: x^2 + y^2}, boundary: {all: {dirichlet: u}}",
            "shapes: {rod: {circle: {center: [1, 0], radius: 0.5}}, other: {circle: {center: [-0.2, 0.6], radius: 0.2}}}",
            "output: {integrals: {area: {of: 1, over: rod}}}")) {
      Solution u = solver.solve();
      assertNear(PI / 8, u.integrals(solver.problem()).get("area"));
      assertNear(PI / 2, u.integralAlong("rod", "1"));
      assertNear(PI / 2 - 2, u.integralAlong("rod", FLUX));
      assertNear(4, u.integralAlong("xmax", FLUX));
      assertNear(8.0 / 3, u.integral("u"));
      assertEquals(List.of(), u.warnings());

      assertEquals(0.04 * PI, u.integralOver("other", "1")[0].re(), 1e-3);
      assertTrue(u.warnings().get(0).contains("does not follow"), u.warnings().toString());
      assertRefused("does not follow the outline", () -> u.integralAlong("other", "1"));
      assertRefused("xmin, xmax", () -> u.integralAlong("top", "1"));
      assertRefused("only on a curve", () -> u.integral("nx"));
    }
  }

  @Test
  void aPointSourceCostsNoDigitsAndItsEnergyDiverges() {
    try (Solver solver =
        build(
            "shapes: {disc: {circle: {center: [0, 0], radius: 1}}}, domain: {shape: disc}",
            mesh(3, 14),
            LAPLACE,
            "sources: [[0.1, 0.2]], boundary: {all: {dirichlet: 0}}")) {
      Solution u = solver.solve();
      // By reciprocity, the integral is the torsion function at the source.
      assertNear((1 - 0.05) / 4, u.integral());
      assertNear(-2 * (1 - 0.05) / 4, u.integral("x*ux + y*uy"));
      assertNear(-1, u.integralAlong("disc", FLUX));
      assertEquals(List.of(), u.warnings());
      u.integral("ux^2 + uy^2");
      assertTrue(u.warnings().get(0).contains("diverges at (0.1"), u.warnings().toString());
    }
  }

  @Test
  void aRingHasNoSeamAndEndsBeforeItsLayer() {
    try (Solver solver =
        build(
            "domain: {s: [1, 2], t: [0, 2*pi], map: {x: s*cos(t), y: s*sin(t)}}",
            mesh("[1, 4]", 14),
            "equation: {helmholtz: {wavenumber: 2}}",
            "boundary: {all: periodic, smin: {dirichlet: 'hankel1(0, 2)'}, smax: absorbing}")) {
      Solution u = solver.solve();
      assertNear(6 * PI, u.integralAlong("all", "1"));
      assertNear(-1, u.integralAlong("tmin", "ny"));
      // The Wronskian of the Bessel functions gives the power.
      assertNear(4, u.integralAlong("smax", "im(conj(u)*(" + FLUX + "))"));
      assertEquals(Math.sqrt(1 / (2 * PI)), u.farField(1)[0][0].re(), 1e-8);
      assertRefused("needs a real value", () -> u.integral("u > 0"));
    }
  }

  @Test
  void physicalCurvesNeedNoConditionOfTheirOwn(@TempDir Path folder) throws IOException {
    Path file = folder.resolve("square.msh");
    Files.writeString(
        file,
        """
        $MeshFormat
        2.2 0 8
        $EndMeshFormat
        $PhysicalNames
        3
        1 1 "floor"
        1 2 "east"
        2 3 "wedge"
        $EndPhysicalNames
        $Nodes
        6
        1 0 0 0
        2 1 0 0
        3 2 0 0
        4 2 1 0
        5 1 1 0
        6 0 1 0
        $EndNodes
        $Elements
        6
        1 1 2 1 1 1 2
        2 1 2 1 1 2 3
        3 1 2 2 2 3 4
        4 3 2 4 1 1 2 5 6
        5 2 2 3 2 2 4 3
        6 2 2 4 1 2 4 5
        $EndElements
        """);
    try (Solver solver =
        build(
            "mesh: {file: '" + file + "', order: 12, refine: [{at: [2, 0], levels: 2}]}",
            "equation: {helmholtz: {wavenumber: 1}}, boundary: {all: absorbing}",
            "sources: [[0.5, 0.5]]")) {
      Solution u = solver.solve();
      assertNear(2, u.integralAlong("floor", "x"));
      assertNear(1, u.integralAlong("east", "nx"));
      assertNear(0.5, u.integralOver("wedge", "1"));
      assertNear(1, u.integralAlong("wedge", "x*nx + y*ny"));
      assertEquals(Math.sqrt(1 / (8 * PI)), u.farField(2)[0][0].abs(), 1e-6);
    }
  }

  @Test
  void sweptIntegralsAreWrittenInTheOrderOfTheCases(@TempDir Path out) throws IOException {
    Problem swept =
        problem(
            BOX,
            mesh(1, 6),
            "equation: {diffusion: a}, boundary: {all: {dirichlet: x}}",
            "sweep: {w: [1, 10], a: [2, 3]}",
            "output: {integrals: {flux: {of: w*a*ux, along: xmax}, half: {of: u*(x > 0.5)}}}");
    Hps.on(TestSpark.context()).solve(swept, out.toString(), null, false);
    List<String> rows = Files.readAllLines(out.resolve("integrals.csv"));
    assertEquals("case,name,re,im", rows.get(0));
    double[] values = {4, 0.75, 6, 0.75, 40, 0.75, 60, 0.75};
    assertEquals(values.length + 1, rows.size());
    for (int k = 0; k < values.length; k++) {
      List<String> row = List.of(rows.get(k + 1).split(","));
      assertEquals(List.of("" + k / 2, k % 2 == 0 ? "flux" : "half"), row.subList(0, 2));
      assertEquals(values[k], Double.parseDouble(row.get(2)), 1e-9);
    }
  }

  @Test
  void aFormulaOfFieldsHasValuesGradientsAndIntegrals() {
    try (Solver solver = build(BOX, mesh(2, 12), LAPLACE, "boundary: {all: {dirichlet: x}}")) {
      DiscreteField w = solver.solve().map("exp(u)/v", solver.field(Field.of("2 + y")));
      Values values = w.valuesAt(Points.of(0.3, 0.5), true);
      assertEquals(Math.exp(0.3) / 2.5, values.dx().re(0)[0], 1e-10);
      assertEquals(-Math.exp(0.3) / 6.25, values.dy().re(0)[0], 1e-10);
      assertNear(2 * Math.sinh(1) * Math.log(3), w.integral());
    }
  }
}
