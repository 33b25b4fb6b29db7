package hps.internal.input.gmsh;

import static hps.internal.input.gmsh.MshSamples.pointOn;
import static hps.internal.input.gmsh.MshSamples.read;
import static hps.internal.input.gmsh.MshSamples.resource;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.locationtech.jts.geom.Coordinate;

class ElementMeshTest {
  /** Five layers, each an arc of one radian and order 10, whose edges are circles to 1e-12. */
  @ParameterizedTest
  @CsvSource({"0.1, 0", "1e-3, 1000", "1e-6, 0"})
  void pointsAreFoundInThinCurvedLayers(double thickness, double shift) {
    MshWriter writer = new MshWriter();
    for (int k = 0; k < 5; k++) {
      int layer = k;
      writer.mapped(51, (u, v) -> polar(1 + (layer + v) * thickness, u, shift));
    }
    ElementMesh mesh = read(writer);
    Random random = new Random(3);
    for (int trial = 0; trial < 3000; trial++) {
      int layer = random.nextInt(-1, 6);
      double angle = random.nextDouble(-0.1, 1.1);
      Coordinate point =
          polar(1 + (layer + random.nextDouble(0.01, 0.99)) * thickness, angle, shift);
      boolean inside = layer < 5 && angle > 0 && angle < 1;
      assertEquals(inside ? layer : -1, mesh.elementAt(point.x, point.y));
    }
  }

  private static Coordinate polar(double radius, double angle, double shift) {
    return new Coordinate(shift + radius * Math.cos(angle), radius * Math.sin(angle));
  }

  @Test
  void pointsOnEdgesAreFoundAndTheBoundaryIsSharpToItsTolerance() {
    ElementMesh mesh = read(resource("disc-4.1-binary"));
    for (int element = 0; element < mesh.size(); element++) {
      for (int edge = 0; edge < mesh.corners(element).length; edge++) {
        for (int k = 0; k < 16; k++) {
          double[] p = pointOn(mesh, mesh.edgeNodes(element, edge), k / 16.0);
          int found = mesh.elementAt(p[0], p[1]);
          assertTrue(
              k == 0 ? found >= 0 : found == element || found == mesh.neighbour(element, edge));
          if (mesh.neighbour(element, edge) < 0 && k > 0) {
            assertEquals(element, mesh.elementAt(p[0] * (1 + 1e-10), p[1] * (1 + 1e-10)));
            assertEquals(-1, mesh.elementAt(p[0] * (1 + 1e-8), p[1] * (1 + 1e-8)));
          }
        }
      }
    }
    assertEquals(-1, mesh.elementAt(Double.NaN, 0));
  }

  @Test
  void boundsReachTheTopOfAnEdgeBetweenItsNodes() {
    ElementMesh mesh =
        read(new MshWriter().mapped(36, (u, v) -> new Coordinate(u, v * (1 + u - u * u * u))));
    assertArrayEquals(new double[] {0, 1, 0, 1 + 2 / Math.sqrt(27)}, mesh.bounds(), 1e-13);
  }

  @Test
  void aSerializedCopyAnswersAlikeFromManyThreads() throws IOException, ClassNotFoundException {
    ElementMesh mesh = read(resource("disc-4.1-text"));
    mesh.elementAt(0, 0);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(mesh);
    }
    ElementMesh copy =
        (ElementMesh)
            new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
    assertEquals(mesh.digest(), copy.digest());
    IntStream.range(-600, 600)
        .parallel()
        .forEach(k -> assertEquals(mesh.elementAt(k / 500.0, 0.1), copy.elementAt(k / 500.0, 0.1)));
  }

  /** Every element of a strip is on the boundary, the worst case for the search for overlaps. */
  @Test
  @Timeout(60)
  void aLongStripIsReadWithoutComparingAllPairs() {
    MshWriter writer = new MshWriter();
    for (int k = 0; k < 50_000; k++) {
      writer.rectangle(k, k + 1, 0, 1);
    }
    assertEquals(
        43_210, read(writer.version2(MshWriter.Encoding.BIG_ENDIAN)).elementAt(43_210.5, 0.5));
  }
}
