package hps.internal.input.shape;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;

/**
 * A region of the plane, as formulas and domains name it. Shapes with one digest are equal. Safe
 * for many threads.
 */
public abstract class Shape implements Serializable {
  private static final long serialVersionUID = 1L;

  private final String digest;

  protected Shape(String digest) {
    this.digest = digest;
  }

  /** Of its geometry, the same on every machine. */
  public final String digest() {
    return digest;
  }

  /** A point on the outline may count as inside or outside. */
  public abstract boolean contains(double x, double y);

  /** Curves among which its boundary lies; none if the mesh comes with it. */
  public abstract List<Curve> outline();

  /** The smallest box around its outline. */
  public final Envelope bounds() {
    Envelope box = new Envelope();
    for (Curve curve : outline()) {
      for (int axis = 0; axis < 2; axis++) {
        for (double s : curve.monotoneBetween(axis)) {
          box.expandToInclude(curve.position(s).around(0));
        }
      }
    }
    return box;
  }

  @Override
  public final boolean equals(@Nullable Object other) {
    return other instanceof Shape shape && digest.equals(shape.digest);
  }

  @Override
  public final int hashCode() {
    return digest.hashCode();
  }
}
