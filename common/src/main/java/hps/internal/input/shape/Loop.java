package hps.internal.input.shape;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.operation.valid.IsSimpleOp;

/**
 * The inside of a closed chain of curves that does not cross itself: a polygon, or a curved
 * outline.
 */
public final class Loop extends Shape {
  private static final long serialVersionUID = 1L;

  /** Makes the curves, on whichever machine needs them. */
  public interface CurveSource extends Serializable {
    List<Curve> curves();
  }

  /** A stretch along which y only rises or only falls. */
  private record Monotone(Curve curve, double from, double to, Vec start, Vec end, Envelope box) {}

  @SuppressWarnings("serial")
  private final CurveSource source;

  private transient volatile @Nullable List<Curve> curves;
  private transient volatile @Nullable BoxIndex<Monotone> index;

  public Loop(String digest, CurveSource source) {
    super(digest);
    this.source = source;
  }

  @Override
  public List<Curve> outline() {
    List<Curve> known = curves;
    if (known == null) {
      known = source.curves();
      curves = known;
    }
    return known;
  }

  /** Counts the crossings of a ray toward greater x. */
  @Override
  public boolean contains(double x, double y) {
    BoxIndex<Monotone> pieces = index;
    if (pieces == null) {
      pieces = new BoxIndex<>(pieces(), Monotone::box);
      index = pieces;
    }
    boolean inside = false;
    for (Monotone piece : pieces.meeting(new Envelope(x, Double.MAX_VALUE, y, y))) {
      if (piece.start.y() <= y != piece.end.y() <= y) {
        inside ^= x < piece.box.getMinX() || x < crossing(piece, y);
      }
    }
    return inside;
  }

  private static double crossing(Monotone piece, double y) {
    if (piece.curve instanceof StraightLine) {
      return piece
          .start
          .toward(piece.end, (y - piece.start.y()) / (piece.end.y() - piece.start.y()))
          .x();
    }
    double sign = Math.signum(piece.end.y() - piece.start.y());
    DoubleUnaryOperator height =
        s -> s == piece.from ? -1 : sign * (piece.curve.position(s).y() - y);
    return piece.curve.position(Span.root(height, piece.from, piece.to)).x();
  }

  /** Neighbours share their ends to the last bit, so that no ray slips between them. */
  private List<Monotone> pieces() {
    List<Monotone> pieces = new ArrayList<>();
    Vec first = outline().get(0).position(0);
    Vec start = first;
    for (int n = 0; n < outline().size(); n++) {
      Curve curve = outline().get(n);
      List<Double> ends = curve.monotoneBetween(1);
      for (int k = 1; k < ends.size(); k++) {
        Vec end =
            n + 1 == outline().size() && k + 1 == ends.size() ? first : curve.position(ends.get(k));
        Envelope box = new Span(curve, ends.get(k - 1), ends.get(k)).box();
        box.expandToInclude(start.around(0));
        box.expandToInclude(end.around(0));
        pieces.add(new Monotone(curve, ends.get(k - 1), ends.get(k), start, end, box));
        start = end;
      }
    }
    return pieces;
  }

  /** A point at which the outline crosses or touches itself, or null. */
  public @Nullable Vec selfIntersection() {
    List<Coordinate> ring = new ArrayList<>();
    for (Curve curve : outline()) {
      int samples = curve instanceof StraightLine ? 1 : 32;
      for (Span span : curve.spans()) {
        for (int k = 0; k < samples; k++) {
          Vec point = curve.position(span.from() + span.length() * k / samples);
          ring.add(new Coordinate(point.x(), point.y()));
        }
      }
    }
    ring.add(ring.get(0));
    Coordinate place =
        new IsSimpleOp(new GeometryFactory().createLineString(ring.toArray(Coordinate[]::new)))
            .getNonSimpleLocation();
    return place == null ? null : new Vec(place.x, place.y);
  }
}
