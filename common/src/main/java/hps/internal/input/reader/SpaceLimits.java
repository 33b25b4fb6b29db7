package hps.internal.input.reader;

import java.util.List;

/** The keys that a problem in three dimensions cannot have. */
final class SpaceLimits {
  private static final List<String> GEOMETRY =
      List.of(
          "shapes",
          "domain.shape",
          "domain.remove",
          "domain.map",
          "domain.s",
          "domain.t",
          "domain.axisymmetric",
          "mesh.file",
          "mesh.refine",
          "mesh.tolerance",
          "mesh.max_leaves");

  private static final List<String> FEATURES =
      List.of("sources.dipole", "seismograms", "output.mesh", "output.medium", "output.far_field");

  private SpaceLimits() {}

  static void check(DocumentKey root) {
    refuse(
        root,
        GEOMETRY,
        "three dimensions have no shapes, maps or local refinement; give a box, and put flat interfaces in the coefficients");
    refuse(
        root, FEATURES, "this works in two dimensions only; leave it out, or leave out domain.z");
  }

  private static void refuse(DocumentKey root, List<String> keys, String fault) {
    for (String key : keys) {
      DocumentKey entry = root;
      for (String name : key.split("\\.", -1)) {
        entry = entry.get(name);
      }
      if (entry.isPresent() && !(entry.isText() && entry.text("a value").matches("(?i)false|0"))) {
        throw entry.refuse(fault);
      }
    }
  }
}
