package hps.internal.discretization.geometry;

import hps.internal.discretization.geometry.PmlDirection.Directions;
import hps.internal.input.formula.KeyLocation;
import hps.internal.input.formula.SamplePoints;
import hps.internal.input.model.Domain;
import hps.internal.input.model.Rectangle;
import hps.internal.input.model.RectangleSide;
import hps.internal.input.shape.PointList;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.Pointwise;
import java.util.Locale;
import java.util.Objects;

/** A user's map X(s, t). Beyond a side, a point is X on the side plus depth times a direction. */
public final class MappedChart implements Chart {
  private static final long serialVersionUID = 1L;
  private static final int FOLD_SAMPLES = 200;
  private static final int OVERLAP_SAMPLES = 24;

  private final Domain domain;
  private final MapDerivatives map;
  private final KeyLocation origin;
  private final int orientation;
  private final PmlDirection[] outward = new PmlDirection[4];
  private final InverseMap inverse;

  MappedChart(Domain domain, KeyLocation origin) {
    this.domain = domain;
    this.origin = origin;
    map = new MapDerivatives(Objects.requireNonNull(domain.map()));
    SamplePoints samples = samples(FOLD_SAMPLES);
    Matrix determinant = map.at(1, 0, samples).cross(map.at(0, 1, samples));
    double total = 0;
    for (int k = 0; k < determinant.size(); k++) {
      total += Math.signum(determinant.re(k));
    }
    orientation = total < 0 ? -1 : 1;
    refuseFold(determinant, samples);
    inverse = new InverseMap(map, domain.bounds());
    refuseOverlap();
  }

  static double[] midpoints(Rectangle bounds, int axis, int count) {
    return Matrix.of(count, 1, (k, j) -> bounds.min(axis) + bounds.length(axis) * (k + 0.5) / count)
        .data();
  }

  private SamplePoints samples(int count) {
    return SamplePoints.tensor(
        midpoints(domain.bounds(), 0, count), midpoints(domain.bounds(), 1, count));
  }

  private boolean isRemoved(double s, double t) {
    return domain.removed().stream().anyMatch(hole -> hole.contains(s, t));
  }

  private void refuseFold(Matrix determinant, SamplePoints parameters) {
    for (int k = 0; k < parameters.size(); k++) {
      if (!(orientation * Pointwise.at(determinant, k).real() > 0)
          && !isRemoved(parameters.x(k), parameters.y(k))) {
        throw origin.refuse(
            "the map folds over at "
                + place(parameters.x(k), parameters.y(k))
                + ", where its Jacobian vanishes or changes sign; make it one-to-one there");
      }
    }
  }

  private void refuseOverlap() {
    SamplePoints samples = samples(OVERLAP_SAMPLES);
    PointList back = inverse.parameters(list(map.points(samples)));
    for (int k = 0; k < samples.size(); k++) {
      double miss =
          Math.abs(back.x()[k] - samples.x(k)) / domain.bounds().length(0)
              + Math.abs(back.y()[k] - samples.y(k)) / domain.bounds().length(1);
      if (miss > 1e-3
          && !isRemoved(samples.x(k), samples.y(k))
          && !isRemoved(back.x()[k], back.y()[k])) {
        throw origin.refuse(
            "the map folds over itself: %s is also %s; shorten the range of s or t"
                .formatted(place(samples.x(k), samples.y(k)), place(back.x()[k], back.y()[k])));
      }
    }
  }

  private static PointList list(SamplePoints sites) {
    return new PointList(
        Matrix.of(sites.size(), 1, (k, j) -> sites.x(k)).data(),
        Matrix.of(sites.size(), 1, (k, j) -> sites.y(k)).data());
  }

  private String place(double s, double t) {
    SamplePoints point = map.points(SamplePoints.point(s, t));
    return String.format(
        Locale.ROOT, "s = %.4g, t = %.4g (x = %.4g, y = %.4g)", s, t, point.x(0), point.y(0));
  }

  /** Prepares to continue the domain beyond a side, or refuses at the given origin. */
  public void continueBeyond(RectangleSide side, KeyLocation condition) {
    outward[side.index()] = new PmlDirection(map, domain.bounds(), side, orientation);
    Rectangle bounds = domain.bounds();

    double[] line = midpoints(bounds, side.along(), FOLD_SAMPLES);
    if (!outward[side.index()].leaves(side.at(bounds.at(side), line, SamplePoints::tensor))) {
      throw condition.refuse(
          "this side is too concave for a layer to fit outside it; absorb on a convex or gently"
              + " curved side");
    }
  }

  @Override
  public SamplePoints points(SamplePoints parameters) {
    return map.points(parameters);
  }

  @Override
  public Metric after(SamplePoints at, Metric inner) {
    return new Metric(
            map.at(1, 0, at),
            map.at(0, 1, at),
            map.at(2, 0, at),
            map.at(1, 1, at),
            map.at(0, 2, at))
        .after(inner);
  }

  @Override
  public SamplePoints pointsBeyond(ElementMap shape, double[] xi, double[] eta) {
    SamplePoints parameters = parameters(shape, xi, eta);
    VectorField position = map.at(0, 0, parameters);
    for (int axis = 0; axis < 2; axis++) {
      position =
          position.plus(
              directions(shape, axis, parameters)
                  .value()
                  .times(shape.span(axis).depths(axis, xi, eta)));
    }
    return SamplePoints.scattered(
        Pointwise.expanded(position.x(), parameters.size()).part(0),
        Pointwise.expanded(position.y(), parameters.size()).part(0));
  }

  @Override
  public Metric metric(ElementMap shape, double[] xi, double[] eta) {
    SamplePoints at = parameters(shape, xi, eta);
    double hs = shape.alongXi().half();
    double ht = shape.alongEta().half();
    VectorField byS = map.at(1, 0, at);
    VectorField byT = map.at(0, 1, at);
    if (shape.isInDomain() && xi.length > 1 && eta.length > 1) {
      refuseFold(byS.cross(byT), at);
    }
    Directions beyondS = directions(shape, 0, at);
    Directions beyondT = directions(shape, 1, at);
    Matrix depthS = shape.alongXi().depths(0, xi, eta);
    Matrix depthT = shape.alongEta().depths(1, xi, eta);
    Matrix slopeS = Pointwise.constant(shape.alongXi().halfDepth());
    Matrix slopeT = Pointwise.constant(shape.alongEta().halfDepth());
    return new Metric(
        byS.plus(beyondT.first().times(depthT)).times(hs).plus(beyondS.value().times(slopeS)),
        byT.plus(beyondS.first().times(depthS)).times(ht).plus(beyondT.value().times(slopeT)),
        map.at(2, 0, at).plus(beyondT.second().times(depthT)).times(hs * hs),
        map.at(1, 1, at)
            .times(hs * ht)
            .plus(beyondS.first().times(slopeS.scaled(ht)))
            .plus(beyondT.first().times(slopeT.scaled(hs))),
        map.at(0, 2, at).plus(beyondS.second().times(depthS)).times(ht * ht));
  }

  private static SamplePoints parameters(ElementMap shape, double[] xi, double[] eta) {
    return SamplePoints.tensor(shape.alongXi().parameters(xi), shape.alongEta().parameters(eta));
  }

  private Directions directions(ElementMap shape, int axis, SamplePoints parameters) {
    int beyond = shape.span(axis).beyond();
    return beyond == 0
        ? Directions.NONE
        : outward[RectangleSide.of(axis, beyond < 0 ? 0 : 1).index()].at(parameters);
  }

  @Override
  public PointList parameters(PointList points) {
    return inverse.parameters(points);
  }

  @Override
  public Rectangle extent() {
    return inverse.extent();
  }

  @Override
  public int orientation() {
    return orientation;
  }
}
