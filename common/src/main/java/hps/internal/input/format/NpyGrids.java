package hps.internal.input.format;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * Finds a grid in a NumPy array: {@code array[i, j]} is at the i-th x and the j-th y, and so on for
 * z.
 */
final class NpyGrids {
  private NpyGrids() {}

  static SampleLayout storage(InputFile file, GridSpec spec) {
    NpyHeader header = NpyHeader.read(file);
    if (header.type().bytes() > 1) {
      spec.requireByteOrder(header.bigEndian(), file);
    }
    int dimension = spec.dimension();
    List<Integer> shape =
        header.shape().size() == dimension ? header.shape() : squeezed(header.shape());
    if (shape.size() < 2 && spec.hasShape()) {
      int count = shape.isEmpty() ? 1 : shape.get(0);
      if (count != spec.samples()) {
        throw file.refuse(
            "holds %s values, but %s needs %s. Correct the shape."
                .formatted(count, spec.shape(), spec.samples()));
      }
      return header.storage(spec.counts(), spec.xFastest());
    }
    List<Integer> stated = spec.xFastest() ? reversed(spec.counts()) : spec.counts();
    if (shape.size() < dimension && spec.hasShape() && squeezed(stated).equals(shape)) {
      shape = stated;
    }
    if (shape.size() != dimension) {
      throw file.refuse(
          "has the shape %s, but a grid %s. %s"
              .formatted(
                  header.shape(),
                  dimension == 2 ? "has two axes" : "in three dimensions has three axes",
                  remedy(shape, spec)));
    }
    boolean xLast = spec.xFastest();
    if (xLast && header.fortranOrder()) {
      // The layout may describe the bytes or the indices, and here the two differ.
      if (!spec.hasShape() || shape.equals(reversed(shape))) {
        throw file.refuse(
            "is in Fortran order, so layout: x-fastest is ambiguous. Save it with x as the first index, and give no layout.");
      }
      xLast = !spec.counts().equals(shape);
    }
    List<Integer> counts = xLast ? reversed(shape) : shape;
    if (spec.hasShape() && !spec.counts().equals(counts)) {
      throw file.refuse(
          "holds an array of %s, which does not fit %s. %s"
              .formatted(
                  shape,
                  spec.shape(),
                  !spec.counts().equals(reversed(counts))
                      ? "Correct the shape, or leave it out."
                      : xLast
                          ? "If its first index is x, leave out the layout."
                          : "If its first index is "
                              + (dimension == 2 ? "y" : "z")
                              + ", give layout: x-fastest."));
    }
    return header.storage(counts, xLast != header.fortranOrder());
  }

  private static String remedy(List<Integer> shape, GridSpec spec) {
    if (shape.size() < 2) {
      return "Give " + spec.shapeKey() + ".";
    }
    if (shape.size() < spec.dimension()) {
      return "To repeat a section along y, give shape: [nx, 1, nz].";
    }
    return shape.size() == 3 ? "Save one slice, or give domain.z." : "Save one slice.";
  }

  private static List<Integer> squeezed(List<Integer> shape) {
    return shape.stream().filter(size -> size > 1).toList();
  }

  private static List<Integer> reversed(List<Integer> shape) {
    List<Integer> copy = new ArrayList<>(shape);
    Collections.reverse(copy);
    return copy;
  }
}
