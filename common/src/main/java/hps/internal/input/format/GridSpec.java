package hps.internal.input.format;

import hps.internal.input.formula.KeyLocation;
import hps.internal.input.formula.SampledGrid;
import java.io.Serializable;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A grid file as the user described it.
 *
 * @param format float32, float64, npy, segy or text; null to go by the extension
 * @param counts empty if no shape was given
 * @param spacing with an entry for each axis, like the first sample's position
 * @param byteOrder little or big
 * @param layout x-fastest, or the same for the last axis
 */
public record GridSpec(
    String name,
    String location,
    @Nullable String format,
    List<Integer> counts,
    List<Double> spacing,
    List<Double> first,
    @Nullable String byteOrder,
    @Nullable String layout)
    implements Serializable {
  void requireValid(KeyLocation origin) {
    String many = dimension() == 2 ? "two" : "three";
    if (hasShape() && (counts.size() != dimension() || Collections.min(counts) < 1)) {
      throw origin.refuse(shape() + " is impossible. Give " + many + " counts of at least 1.");
    }
    if (counts.stream().mapToDouble(count -> count).reduce(1, (a, b) -> a * b) > 0x1p62) {
      throw origin.refuse(shape() + " has more samples than any file. Correct it.");
    }
    if (!spacing.stream().allMatch(step -> step > 0 && Double.isFinite(step))) {
      throw origin.refuse(
          "the spacing %s is impossible. Give %s positive numbers; %s in a formula mirrors a grid v."
              .formatted(spacing, many, mirrored(dimension())));
    }
    if (!first.stream().allMatch(Double::isFinite)) {
      throw origin.refuse("the origin " + first + " is impossible. Give finite numbers.");
    }
    if (byteOrder != null && !bigEndian() && !byteOrder.equalsIgnoreCase("little")) {
      throw origin.refuse("'" + byteOrder + "' is not a byte order. Give little or big.");
    }
    if (layout != null && !xFastest() && !layout.equalsIgnoreCase(usualLayout(dimension()))) {
      throw origin.refuse(
          "'" + layout + "' is not a layout. Give " + usualLayout(dimension()) + " or x-fastest.");
    }
  }

  /** For files that state their own byte order. */
  void requireByteOrder(boolean fileIsBigEndian, InputFile file) {
    if (byteOrder != null && bigEndian() != fileIsBigEndian) {
      throw file.refuse(
          "says that it is %s-endian, not %s. Leave out the byte order."
              .formatted(fileIsBigEndian ? "big" : "little", byteOrder));
    }
  }

  /** The last axis is the fastest unless the user says otherwise. */
  public static String usualLayout(int dimension) {
    return dimension == 2 ? "y-fastest" : "z-fastest";
  }

  /** How a formula turns a grid v upside down. */
  public static String mirrored(int dimension) {
    return dimension == 2 ? "v(x, -y)" : "v(x, y, -z)";
  }

  int dimension() {
    return spacing.size();
  }

  boolean hasShape() {
    return !counts.isEmpty();
  }

  /** 0 without a shape. */
  int count(int axis) {
    return hasShape() ? counts.get(axis) : 0;
  }

  /** 0 without a shape. */
  long samples() {
    return counts.stream().mapToLong(count -> count).reduce((a, b) -> a * b).orElse(0);
  }

  String shape() {
    return "the shape " + counts;
  }

  String shapeKey() {
    return dimension() == 2 ? "shape: [nx, ny]" : "shape: [nx, ny, nz]";
  }

  boolean bigEndian() {
    return "big".equalsIgnoreCase(byteOrder);
  }

  boolean xFastest() {
    return "x-fastest".equalsIgnoreCase(layout);
  }

  List<SampledGrid.Axis> axes(List<Integer> shape) {
    return IntStream.range(0, dimension())
        .mapToObj(axis -> new SampledGrid.Axis(first.get(axis), spacing.get(axis), shape.get(axis)))
        .toList();
  }
}
