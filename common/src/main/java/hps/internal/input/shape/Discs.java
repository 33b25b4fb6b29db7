package hps.internal.input.shape;

import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The union of any number of discs. */
public final class Discs extends Shape {
  private static final long serialVersionUID = 1L;

  private final double[] x;
  private final double[] y;
  private final double[] radii;
  private transient volatile @Nullable BoxIndex<Circle> index;

  public Discs(String digest, double[] x, double[] y, double[] radii) {
    super(digest);
    this.x = x;
    this.y = y;
    this.radii = radii;
  }

  private Circle circle(int k) {
    return new Circle(new Vec(x[k], y[k]), radii[k]);
  }

  @Override
  public List<Curve> outline() {
    return IntStream.range(0, x.length).<Curve>mapToObj(this::circle).distinct().toList();
  }

  @Override
  public boolean contains(double px, double py) {
    BoxIndex<Circle> discs = index;
    if (discs == null) {
      discs =
          new BoxIndex<>(
              IntStream.range(0, x.length).mapToObj(this::circle).toList(),
              own -> own.centre().around(own.radius()));
      index = discs;
    }
    Vec point = new Vec(px, py);
    for (Circle circle : discs.meeting(point.around(0))) {
      if (point.distance(circle.centre()) < circle.radius()) {
        return true;
      }
    }
    return false;
  }
}
