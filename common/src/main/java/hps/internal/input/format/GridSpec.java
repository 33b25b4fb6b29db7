package hps.internal.input.format;

import hps.internal.input.formula.KeyLocation;
import hps.internal.input.formula.SampledGrid;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * A grid file as the user described it.
 *
 * @param format float32, float64, npy, segy or text; null to go by the extension
 * @param nx 0, like ny, if no shape was given
 * @param byteOrder little or big
 * @param layout y-fastest or x-fastest
 */
public record GridSpec(
    String name,
    String location,
    @Nullable String format,
    int nx,
    int ny,
    double dx,
    double dy,
    double x0,
    double y0,
    @Nullable String byteOrder,
    @Nullable String layout)
    implements Serializable {
  void requireValid(KeyLocation origin) {
    if (nx < 0 || ny < 0 || (nx == 0) != (ny == 0)) {
      throw origin.refuse(shape() + " is impossible. Give two counts of at least 1.");
    }
    if (!(dx > 0 && dy > 0 && Double.isFinite(dx) && Double.isFinite(dy))) {
      throw origin.refuse(
          ("the spacing [%s, %s] is impossible. Give two positive numbers; v(x, -y) in a"
                  + " formula mirrors a grid v.")
              .formatted(dx, dy));
    }
    if (!Double.isFinite(x0) || !Double.isFinite(y0)) {
      throw origin.refuse(
          "the origin [" + x0 + ", " + y0 + "] is impossible. Give finite numbers.");
    }
    if (byteOrder != null && !bigEndian() && !byteOrder.equalsIgnoreCase("little")) {
      throw origin.refuse("'" + byteOrder + "' is not a byte order. Give little or big.");
    }
    if (layout != null && !xFastest() && !layout.equalsIgnoreCase("y-fastest")) {
      throw origin.refuse("'" + layout + "' is not a layout. Give y-fastest or x-fastest.");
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

  boolean hasShape() {
    return nx > 0;
  }

  long samples() {
    return (long) nx * ny;
  }

  String shape() {
    return "the shape [" + nx + ", " + ny + "]";
  }

  boolean bigEndian() {
    return "big".equalsIgnoreCase(byteOrder);
  }

  boolean xFastest() {
    return "x-fastest".equalsIgnoreCase(layout);
  }

  SampledGrid.Axis xAxis(int count) {
    return new SampledGrid.Axis(x0, dx, count);
  }

  SampledGrid.Axis yAxis(int count) {
    return new SampledGrid.Axis(y0, dy, count);
  }
}
