package hps.internal.input.format;

import hps.internal.input.formula.KeyLocation;
import hps.internal.input.shape.PointList;
import java.util.List;
import java.util.function.Consumer;

/** Reads lists of points from text tables and NumPy arrays. No row is dropped in silence. */
public final class PointFiles {
  private static final int MAX_POINTS_IN_ARRAY = 1 << 24;

  private PointFiles() {}

  /**
   * The points of a file, in its order, with two or three coordinates; there is at least one, and
   * all are finite.
   */
  public static PointList read(
      FileAccess access,
      String location,
      int dimension,
      KeyLocation origin,
      Consumer<String> warnings) {
    InputFile file = InputFile.of(access, location, origin);
    return file.startsWith(NpyHeader.MAGIC)
        ? fromArray(file, dimension)
        : PointTable.read(file, dimension, warnings);
  }

  private static PointList fromArray(InputFile file, int dimension) {
    NpyHeader header = NpyHeader.read(file);
    List<Integer> shape = header.shape();
    if (shape.size() != 2 || shape.get(1) != dimension) {
      throw file.refuse(
          "has the shape %s, but points need [n, %s]. Save numpy.column_stack([x, y%s])."
              .formatted(shape, dimension, dimension == 2 ? "" : ", z"));
    }
    int count = shape.get(0);
    if (count > MAX_POINTS_IN_ARRAY) {
      throw file.refuse(
          "has %s points, more than the limit of %s. Split the list."
              .formatted(count, MAX_POINTS_IN_ARRAY));
    }
    SampleLayout storage = header.storage(shape, header.fortranOrder());
    double[][] axes = new double[dimension][count];
    storage.scan(
        file,
        0,
        storage.lines(),
        (index, value) -> {
          int i = (int) (index / dimension);
          int j = (int) (index % dimension);
          if (!Double.isFinite(value)) {
            throw file.refuse(
                "holds " + value + " at [" + i + ", " + j + "]. Correct or remove that point.");
          }
          axes[j][i] = value;
        });
    return new PointList(axes);
  }
}
