package hps.internal.input.format;

import hps.internal.input.formula.KeyLocation;
import hps.internal.input.shape.PointList;
import java.util.List;
import java.util.function.Consumer;

/** Reads lists of points from text tables and NumPy arrays. No row is dropped in silence. */
public final class PointFiles {
  private static final int MAX_POINTS_IN_ARRAY = 1 << 24;

  private PointFiles() {}

  /** The points of a file, in its order; there is at least one, and all are finite. */
  public static PointList read(
      FileAccess access, String location, KeyLocation origin, Consumer<String> warnings) {
    InputFile file = InputFile.of(access, location, origin);
    return file.startsWith(NpyHeader.MAGIC) ? fromArray(file) : PointTable.read(file, warnings);
  }

  private static PointList fromArray(InputFile file) {
    NpyHeader header = NpyHeader.read(file);
    List<Integer> shape = header.shape();
    if (shape.size() != 2 || shape.get(1) != 2) {
      throw file.refuse(
          "has the shape " + shape + ", but points need [n, 2]. Save numpy.column_stack([x, y]).");
    }
    int count = shape.get(0);
    if (count > MAX_POINTS_IN_ARRAY) {
      throw file.refuse(
          "has %s points, more than the limit of %s. Split the list."
              .formatted(count, MAX_POINTS_IN_ARRAY));
    }
    SampleLayout storage = header.storage(count, 2, header.fortranOrder());
    double[] x = new double[count];
    double[] y = new double[count];
    storage.scan(
        file,
        0,
        storage.lines(),
        (i, j, value) -> {
          if (!Double.isFinite(value)) {
            throw file.refuse(
                "holds " + value + " at [" + i + ", " + j + "]. Correct or remove that point.");
          }
          (j == 0 ? x : y)[i] = value;
        });
    return new PointList(x, y);
  }
}
