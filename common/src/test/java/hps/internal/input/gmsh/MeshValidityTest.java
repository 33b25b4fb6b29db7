package hps.internal.input.gmsh;

import static hps.internal.input.gmsh.MshSamples.assertRefused;
import static hps.internal.input.gmsh.MshSamples.read;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.locationtech.jts.geom.Coordinate;

class MeshValidityTest {
  private static MshWriter square() {
    return new MshWriter().rectangle(0, 1, 0, 1);
  }

  /** A quadratic triangle on the edge from (0, 0) to (1, 0), which bulges upwards. */
  private static MshWriter arch(double bulge) {
    return new MshWriter().add(9, 0, 0, 1, 0, 0.5, 1, 0.5, bulge, 0.75, 0.5, 0.25, 0.5);
  }

  @Test
  void straightElementsThatAreFlatOrNotConvexAreRefused() {
    assertRefused(square().add(2, 2, 0, 2.1, 0.1, 2.3, 0.3), "element 102", "degenerate");
    assertRefused(square().add(2, 2, 0, 2, 0, 2, 0), "element 102", "degenerate");
    assertRefused(square().add(3, 2, 0, 3, 0, 3, 1, 3, 1), "element 102", "degenerate");
    assertRefused(square().add(3, 2, 0, 3, 0, 2.5, 0.5, 2, 1), "element 102", "degenerate");
    assertRefused(square().add(3, 2, 0, 3, 0, 2.4, 0.4, 2, 1), "element 102", "folded");
    assertRefused(square().add(3, 2, 0, 3, 0, 2, 1, 3, 1), "element 102", "folded");
  }

  /** The Jacobian is (u - 0.37)² + (v - 0.29)² + least, whose dip lies between all nodes. */
  @ParameterizedTest
  @ValueSource(ints = {21, 25, 46, 36, 38, 51})
  void aFoldBetweenTheNodesIsFoundAndANearFoldIsAllowed(int code) {
    assertEquals(1, read(dipping(code, 1e-4)).size());
    assertRefused(dipping(code, -1e-4), "element 101", "folded");
    assertRefused(dipping(code, 0), "element 101", "degenerate");
  }

  private static MshWriter dipping(int code, double least) {
    return new MshWriter()
        .mapped(
            code,
            (u, v) ->
                new Coordinate(Math.pow(u - 0.37, 3) / 3 + u * (Math.pow(v - 0.29, 2) + least), v));
  }

  /** The map (u, v + bulge u (1 - u - v)) has the Jacobian 1 - bulge u. */
  @ParameterizedTest
  @ValueSource(ints = {9, 20, 21, 24, 46, 56})
  void aTriangleFoldsWhenItsEdgeTurnsPastTheNext(int code) {
    assertEquals(1, read(bulging(code, 0.999)).size());
    assertRefused(bulging(code, 1.001), "element 101", "folded");
  }

  private static MshWriter bulging(int code, double bulge) {
    return new MshWriter().mapped(code, (u, v) -> new Coordinate(u, v + bulge * u * (1 - u - v)));
  }

  @ParameterizedTest
  @ValueSource(ints = {10, 16, 39, 51, 61})
  void aQuadrilateralFoldsWhenItsEdgeReachesTheOppositeOne(int code) {
    assertEquals(1, read(pinched(code, 3.99)).size());
    assertRefused(pinched(code, 4.01), "element 101", "folded");
  }

  private static MshWriter pinched(int code, double bulge) {
    return new MshWriter()
        .mapped(code, (u, v) -> new Coordinate(u, v + bulge * u * (1 - u) * (1 - v)));
  }

  @Test
  void anElementFlippedOverItsNeighbourIsNamedFirst() {
    assertRefused(
        new MshWriter().add(2, 1, 0, 0.5, 0.5, 1, 1).rectangle(0, 1, 0, 1).rectangle(-1, 0, 0, 1),
        "element 101 is folded over its neighbour, element 102");
  }

  @Test
  void anEdgeHasAtMostTwoElements() {
    assertRefused(
        square().rectangle(1, 2, 0, 1).add(2, 1, 0, 3, 0, 1, 1),
        "element 101, element 102 and element 103");
  }

  @Test
  void anElementMayBeRepeatedOnlyForAnotherGroup() {
    MshWriter twice = new MshWriter().group(1).rectangle(0, 1, 0, 1).group(2).rectangle(1, 0, 0, 1);
    assertEquals(1, read(twice).size());
    assertRefused(twice.rectangle(0, 1, 0, 1), "element 101", "element 103", "overlap");
  }

  @Test
  void aHangingNodeIsRefusedOnAStraightOrACurvedEdge() {
    assertRefused(
        square().rectangle(1, 2, 0, 0.3).rectangle(1, 2, 0.3, 1),
        "element 101 has a hanging node",
        "(1.0, 0.3)");
    assertRefused(square().rectangle(1 + 1e-7, 2, 0.5, 1.5), "hanging node");
    assertRefused(
        arch(0.1).add(2, 0, 0, 0.25, -1, 0.25, 0.075).add(2, 0.25, 0.075, 0.25, -1, 1, 0),
        "element 101 has a hanging node");
  }

  @Test
  void neighboursMustAgreeOnTheirEdge() {
    assertRefused(
        arch(0.1).add(9, 1, 0, 0, 0, 0.5, -1, 0.5, 0, 0.25, -0.5, 0.75, -0.5),
        "element 101 and element 102",
        "not the nodes");
    assertRefused(arch(0.1).add(2, 1, 0, 0, 0, 0.5, -1), "element 102", "different curves");
    assertEquals(1, read(arch(0).add(2, 1, 0, 0, 0, 0.5, -1)).neighbour(0, 0));
  }

  @Test
  void duplicatedNodesAreACrackOnlyIfBothSidesAreNamed() {
    assertRefused(
        square().detach().rectangle(1, 2, 0, 1), "element 101 and element 102", "duplicated nodes");
    MshWriter crack = square().group(5).add(1, 1, 0, 1, 1).detach().rectangle(1, 2, 0, 1);
    assertRefused(crack, "duplicated nodes");
    ElementMesh mesh = read(crack.group(6).add(1, 1, 0, 1, 1));
    assertEquals(-1, mesh.neighbour(0, 1));
    assertArrayEquals(new int[] {0}, mesh.curvesOf(0, 1));
    assertArrayEquals(new int[] {1}, mesh.curvesOf(1, 3));
  }

  @Test
  void overlapsAreRefusedWhetherEdgesCrossOrNot() {
    assertRefused(square().rectangle(0.9, 5, 0.9, 5), "element 101 and element 102 overlap");
    assertRefused(square().rectangle(0.1, 0.2, -1, 9), "element 101 and element 102 overlap");
    assertRefused(square().rectangle(0.4, 0.6, 0.4, 0.6), "element 102 and element 101 overlap");
    assertRefused(square().detach().rectangle(0, 1, 0, 1), "overlap");
    // Only the curve of the edge reaches the rectangle, and only between its nodes.
    assertRefused(arch(-0.2).rectangle(-9, 0.3, -1, -0.16), "overlap");
    assertEquals(2, read(arch(-0.2).rectangle(-9, 0.3, -1, -0.17)).size());
  }

  @Test
  void aPieceInsideTheInteriorOfAnotherIsRefused() {
    MshWriter mesh = new MshWriter();
    for (int k = 0; k < 9; k++) {
      mesh.rectangle(k % 3, k % 3 + 1, Math.floorDiv(k, 3), Math.floorDiv(k, 3) + 1);
    }
    assertRefused(mesh.rectangle(1.2, 1.8, 1.2, 1.8), "element 110 and element 105 overlap");
  }

  @Test
  void narrowGapsThinFilmsCuspsAndTouchingCornersAreAllowed() {
    assertEquals(2, read(square().rectangle(1.001, 2, 0.5, 1.5)).size());
    assertEquals(2, read(square().rectangle(0, 1, 1, 1 + 1e-8)).size());
    assertEquals(2, read(square().rectangle(1, 2, 1, 2)).size());
    MshWriter cusp =
        new MshWriter()
            .mapped(10, (u, v) -> new Coordinate(u, v + u * u / 4))
            .mapped(10, (u, v) -> new Coordinate(u, -v + u * u / 5));
    assertEquals(2, read(cusp).size());
  }
}
