package hps.internal.discretization.mesh;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import hps.error.BadInputException;
import hps.internal.discretization.geometry.ElementMap;
import hps.internal.discretization.leaf.Discretizations;
import hps.internal.input.model.RectangleSide;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MeshTest {
  @Property(tries = 25, seed = "3")
  void everyEdgeHasTwoLeavesAndEveryLeafOneRegion(
      @ForAll @IntRange(min = 1, max = 7) int nx,
      @ForAll @IntRange(min = 1, max = 7) int ny,
      @ForAll @DoubleRange(max = 1) double x,
      @ForAll @IntRange(min = 1, max = 12) int levels,
      @ForAll @IntRange(max = 6) int depth) {
    Mesh mesh =
        Discretizations.of(
                """
                domain: {x: [0, 1], y: [0, 1], remove: [{x: [0, 0.3], y: [0.2, 0.45]}]},
                mesh: {leaves: [%d, %d], refine: [{at: [%s, 1], levels: %d}]},
                equation: {helmholtz: {wavenumber: 9}},
                boundary: {all: {dirichlet: 0}, xmin: periodic, xmax: periodic, ymax: absorbing}"""
                    .formatted(nx, ny, x, levels))
            .mesh();
    List<Cell> leaves = mesh.leavesIn(mesh.everywhere());
    Map<Edge, Integer> owners = new HashMap<>();
    double area = 0;
    for (Cell leaf : leaves) {
      for (RectangleSide side : RectangleSide.ALL) {
        mesh.border(leaf, side)
            .contacts()
            .forEach(contact -> owners.merge(contact.edge(), 1, Integer::sum));
      }
      area += 4 * mesh.shape(leaf).alongXi().half() * mesh.shape(leaf).alongEta().half();
    }
    assertEquals(Set.of(2), Set.copyOf(owners.values()));
    assertEquals(1 - 0.3 * 0.25, area, 1e-12);
    assertEquals(leaves.size(), mesh.leafCount());

    DomainPartition division = DomainPartition.of(mesh, depth);
    assertEquals(
        leaves.size(), division.regions().stream().mapToInt(r -> mesh.leavesIn(r).size()).sum());
    leaves.forEach(
        leaf -> assertTrue(division.regions().get(division.regionOf(leaf)).contains(leaf)));
  }

  @Test
  void regionsStayBalancedOnADeeplyRefinedMesh() {
    Mesh mesh =
        Discretizations.onSquare(
                "{leaves: 4, refine: [{at: [0.3, 0.3], levels: 30}, {at: [1, 1], levels: 20}]}",
                "{c11: 1, c22: 1}")
            .mesh();
    for (Region region : DomainPartition.of(mesh, 3).regions()) {
      assertEquals(1, 8.0 * mesh.leavesIn(region).size() / (double) mesh.leafCount(), 0.3);
    }
  }

  @Test
  void aMeshOfBillionsOfUnknownsIsDividedWithoutListingIt() {
    Mesh mesh = Discretizations.onSquare("{leaves: 5000}", "{c11: 1, c22: 1}").mesh();
    assertEquals(25_000_000, mesh.leafCount());
    assertEquals(
        1,
        mesh.leavesIn(DomainPartition.of(mesh, 12).regions().get(77)).size() * 4096 / 25e6,
        0.05);
  }

  @Test
  void pointsPerWavelengthFollowTheLocalVelocity() {
    Mesh mesh =
        Discretizations.onSquare(
                "{points_per_wavelength: 10, order: 10}",
                "{helmholtz: {frequency: 40, velocity: 1 + 7*y}}")
            .mesh();
    for (Cell leaf : mesh.leavesIn(mesh.everywhere())) {
      ElementMap shape = mesh.shape(leaf);
      double wavelength = (1 + 7 * shape.alongEta().centre()) / 40;
      assertTrue(2 * shape.alongXi().half() <= wavelength, "too wide: " + leaf);
    }
    assertTrue(mesh.leafCount() < 40 * 40 / 2, mesh.leafCount() + " leaves");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          {s: [-1, 1], t: [0, 1], map: {x: s^2, y: t}}                   | {c11: 1, c22: 1}       | {dirichlet: 0} | folds over at s =
          {s: [1, 2], t: [0, 9], map: {x: s*cos(t), y: s*sin(t)}}        | {c11: 1, c22: 1}       | {dirichlet: 0} | folds over itself
          {x: [-1, 1], y: [0, 1]}                                        | {c11: x, c22: 1}       | {dirichlet: 0} | not elliptic at
          {x: [-1, 1], y: [0, 1]}                                        | {c11: x, c22: x}       | {dirichlet: 0} | not elliptic at
          {x: [0, 1], y: [0, 1]}                                         | {c11: 1, c22: 1, c12: 2*y} | {dirichlet: 0} | not elliptic at
          {x: [0, 1], y: [0, 1]}                                         | {c11: 1, c22: 1}       | absorbing      | needs a wavenumber
          {x: [0, 1], y: [0, 1]}                                         | {c11: 1, c22: 1, c: -9, c1: 1} | absorbing | can amplify
          """)
  void refusesWhatCannotBeMeshed(String domain, String equation, String boundary, String cause) {
    String entries =
        "domain: %s, mesh: {leaves: 3}, equation: %s, boundary: {all: %s}"
            .formatted(domain, equation, boundary);
    String message =
        assertThrows(BadInputException.class, () -> Discretizations.of(entries)).getMessage();
    assertTrue(message.contains(cause), message);
  }
}
