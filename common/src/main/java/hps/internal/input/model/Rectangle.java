package hps.internal.input.model;

import java.io.Serializable;
import org.locationtech.jts.geom.Envelope;

/** A closed rectangle with sides along the axes. */
public record Rectangle(double xMin, double xMax, double yMin, double yMax)
    implements Serializable {

  public double min(int axis) {
    return axis == 0 ? xMin : yMin;
  }

  public double max(int axis) {
    return axis == 0 ? xMax : yMax;
  }

  public double at(RectangleSide side) {
    return side.end() == 0 ? min(side.axis()) : max(side.axis());
  }

  public double length(int axis) {
    return max(axis) - min(axis);
  }

  public boolean contains(double x, double y) {
    return x >= xMin && x <= xMax && y >= yMin && y <= yMax;
  }

  public static Rectangle of(Envelope box) {
    return new Rectangle(box.getMinX(), box.getMaxX(), box.getMinY(), box.getMaxY());
  }

  public Envelope envelope() {
    return new Envelope(xMin, xMax, yMin, yMax);
  }
}
