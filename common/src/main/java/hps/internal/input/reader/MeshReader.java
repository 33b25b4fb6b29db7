package hps.internal.input.reader;

import hps.internal.input.model.Domain;
import hps.internal.input.model.MeshRequest;
import java.util.List;
import java.util.stream.IntStream;

/** The {@code mesh} section. */
final class MeshReader {
  private static final int DEFAULT_ORDER = 20;
  private static final int MAX_ORDER = 64;
  private static final int DEFAULT_ORDER_IN_SPACE = 10;
  private static final int MAX_ORDER_IN_SPACE = 20;
  private static final int DEFAULT_MAX_LEAVES = 200_000;
  private static final int MAX_LEAVES = 100_000_000;
  private static final int MAX_LEVELS = 40;

  private MeshReader() {}

  static MeshRequest read(DocumentKey entry, NameScope scope, DomainSamples survey) {
    entry.allow(
        "leaves",
        "order",
        "points_per_wavelength",
        "tolerance",
        "max_leaves",
        "refine",
        "fit",
        "lines",
        "file");
    entry.exclude("file", "leaves", "lines");
    entry.exclude("leaves", "points_per_wavelength");
    if (!entry.has("file")
        && !entry.has("leaves")
        && !entry.has("points_per_wavelength")
        && !entry.has("tolerance")) {
      throw entry.refuse(
          "the mesh's size is missing; give leaves: [8, 8], points_per_wavelength: 12 or tolerance: 1e-8");
    }
    int[] leaves = entry.has("leaves") ? leaves(entry.get("leaves"), scope) : new int[3];
    boolean plane = scope.dimension() == 2;
    return new MeshRequest(
        entry.has("order")
            ? scope.whole(entry.get("order"), 2, plane ? MAX_ORDER : MAX_ORDER_IN_SPACE)
            : plane ? DEFAULT_ORDER : DEFAULT_ORDER_IN_SPACE,
        leaves[0],
        leaves[1],
        leaves[2],
        entry.has("points_per_wavelength")
            ? scope.real(entry.get("points_per_wavelength"), 1, 1e6)
            : 0,
        entry.has("tolerance") ? scope.real(entry.get("tolerance"), 1e-16, 0.5) : 0,
        entry.has("max_leaves")
            ? scope.whole(entry.get("max_leaves"), 1, MAX_LEAVES)
            : DEFAULT_MAX_LEAVES,
        entry.get("refine").items().stream().map(item -> refinement(item, scope, survey)).toList(),
        entry.get("fit").flag(true),
        lines(entry.get("lines"), scope, survey.domain()));
  }

  private static List<List<Double>> lines(DocumentKey entry, NameScope scope, Domain domain) {
    List<String> axes =
        domain.map() == null
            ? List.of("x", "y", "z").subList(0, domain.dimension())
            : List.of("s", "t");
    entry.allow(axes);
    return IntStream.range(0, axes.size())
        .mapToObj(
            axis ->
                entry.get(axes.get(axis)).items().stream()
                    .map(
                        line ->
                            scope.real(line, domain.range(axis).min(), domain.range(axis).max()))
                    .sorted()
                    .toList())
        .toList();
  }

  private static int[] leaves(DocumentKey entry, NameScope scope) {
    int[] counts = scope.counts(entry, 8, 1, MAX_LEAVES);
    if ((double) counts[0] * counts[1] * Math.max(1, counts[2]) > MAX_LEAVES) {
      throw entry.refuse(
          "%s x %s%s leaves pass the limit of %s; use fewer, of a higher order"
              .formatted(
                  counts[0], counts[1], counts[2] == 0 ? "" : " x " + counts[2], MAX_LEAVES));
    }
    return counts;
  }

  private static MeshRequest.Refinement refinement(
      DocumentKey entry, NameScope scope, DomainSamples survey) {
    DocumentKey at = entry.allow("at", "levels").get("at");
    double[] point = scope.pair(at, "a point [x, y]");
    survey.requireInside(point[0], point[1], at.origin());
    return new MeshRequest.Refinement(
        point[0], point[1], scope.whole(entry.get("levels"), 0, MAX_LEVELS));
  }
}
