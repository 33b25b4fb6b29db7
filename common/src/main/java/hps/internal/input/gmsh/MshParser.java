package hps.internal.input.gmsh;

import hps.error.BadInputException;
import hps.internal.input.format.DecimalNumbers;
import java.io.IOException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/** The grammar of the MSH formats 2.2 and 4.1. No count in a file decides an allocation. */
final class MshParser {
  private static final String EXPORT =
      "Export it from Gmsh as Version 4, or convert it with: gmsh old.msh -save -format msh41 -o new.msh";

  private final MshScanner scanner;
  private final MeshRefusals refusals;
  private final MshContents contents;
  private final Map<ModelEntity, Set<Integer>> groupsOfEntity = new HashMap<>();
  private final Map<Integer, Set<Integer>> singleGroups = new HashMap<>();
  private boolean formatKnown;
  private boolean version4;

  private record ModelEntity(int dimension, int tag) {}

  private MshParser(MshScanner scanner, MeshRefusals refusals) {
    this.scanner = scanner;
    this.refusals = refusals;
    this.contents = new MshContents(refusals);
  }

  static MshContents parse(MshScanner scanner, MeshRefusals refusals) throws IOException {
    MshParser parser = new MshParser(scanner, refusals);
    if (scanner.atSection()) {
      for (String name = scanner.nextSection(); !name.isEmpty(); name = scanner.nextSection()) {
        parser.section(name);
      }
    }
    parser.requireFormat();
    return parser.contents;
  }

  private void section(String name) throws IOException {
    switch (name) {
      case "MeshFormat" -> format();
      case "NOD" -> throw unsupportedVersion("1");
      case "PhysicalNames" -> physicalNames();
      case "Entities" -> entities();
      case "PartitionedEntities" ->
          throw scanner.refuse(
              "holds a partitioned mesh. Save it whole: mesh without -part, or unpartition it in Gmsh.");
      case "Nodes", "ParametricNodes" -> {
        requireFormat();
        if (version4) {
          nodeBlocks();
        } else {
          nodeList(name.equals("ParametricNodes"));
        }
      }
      case "Elements" -> {
        requireFormat();
        if (version4) {
          elementBlocks();
        } else {
          elementList();
        }
      }
      default -> {
        scanner.skipSection();
        return;
      }
    }
    scanner.endSection();
  }

  private void requireFormat() {
    if (!formatKnown) {
      throw scanner.refuse(
          "is not a Gmsh mesh: it does not start with $MeshFormat. Mesh a .geo file with gmsh -2, unpack a compressed file, and export any other mesh from Gmsh as .msh.");
    }
  }

  private void format() throws IOException {
    String text = scanner.word();
    double version =
        DecimalNumbers.parse(text).orElseThrow(() -> scanner.garbled("it gives no version"));
    if (version != 2.2 && version != 4.1) {
      throw unsupportedVersion(text);
    }
    formatKnown = true;
    version4 = version == 4.1;
    long encoding = scanner.textInteger();
    long dataSize = scanner.textInteger();
    scanner.endLine();
    if (encoding == 1 && (dataSize == Long.BYTES || (version4 && dataSize == Integer.BYTES))) {
      scanner.startBinary(version4 ? (int) dataSize : Integer.BYTES);
    } else if (encoding != 0) {
      throw scanner.garbled("the file type is " + encoding + " and the data size " + dataSize);
    }
  }

  private BadInputException unsupportedVersion(String version) {
    return scanner.refuse(
        "has version %s of the MSH format, but only 2.2 and 4.1 can be read. %s"
            .formatted(version, EXPORT));
  }

  private void physicalNames() throws IOException {
    for (long left = scanner.countLine(); left > 0; left--) {
      contents.addName((int) scanner.textInteger(), (int) scanner.textInteger(), scanner.name());
    }
  }

  private void entities() throws IOException {
    long[] counts = {scanner.size(), scanner.size(), scanner.size(), scanner.size()};
    for (int dimension = 0; dimension < counts.length; dimension++) {
      for (long k = 0; k < counts[dimension]; k++) {
        ModelEntity entity = new ModelEntity(dimension, scanner.integer());
        scanner.skipReals(dimension == 0 ? 3 : 6);
        groupsOfEntity.put(entity, unsignedTags());
        if (dimension > 0) {
          unsignedTags(); // The entities that bound it.
        }
      }
    }
  }

  /** A counted list. A tag's sign gives only an orientation. */
  private Set<Integer> unsignedTags() throws IOException {
    Set<Integer> tags = new HashSet<>();
    for (long left = scanner.size(); left > 0; left--) {
      tags.add(Math.abs(scanner.integer()));
    }
    return Set.copyOf(tags);
  }

  private void nodeList(boolean parametric) throws IOException {
    for (long left = scanner.countLine(); left > 0; left--) {
      contents.addNode(scanner.size(), scanner.real(), scanner.real(), scanner.real());
      if (parametric) {
        int dimension = dimension();
        scanner.integer(); // The entity.
        scanner.skipReals(dimension == 3 ? 0 : dimension);
      }
      scanner.endRecord();
    }
  }

  private void nodeBlocks() throws IOException {
    for (long blocks = blockCount(); blocks > 0; blocks--) {
      int dimension = dimension();
      scanner.integer(); // The entity.
      int parameters = scanner.integer() == 0 ? 0 : dimension;
      LongSequence tags = new LongSequence();
      for (long left = scanner.size(); left > 0; left--) {
        tags.add(scanner.size());
      }
      for (int k = 0; k < tags.size(); k++) {
        contents.addNode(tags.get(k), scanner.real(), scanner.real(), scanner.real());
        scanner.skipReals(parameters);
        scanner.endRecord();
      }
    }
  }

  private void elementList() throws IOException {
    long left = scanner.countLine();
    while (left > 0) {
      if (scanner.isBinary()) {
        GmshElementType type = type();
        long run = scanner.size();
        long tagCount = scanner.size();
        if (run > left) {
          throw scanner.garbled("it has more elements than it announces");
        }
        for (long k = 0; k < run; k++) {
          listedElement(scanner.size(), type, tagCount);
        }
        left -= run;
      } else {
        listedElement(scanner.size(), type(), scanner.size());
        left--;
      }
    }
  }

  private void listedElement(long number, GmshElementType type, long tagCount) throws IOException {
    int group = tagCount > 0 ? Math.abs(scanner.integer()) : 0;
    for (long k = 1; k < tagCount; k++) {
      scanner.integer(); // The entity, then partitions.
    }
    int[] nodes = nodes(number, type);
    if (group == 0) {
      contents.addElement(number, type, nodes, Set.of());
    } else if (!contents.addToGroupIfListed(type, nodes, group)) {
      contents.addElement(number, type, nodes, singleGroups.computeIfAbsent(group, Set::of));
    }
  }

  private void elementBlocks() throws IOException {
    for (long blocks = blockCount(); blocks > 0; blocks--) {
      ModelEntity entity = new ModelEntity(dimension(), scanner.integer());
      Set<Integer> groups = groupsOfEntity.getOrDefault(entity, Set.of());
      GmshElementType type = type();
      for (long left = scanner.size(); left > 0; left--) {
        long number = scanner.size();
        contents.addElement(number, type, nodes(number, type), groups);
      }
    }
  }

  private int[] nodes(long element, GmshElementType type) throws IOException {
    int[] nodes = new int[type.nodeCount()];
    for (int k = 0; k < nodes.length; k++) {
      nodes[k] = contents.node(scanner.size(), element);
    }
    scanner.endRecord();
    return nodes;
  }

  /** Passes the total and the range of tags, which follow the number of blocks. */
  private long blockCount() throws IOException {
    long blocks = scanner.size();
    for (int k = 0; k < 3; k++) {
      scanner.size();
    }
    return blocks;
  }

  private int dimension() throws IOException {
    int dimension = scanner.integer();
    if (dimension < 0 || dimension > 3) {
      throw scanner.garbled("an entity has the dimension " + dimension);
    }
    return dimension;
  }

  private GmshElementType type() throws IOException {
    int code = scanner.integer();
    GmshElementType type = GmshElementType.of(code);
    if (type != null) {
      return type;
    }
    throw GmshElementType.isVolume(code)
        ? refusals.volumeElements()
        : scanner.refuse(
            "has an element of type %s, which is no point, line, triangle or quadrilateral of order 1 to 10. Mesh again with those; if Gmsh did so, the file is damaged."
                .formatted(code));
  }
}
