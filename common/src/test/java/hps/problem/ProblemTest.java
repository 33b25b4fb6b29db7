package hps.problem;

import static hps.internal.input.reader.Studies.assertRefused;
import static org.junit.jupiter.api.Assertions.*;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import hps.internal.input.formula.Formula;
import hps.internal.input.formula.SamplePoints;
import hps.internal.input.formula.SampleValues;
import hps.internal.input.model.OperatorIdentity;
import hps.internal.input.model.StudyVariant;
import hps.internal.input.reader.Studies;
import hps.internal.input.reader.StudyReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ProblemTest {
  private static ProblemBuilder square() {
    return Problem.builder()
        .domain(0, 1, 0, 1)
        .leaves(2, 2)
        .laplace()
        .boundary(Side.ALL, Boundary.dirichlet(0));
  }

  private static StudyVariant first(Problem problem) {
    return StudyReader.studyOf(problem).variants().get(0);
  }

  @Test
  void theBuilderSaysWhatAFileSays() {
    Problem built =
        square()
            .map(1, 2, 0, 3, Field.of("s*cos(t)"), Field.of("s*sin(t)"))
            .remove(1.5, 2, 1, 2, Boundary.neumann(0))
            .pointsPerWavelength(9)
            .tolerance(1e-6)
            .order(8)
            .refine(1, 1, 3)
            .helmholtz("f", Field.complex(2, -0.1))
            .density(Field.of("3 + x"))
            .sweep("f", 4, 5)
            .sources(Points.along(1, 0, 2, 0, 3))
            .boundary(Side.ALL, Boundary.absorbing())
            .boundary(
                Side.SMIN,
                Boundary.dirichlet(1).where("x < 0"),
                Boundary.robin(Field.of(1), Field.of(2), Field.of(3)))
            .boundary(Side.TMIN, Boundary.periodic(0.5))
            .boundary(Side.TMAX, Boundary.periodic())
            .build();
    Problem written =
        Problem.parse(
            """
            domain:
              s: [1, 2]
              t: [0, 3]
              map: {x: s*cos(t), y: s*sin(t)}
              remove: [{s: [1.5, 2], t: [1, 2], boundary: {neumann: 0}}]
            mesh: {points_per_wavelength: 9, tolerance: 1e-6, order: 8, refine: [{at: [1, 1], levels: 3}]}
            equation: {helmholtz: {frequency: 4, velocity: 2 - 0.1*i, density: 3 + x}}
            boundary:
              all: {periodic: {phase: 0.5}}
              smin: [{where: x < 0, dirichlet: 1}, {robin: {a: 1, b: 2, value: 3}}]
              smax: absorbing
            """);
    assertEquals(
        OperatorIdentity.fingerprint(first(written).operator()),
        OperatorIdentity.fingerprint(first(built).operator()));
    assertEquals(6, built.cases());
  }

  @Test
  void newDataKeepsTheOperatorAndLeavesTheOriginalAlone() {
    Problem problem =
        square()
            .diffusion((x, y) -> 1 + x)
            .reaction(Field.sampled(new double[][] {{0, 1}, {2, 3}}, 0, 0, 1, 1))
            .build();
    Problem changed =
        problem.toBuilder().load((x, y) -> y).boundary(Side.XMIN, Boundary.dirichlet("y")).build();
    assertTrue(OperatorIdentity.same(first(problem).operator(), first(changed).operator()));
    assertTrue(first(problem).forcing().load().isZero());
    assertEquals(
        1.25, first(changed).operator().equation().c().at(SamplePoints.point(0.5, 0.25)).re()[0]);
    assertFalse(
        OperatorIdentity.same(
            first(problem).operator(),
            first(problem.toBuilder().diffusion((x, y) -> 2).build()).operator()));
  }

  @Test
  void anEditedCopyKeepsTheGridsOfItsFile(@TempDir Path folder) throws IOException {
    Files.writeString(folder.resolve("v.txt"), "3 3\n3 3\n");
    String text =
        Studies.text(
            "grids: {v: {file: v.txt, spacing: 2}}",
            "equation: {helmholtz: {frequency: 1, velocity: v}}");
    Problem problem = Problem.read(Files.writeString(folder.resolve("p.yaml"), text));
    Problem changed = problem.toBuilder().load("x").build();
    assertSame(
        StudyReader.studyOf(problem).grids().get(0), StudyReader.studyOf(changed).grids().get(0));
  }

  @Test
  void formulasCanUseNamedLambdas() {
    Problem problem =
        square()
            .define("w", Field.complex((x, y) -> x, (x, y) -> y))
            .define("k", 2)
            .load("k*w^2")
            .build();
    SampleValues load = first(problem).forcing().load().at(SamplePoints.point(1, 2));
    assertEquals(-6, load.re()[0]);
    assertEquals(8, load.im()[0]);
  }

  @Test
  void lambdasAreDifferencedOnTheScaleOfTheDomain() {
    Problem problem =
        square()
            .map(0, 1e-6, 0, 1e-6, (s, t) -> s + 1e-7 * Math.sin(1e6 * t), (s, t) -> t)
            .exact((x, y) -> Math.sin(1e7 * x))
            .build();
    SamplePoints site = SamplePoints.point(5e-7, 5e-7);
    Formula x = first(problem).operator().domain().map().x();
    assertEquals(0.1 * Math.cos(0.5), x.derivative(1).at(site).re()[0], 1e-10);
    assertEquals(
        1e7 * Math.cos(5), first(problem).forcing().exact().derivative(0).at(site).re()[0], 1e-3);
  }

  @Test
  void faultsNameTheirKey() {
    Object unserializable = new Object();
    assertRefused(
        "load: this Java function cannot be sent",
        () -> square().load((x, y) -> unserializable.hashCode()).build());
    assertRefused("mesh.oder: unknown key", () -> square().set("mesh.oder", 4).build());
    assertRefused("domain: missing", () -> Problem.builder().build());
    assertRefused(
        "sources.points: the point (2, 0)", () -> square().sources(Points.of(2, 0)).build());
    assertRefused(
        "no where",
        () -> square().boundary(Side.XMIN, Boundary.absorbing().where("y < 1")).build());
    assertRefused("finite", () -> Points.of(new double[][] {{0, Double.NaN}}));
  }
}
