package hps.internal.input.gmsh;

import static hps.internal.input.gmsh.MshSamples.area;
import static hps.internal.input.gmsh.MshSamples.assertRefused;
import static hps.internal.input.gmsh.MshSamples.read;
import static hps.internal.input.gmsh.MshSamples.resource;
import static hps.internal.input.gmsh.MshSamples.text;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import hps.error.BadInputException;
import hps.internal.input.gmsh.MshWriter.Encoding;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

class GmshFormatsTest {
  private static final String TRIANGLE =
      """
      $MeshFormat
      2.2 0 8
      $EndMeshFormat
      $Nodes
      3
      1 0 0 0
      2 1 0 0
      3 0 1 0
      $EndNodes
      $Elements
      1
      123 2 0 1 2 3
      $EndElements
      """;

  static List<String> discs() {
    return List.of(
        "disc-2.2-text",
        "disc-2.2-binary",
        "disc-2.2-parametric",
        "disc-4.1-text",
        "disc-4.1-binary",
        "disc-4.1-parametric");
  }

  @ParameterizedTest
  @MethodSource("discs")
  void surfacesHaveTheirAreasWhicheverWayRoundAndHoweverOftenListed(String name) {
    ElementMesh mesh = read(resource(name));
    assertEquals(List.of("core", "all of it", "surface_7"), mesh.surfaceNames());
    double[] areas = new double[3];
    for (int element = 0; element < mesh.size(); element++) {
      for (int surface = 0; surface < 3; surface++) {
        areas[surface] += mesh.isIn(element, surface) ? area(mesh, element) : 0;
      }
    }
    assertArrayEquals(new double[] {0.36, Math.PI, Math.PI - 0.36}, areas, 1e-5);
  }

  @ParameterizedTest
  @MethodSource("discs")
  void edgesHaveANeighbourOrLieOnTheirCurves(String name) {
    ElementMesh mesh = read(resource(name));
    assertEquals(List.of("whole rim", "curve_2"), mesh.curveNames());
    assertEquals(List.of("seam"), mesh.innerCurveNames());
    double[] angles = new double[2];
    for (int element = 0; element < mesh.size(); element++) {
      for (int edge = 0; edge < mesh.corners(element).length; edge++) {
        int[] nodes = mesh.edgeNodes(element, edge);
        assertEquals(mesh.corners(element)[edge], nodes[0]);
        double x = mesh.x(nodes[2]);
        double y = mesh.y(nodes[2]);
        double dx = mesh.x(nodes[4]) - mesh.x(nodes[0]);
        double dy = mesh.y(nodes[4]) - mesh.y(nodes[0]);
        assertEquals(mesh.elementAt(x + dy / 100, y - dx / 100), mesh.neighbour(element, edge));
        for (int curve : mesh.curvesOf(element, edge)) {
          assertEquals(1, Math.hypot(x, y), 1e-12);
          angles[curve] += 2 * Math.asin(Math.hypot(dx, dy) / 2);
        }
      }
    }
    assertArrayEquals(new double[] {2 * Math.PI, Math.PI / 2}, angles, 1e-7);
    // No node is within 1e-3 of these extremes.
    assertArrayEquals(new double[] {-1, 1, -1, 1}, mesh.bounds(), 1e-4);
  }

  @Test
  void everyTypeHasItsNodesWhereGmshPutsThem() {
    ElementMesh mesh = read(resource("reference-elements"));
    assertEquals(37, mesh.size());
    for (int element = 0; element < mesh.size(); element++) {
      int code = (int) mesh.number(element);
      GmshElementType type = GmshElementType.of(code);
      double square = type.order() * type.order();
      assertEquals(type.corners() == 3 ? square / 2 : square, area(mesh, element), 1e-8);
      int[] bottom = mesh.edgeNodes(element, 0);
      for (int k = 0; k <= type.order(); k++) {
        assertEquals(20 * code + k, mesh.x(bottom[k]));
      }
      StringBuilder places = new StringBuilder();
      for (int[] place : Arrays.copyOf(type.lattice(), type.nodeCount())) {
        places.append("\n%s %s 0".formatted(20 * code + place[0], place[1]));
      }
      assertTrue(text("reference-elements").contains(places), "type " + code);
    }
  }

  @ParameterizedTest
  @EnumSource
  void everyEncodingGivesTheSameMesh(Encoding encoding) {
    MshWriter writer = new MshWriter().rectangle(0, 1, 0, 0.3).add(2, 1, 0, 1, 0.3, 2, 0);
    for (byte[] file :
        List.of(
            writer.version2(encoding),
            writer.version4(encoding, 8),
            writer.version4(encoding, 4))) {
      ElementMesh mesh = read(file);
      assertEquals(102, mesh.number(1));
      assertEquals(0.15, area(mesh, 1), 1e-12);
      assertEquals(1, mesh.neighbour(0, 1));
      assertEquals(read(writer).digest(), mesh.digest());
    }
  }

  @Test
  void textIsReadHoweverItWasSaved() {
    String text = text("disc-4.1-text").replace("core", "âme");
    assertEquals("âme", read(text).surfaceNames().get(0));
    for (byte[] file :
        List.of(
            text.replace("\n", "\r\n").getBytes(UTF_8),
            text.replace("\n", "\r").getBytes(UTF_8),
            text.replace("\n", " \t\n\n").strip().getBytes(UTF_8),
            ("\uFEFF" + text).getBytes(UTF_8),
            text.getBytes(ISO_8859_1),
            text.getBytes(UTF_16),
            text.getBytes(UTF_16LE))) {
      assertEquals(read(text).digest(), read(file).digest());
    }
  }

  @Test
  void groupsWithOneNameAreOneGroup() {
    ElementMesh mesh = read(text("disc-2.2-text").replace("\"core\"", "\"surface_7\""));
    assertEquals(List.of("surface_7", "all of it"), mesh.surfaceNames());
    for (int element = 0; element < mesh.size(); element++) {
      assertTrue(mesh.isIn(element, 0));
    }
  }

  @Test
  void theDigestIgnoresTheEncodingButNotNamesOrCoordinates() {
    for (String version : List.of("disc-2.2", "disc-4.1")) {
      assertEquals(
          read(resource(version + "-text")).digest(), read(resource(version + "-binary")).digest());
    }
    String text = text("disc-4.1-text");
    assertNotEquals(read(text).digest(), read(text.replace("whole rim", "rim")).digest());
    assertNotEquals(
        read(TRIANGLE).digest(), read(TRIANGLE.replace("2 1 0 0", "2 1.00000000001 0 0")).digest());
  }

  @Test
  void theDigestSurvivesSixteenDigitsInEachOfManyCoordinates() {
    MshWriter exact = new MshWriter();
    MshWriter printed = new MshWriter();
    Random random = new Random(1);
    for (int k = 0; k < 5000; k++) {
      double x = k + random.nextDouble() / 2;
      exact.rectangle(x, k + 0.75, 0, 1);
      printed.rectangle(new BigDecimal(x, new MathContext(16)).doubleValue(), k + 0.75, 0, 1);
    }
    assertEquals(read(exact).digest(), read(printed).digest());
  }

  @Test
  void otherFilesAreRefusedWithTheWayToGetARightOne() {
    assertRefused(TRIANGLE.replace("2.2", "4"), "version 4 ", "-format msh41");
    assertRefused("$NOD\n0\n$ENDNOD\n", "version 1 ");
    assertRefused("Point(1) = {0, 0, 0};", "not a Gmsh mesh", "gmsh -2");
    assertRefused("", "not a Gmsh mesh");
    assertRefused(TRIANGLE + "$PartitionedEntities\n", "partitioned");
    assertRefused(TRIANGLE.replace("123 2 0", "123 4 0 1"), "volume elements");
    assertRefused(TRIANGLE.replace("123 2 0", "123 34 0"), "type 34");
    assertRefused(TRIANGLE.replace("123 2 0 1", "123 1 0"), "no triangles", "Physical Surface");
    assertRefused(TRIANGLE.replace("0 1 0\n", "0 1 0.001\n"), "plane z = const");
  }

  @Test
  void damageIsNamedWhereItIs() {
    assertRefused(TRIANGLE.replace("1 2 3", "1 2 9"), "element 123 uses node 9");
    assertRefused(TRIANGLE.replace("3 0 1 0", "2 0 1 0"), "node 2 is defined twice");
    for (String value : List.of("nan", "-inf", "1e999", "-1.#IND")) {
      assertRefused(TRIANGLE.replace("2 1 0 0", "2 " + value + " 0 0"), "node 2", "not finite");
    }
    assertRefused(TRIANGLE.replace("2 1 0 0", "2 1,5 0 0"), "line 7", "'1,5'");
    assertRefused(TRIANGLE.replace("1 2 3", "1 2 3 1").replace("\n", "\r\n"), "line 12");
    assertRefused(TRIANGLE.replace("\n3\n", "\n2000000000\n"), "line 9", "'$EndNodes'");
    assertRefused(TRIANGLE.replace("\n3\n", "\n2\n"), "line 8", "expected $EndNodes");
    assertRefused(TRIANGLE + "$NodeData\n1\n", "cut short", "$EndNodeData");
  }

  @ParameterizedTest
  @MethodSource("discs")
  void aFileThatIsCutShortIsRefused(String name) {
    byte[] file = resource(name);
    for (int length = 0; length < file.length - 1; length += 37) {
      assertRefused(Arrays.copyOf(file, length));
    }
  }

  @ParameterizedTest
  @MethodSource("discs")
  void aGarbledFileIsReadOrRefusedButNothingElse(String name) {
    Random random = new Random(2);
    int refused = 0;
    for (int trial = 0; trial < 300; trial++) {
      byte[] file = resource(name);
      for (int k = 0; k <= trial % 3; k++) {
        file[random.nextInt(file.length)] =
            (byte) (trial % 2 == 0 ? random.nextInt(256) : '0' + random.nextInt(10));
      }
      try {
        read(file).elementAt(0.5, 0.5);
      } catch (BadInputException expected) {
        refused++;
      }
    }
    assertTrue(refused > 100);
  }
}
