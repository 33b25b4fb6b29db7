package hps.internal.input.gmsh;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.locationtech.jts.geom.Coordinate;

/** Writes meshes that Gmsh would not. Nodes have sparse, falling tags; elements count from 101. */
final class MshWriter {
  enum Encoding {
    TEXT,
    LITTLE_ENDIAN,
    BIG_ENDIAN
  }

  private record Listed(int code, int group, List<Integer> nodes) {}

  private final List<Coordinate> nodes = new ArrayList<>();
  private final Map<Coordinate, Integer> shared = new HashMap<>();
  private final List<Listed> elements = new ArrayList<>();
  private final ByteArrayOutputStream out = new ByteArrayOutputStream();
  private Encoding encoding = Encoding.TEXT;
  private int sizeBytes;
  private int group;

  /** Puts the elements that follow in a physical group. */
  MshWriter group(int tag) {
    group = tag;
    return this;
  }

  /** The elements that follow share no node with the earlier ones. */
  MshWriter detach() {
    shared.clear();
    return this;
  }

  /** An element of a Gmsh type, by x and y of each node. */
  MshWriter add(int code, double... xy) {
    List<Integer> tags = new ArrayList<>();
    for (int k = 0; k < xy.length; k += 2) {
      tags.add(
          shared.computeIfAbsent(
              new Coordinate(xy[k] + 0.0, xy[k + 1] + 0.0),
              point -> {
                nodes.add(point);
                return tag(nodes.size() - 1);
              }));
    }
    elements.add(new Listed(code, group, tags));
    return this;
  }

  /** An element that samples a map of the unit triangle or square. */
  MshWriter mapped(int code, BiFunction<Double, Double, Coordinate> map) {
    GmshElementType type = GmshElementType.of(code);
    int[][] lattice = type.lattice();
    double[] xy = new double[2 * type.nodeCount()];
    for (int k = 0; k < type.nodeCount(); k++) {
      Coordinate point =
          map.apply((double) lattice[k][0] / type.order(), (double) lattice[k][1] / type.order());
      xy[2 * k] = point.x;
      xy[2 * k + 1] = point.y;
    }
    return add(code, xy);
  }

  MshWriter rectangle(double left, double right, double bottom, double top) {
    return add(3, left, bottom, right, bottom, right, top, left, top);
  }

  byte[] version2(Encoding chosen) {
    header("2.2", chosen, 8);
    sizeBytes = 4;
    text("$Nodes\n" + nodes.size() + "\n");
    for (int k = 0; k < nodes.size(); k++) {
      sizes(tag(k));
      reals(nodes.get(k).x, nodes.get(k).y, 2.5);
      endLine();
    }
    text("\n$EndNodes\n$Elements\n" + elements.size() + "\n");
    for (int k = 0; k < elements.size(); k++) {
      Listed element = elements.get(k);
      if (encoding == Encoding.TEXT) {
        integers(101 + k, element.code(), 2);
      } else {
        integers(element.code(), 1, 2, 101 + k);
      }
      integers(element.group(), 1);
      element.nodes().forEach(this::sizes);
      endLine();
    }
    text("\n$EndElements\n");
    return out.toByteArray();
  }

  /** With parametric nodes in one block, and no physical groups. */
  byte[] version4(Encoding chosen, int bytesOfSize) {
    header("4.1", chosen, bytesOfSize);
    sizeBytes = bytesOfSize;
    text("$Nodes\n");
    sizes(1, nodes.size(), tag(nodes.size() - 1), tag(0));
    integers(2, 1, 1);
    sizes(nodes.size());
    for (int k = 0; k < nodes.size(); k++) {
      sizes(tag(k));
    }
    for (Coordinate node : nodes) {
      reals(node.x, node.y, 2.5, 0.1, 0.2);
      endLine();
    }
    text("\n$EndNodes\n$Elements\n");
    sizes(elements.size(), elements.size(), 101, 100 + elements.size());
    for (int k = 0; k < elements.size(); k++) {
      integers(2, 1, elements.get(k).code());
      sizes(1, 101 + k);
      elements.get(k).nodes().forEach(this::sizes);
      endLine();
    }
    text("\n$EndElements\n");
    return out.toByteArray();
  }

  private static int tag(int node) {
    return 2_000_000_000 - 1024 * node;
  }

  private void header(String version, Encoding chosen, int dataSize) {
    encoding = chosen;
    out.reset();
    text("$MeshFormat\n%s %s %s\n".formatted(version, chosen == Encoding.TEXT ? 0 : 1, dataSize));
    if (chosen != Encoding.TEXT) {
      integers(1);
      text("\n");
    }
    text("$EndMeshFormat\n$Remarks\nnot $Nodes, nor $$End\n$EndRemarks\n");
  }

  private void integers(int... values) {
    for (int value : values) {
      write(value, buffer(4).putInt(value));
    }
  }

  private void sizes(int... values) {
    for (int value : values) {
      write(value, sizeBytes == 4 ? buffer(4).putInt(value) : buffer(8).putLong(value));
    }
  }

  private void reals(double... values) {
    for (double value : values) {
      write(value, buffer(8).putDouble(value));
    }
  }

  private ByteBuffer buffer(int bytes) {
    return ByteBuffer.allocate(bytes)
        .order(encoding == Encoding.BIG_ENDIAN ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
  }

  private void write(Number value, ByteBuffer binary) {
    if (encoding == Encoding.TEXT) {
      text(value + " ");
    } else {
      out.write(binary.array(), binary.arrayOffset(), binary.position());
    }
  }

  private void endLine() {
    text(encoding == Encoding.TEXT ? "\n" : "");
  }

  private void text(String text) {
    out.writeBytes(text.getBytes(UTF_8));
  }
}
