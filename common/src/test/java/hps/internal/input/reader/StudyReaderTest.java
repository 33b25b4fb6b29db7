package hps.internal.input.reader;

import static hps.internal.input.reader.Studies.*;
import static org.junit.jupiter.api.Assertions.*;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import hps.internal.input.format.ArrayGrid;
import hps.internal.input.format.LocalFiles;
import hps.internal.input.formula.Formula;
import hps.internal.input.formula.SamplePoints;
import hps.internal.input.formula.SampleValues;
import hps.internal.input.formula.SampledGrid.Axis;
import hps.internal.input.model.BoundaryCondition;
import hps.internal.input.model.Domain;
import hps.internal.input.model.MeshRequest;
import hps.internal.input.model.OperatorIdentity;
import hps.internal.input.model.OutputRequest;
import hps.internal.input.model.Rectangle;
import hps.internal.input.model.SolverOptions;
import hps.internal.input.model.Study;
import hps.internal.input.model.StudyVariant;
import hps.internal.input.shape.PointList;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StudyReaderTest {
  private static final SamplePoints HERE = SamplePoints.point(0.5, 0.25);

  private static double here(Formula formula) {
    return formula.at(HERE).re()[0];
  }

  @Test
  void sweepsRunFirstOutermostAndShareWhatTheyDoNotTouch() {
    Study study =
        study(
            "define: {c: -k^2, k: 1, m: 1}",
            "sweep: {k: [2, 3], m: {from: 0, to: 1, count: 3}}",
            "equation: {c11: 1 + x, c22: 1, c: c}",
            "load: m*x",
            "sources: {points: [[m, 0], [1, 1]]}");
    List<StudyVariant> variants = study.variants();
    assertEquals(6, variants.size());
    assertEquals("k = 3, m = 0.5", variants.get(4).label());
    assertEquals(-9, here(variants.get(4).operator().equation().c()));
    assertEquals(0.25, here(variants.get(4).forcing().load()));
    assertArrayEquals(new double[] {0.5, 1}, variants.get(4).sources().x());
    assertTrue(OperatorIdentity.same(variants.get(0).operator(), variants.get(2).operator()));
    assertFalse(OperatorIdentity.same(variants.get(2).operator(), variants.get(3).operator()));
  }

  @Test
  void aSetNameReplacesItsSweep() {
    Document document = document("define: {n: 1, m: 3}", "sweep: {n: [1, 2]}", "mesh: {leaves: n}");
    List<StudyVariant> variants =
        StudyReader.read(document, new LocalFiles(), Map.of("n", "2*m"), new OpenGrids())
            .variants();
    assertEquals(1, variants.size());
    assertEquals(
        new MeshRequest(20, 6, 6, 0, 0, 0, 200_000, List.of(), true, List.of(List.of(), List.of())),
        variants.get(0).operator().mesh());
  }

  @Test
  void theScatteringLoadIsMinusTheOperatorOnTheIncidentWave() {
    Study study =
        study(
            "equation: {helmholtz: {frequency: 2/pi, velocity: 1 + y, density: 1/(1 + x), background: 3, incident: exp(3*i*x)}}");
    StudyVariant variant = study.variants().get(0);
    assertEquals(1.5, here(variant.operator().equation().diffusion()), 1e-15);
    assertEquals(-1.5 * 3.2 * 3.2, here(variant.operator().equation().c()), 1e-13);
    // div(a grad w) + a kappa^2 w = (3i - 9a + a kappa^2) w
    double factor = 1.5 * (3.2 * 3.2 - 9);
    SampleValues load = variant.forcing().load().at(HERE);
    assertEquals(factor * Math.cos(1.5) - 3 * Math.sin(1.5), load.re()[0], 1e-13);
    assertEquals(factor * Math.sin(1.5) + 3 * Math.cos(1.5), load.im()[0], 1e-13);
    assertEquals(List.of(), study.warnings());
  }

  @Test
  void aWaveOfAnotherWavenumberDrawsAWarning() {
    Study study =
        study(
            "equation: {helmholtz: {wavenumber: 3 + x, background: 3, incident: exp(3*i*(x + y))}}");
    assertTrue(study.warnings().get(0).contains("does not solve"));
  }

  @Test
  void negativeDefiniteAndComplexOperatorsAreElliptic() {
    assertEquals(-2, here(variant("equation: {c11: -2, c22: -1}").operator().equation().c11()));
    assertTrue(variant("equation: {c11: 1, c22: i}").operator().equation().c22().isComplex());
  }

  @Test
  void aMappedDomainKeepsItsSidesHolesAndPhase() {
    StudyVariant variant =
        variant(
            "define: {r: 1 + s}",
            "domain: {s: [0, 1], t: [0, pi], map: {x: r*cos(t), y: r*sin(t)}, remove: [{s: [0.5, 7], t: [1, 2]}]}",
            "boundary:",
            "  all: {dirichlet: 7}",
            "  smin: [{where: x < 0, neumann: nx}, {robin: {a: 2, b: 3, value: 4}}]",
            "  tmin: periodic",
            "  tmax: {periodic: {phase: pi/2}}");
    Domain domain = variant.operator().domain();
    assertEquals(1.5 * Math.sin(0.25), here(domain.map().y()), 1e-15);
    assertEquals(List.of(new Rectangle(0.5, 1, 1, 2)), domain.removed());
    List<BoundaryCondition> conditions = variant.operator().conditions();
    assertEquals(
        List.of(0, 0, 1, 2, 3, 4), conditions.stream().map(BoundaryCondition::boundary).toList());
    assertEquals(3, here(conditions.get(1).b()));
    assertEquals(1, conditions.get(3).a().constantValue().getImaginary());
    assertTrue(conditions.get(3).a().sameAs(conditions.get(4).a()));
    assertEquals(7, here(variant.forcing().boundaryValues().get(5)));
    assertEquals(7, variant.operator().origins().of("boundary.tmax.periodic").line());
  }

  @Test
  void optionsAndPointsOnTheEdgeAreRead() {
    Study study =
        study(
            "domain: {x: [0, 0.3], y: [0, 1], remove: [{x: [0.1, 0.2], y: [0.5, 2]}]}",
            "solver: {maps: iti, task_memory: 1.5g, estimate: false}",
            "output: {points: {from: [0.1, 1], to: [0.1 + 0.2, 0], count: 2}, grid: [3, 4], formats: [vtk], part: abs, depth: true}");
    assertEquals(new SolverOptions(SolverOptions.Maps.ITI, 3L << 29, false, 0), study.solver());
    PointList points = study.output().points();
    assertArrayEquals(new double[] {0.1, 0.1 + 0.2}, points.x());
    assertEquals(
        new OutputRequest(
            points,
            3,
            4,
            0,
            false,
            Set.of(OutputRequest.Format.VTK),
            OutputRequest.Part.ABS,
            false,
            false,
            true,
            List.of(),
            0),
        study.output());
  }

  @Test
  void filesAreFoundBesideAProblemSavedOnWindows(@TempDir Path folder) throws IOException {
    Files.writeString(folder.resolve("v.txt"), "1 1\n1 1\n");
    Files.writeString(folder.resolve("shots.csv"), "x,y\n0.5,0.75\n");
    String text =
        text(
            "grids: {v: {file: v.txt, spacing: 2}}",
            "load:\u00a0−1.0D-3*v\t# pasted",
            "sources: {points: {file: shots.csv}}");
    Path file =
        Files.writeString(
            folder.resolve("p.yaml"), text.replace("\n", "\r\n"), StandardCharsets.UTF_16);
    StudyVariant variant = read(Document.read(new LocalFiles(), file.toString())).variants().get(0);
    assertEquals(-1e-3, here(variant.forcing().load()));
    assertArrayEquals(new double[] {0.75}, variant.sources().y());
  }

  @Test
  void jsonWithTabsAndNullsMeansTheSameAsYaml() {
    String json =
        "{\n\t\"domain\":{\"x\":[0,2],\"y\":[0,1.0E0]},\n\t\"mesh\":{\"leaves\":[4,2]},\"exact\":null,"
            + "\"equation\":{\"c11\":1,\"c22\":\"2\\/2\"},\"boundary\":{\"all\":{\"dirichlet\":0}}}";
    assertTrue(
        OperatorIdentity.same(
            variant().operator(),
            read(Document.parse(json, "p.json", null)).variants().get(0).operator()));
  }

  @Test
  void aGridIsCheckedAsAVelocityUnlessItOnlyPerturbsOne() {
    ArrayGrid grid =
        new ArrayGrid("v", new Axis(0, 2, 2), new Axis(0, 1, 2), new double[] {1, 1, 0, 1});
    Document document =
        document("equation: {helmholtz: {frequency: 1, velocity: v*(1 - 0.01*i)}}")
            .with("grids.v", grid);
    assertRefused("sample [1, 0]", () -> read(document));
    assertEquals(
        List.of(grid), read(document.with("equation.helmholtz.velocity", "1500*(1 + v)")).grids());
  }

  @Test
  void aGridMuchSmallerThanTheDomainDrawsAWarningUnlessRescaled() {
    Document document =
        document("load: v")
            .with(
                "grids.v",
                new ArrayGrid(
                    "v", new Axis(0, 0.1, 2), new Axis(0, 1, 2), new double[] {0, 0, 1, 1}));
    assertTrue(read(document).warnings().get(0).contains("spans only [0, 0.1] in x"));
    Study rescaled = read(document.with("load", "v(x/20, y)"));
    assertEquals(List.of(), rescaled.warnings());
    Formula load = rescaled.variants().get(0).forcing().load();
    assertArrayEquals(
        new double[] {0.25, 0.5},
        load.at(SamplePoints.tensor(new double[] {0.5, 1}, new double[] {0})).re(),
        1e-15);
    assertEquals(0.5, here(load.derivative(0)), 1e-12);
  }
}
