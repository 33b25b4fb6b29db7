package hps.internal.input.format;

import java.util.List;

/** Finds a grid in a NumPy array: {@code array[i, j]} is at the i-th x and the j-th y. */
final class NpyGrids {
  private NpyGrids() {}

  static SampleLayout storage(InputFile file, GridSpec spec) {
    NpyHeader header = NpyHeader.read(file);
    if (header.type().bytes() > 1) {
      spec.requireByteOrder(header.bigEndian(), file);
    }
    List<Integer> shape =
        header.shape().size() == 2
            ? header.shape()
            : header.shape().stream().filter(size -> size > 1).toList();
    if (shape.size() < 2 && spec.hasShape()) {
      int count = shape.isEmpty() ? 1 : shape.get(0);
      if (count != spec.samples()) {
        throw file.refuse(
            "holds %s values, but %s needs %s. Correct the shape."
                .formatted(count, spec.shape(), spec.samples()));
      }
      return header.storage(spec.nx(), spec.ny(), spec.xFastest());
    }
    if (shape.size() != 2) {
      throw file.refuse(
          "has the shape %s, but a grid has two axes. %s"
              .formatted(
                  header.shape(), shape.size() < 2 ? "Give shape: [nx, ny]." : "Save one slice."));
    }
    int rows = shape.get(0);
    int columns = shape.get(1);
    boolean rowIsY = spec.xFastest();
    if (rowIsY && header.fortranOrder()) {
      // The layout may describe the bytes or the indices, and here the two differ.
      if (!spec.hasShape() || rows == columns) {
        throw file.refuse(
            "is in Fortran order, so layout: x-fastest is ambiguous. Save it with x as the first index, and give no layout.");
      }
      rowIsY = spec.nx() != rows;
    }
    SampleLayout storage =
        header.storage(
            rowIsY ? columns : rows, rowIsY ? rows : columns, rowIsY != header.fortranOrder());
    if (spec.hasShape() && (spec.nx() != storage.nx() || spec.ny() != storage.ny())) {
      boolean swapped = spec.nx() == storage.ny() && spec.ny() == storage.nx();
      throw file.refuse(
          "holds an array of %s, which does not fit %s. %s"
              .formatted(
                  shape,
                  spec.shape(),
                  !swapped
                      ? "Correct the shape, or leave it out."
                      : rowIsY
                          ? "If its first index is x, leave out the layout."
                          : "If its first index is y, give layout: x-fastest."));
    }
    return storage;
  }
}
