package hps.internal.input.gmsh;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import hps.error.BadInputException;
import hps.internal.input.format.MemoryFile;
import hps.internal.input.formula.KeyLocation;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;

/** Reads meshes from memory. The resources are written by the generate.py beside them. */
final class MshSamples {
  private MshSamples() {}

  static byte[] resource(String name) {
    try (InputStream in = MshSamples.class.getResourceAsStream(name + ".msh")) {
      return in.readAllBytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static String text(String name) {
    return new String(resource(name), UTF_8);
  }

  static ElementMesh read(byte[] bytes) {
    return GmshFiles.read(
        new MemoryFile(bytes), "part.msh", new KeyLocation("p.yaml", 3, "mesh.file"));
  }

  static ElementMesh read(String text) {
    return read(text.getBytes(UTF_8));
  }

  static ElementMesh read(MshWriter mesh) {
    return read(mesh.version2(MshWriter.Encoding.TEXT));
  }

  static void assertRefused(byte[] bytes, String... phrases) {
    String message = assertThrows(BadInputException.class, () -> read(bytes)).getMessage();
    assertTrue(message.startsWith("p.yaml, line 3: mesh.file: part.msh"), message);
    for (String phrase : phrases) {
      assertTrue(message.contains(phrase), message);
    }
  }

  static void assertRefused(String text, String... phrases) {
    assertRefused(text.getBytes(UTF_8), phrases);
  }

  static void assertRefused(MshWriter mesh, String... phrases) {
    assertRefused(mesh.version2(MshWriter.Encoding.TEXT), phrases);
  }

  /** The signed area within an element's edges, from fine polygons on their Lagrange curves. */
  static double area(ElementMesh mesh, int element) {
    return (4 * polygonArea(mesh, element, 200) - polygonArea(mesh, element, 100)) / 3;
  }

  private static double polygonArea(ElementMesh mesh, int element, int steps) {
    double area = 0;
    for (int edge = 0; edge < mesh.corners(element).length; edge++) {
      int[] nodes = mesh.edgeNodes(element, edge);
      for (int k = 0; k < steps; k++) {
        double[] from = pointOn(mesh, nodes, (double) k / steps);
        double[] to = pointOn(mesh, nodes, (k + 1.0) / steps);
        area += (from[0] + to[0]) * (to[1] - from[1]) / 2;
      }
    }
    return area;
  }

  static double[] pointOn(ElementMesh mesh, int[] nodes, double t) {
    double[] point = new double[2];
    for (int i = 0; i < nodes.length; i++) {
      double weight = 1;
      for (int j = 0; j < nodes.length; j++) {
        weight *= i == j ? 1 : (t * (nodes.length - 1) - j) / (i - j);
      }
      point[0] += weight * mesh.x(nodes[i]);
      point[1] += weight * mesh.y(nodes[i]);
    }
    return point;
  }
}
