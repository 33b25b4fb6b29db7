package hps.internal.discretization.space;

import hps.internal.discretization.geometry.AxisInterval;
import hps.internal.discretization.leaf.BoundaryRows;
import hps.internal.discretization.leaf.LeafBoundary.Traces;
import hps.internal.discretization.leaf.LeafRightHandSide;
import hps.internal.discretization.load.LeafColumns;
import hps.internal.discretization.space.SourceBox.NearSource;
import hps.internal.discretization.spectral.Gauss;
import hps.internal.discretization.spectral.Kronecker;
import hps.internal.discretization.spectral.Quadrature;
import hps.internal.discretization.spectral.ReferenceLeaf;
import hps.internal.discretization.tangent.Tangent;
import hps.internal.discretization.tangent.TangentBlocks;
import hps.internal.input.model.Equation;
import hps.internal.input.model.Operator;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.Pointwise;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The data that a source's wave leaves to the remainder on one leaf. Near the source they are
 * projected with graded rules.
 */
record RemainderData(Operator operator, BrickBoundary boundary, NearSource source) {
  /** From this many half-widths away, samples at the Gauss nodes are as good as a projection. */
  private static final double FAR = 1.5;

  /** A load that is bounded needs no finer pieces than this, and data on a side than the next. */
  private static final double FINEST_FOR_LOAD = 0.1;

  private static final double FINEST = 1e-9;

  /** One column. */
  LeafRightHandSide of(BrickCoefficients medium) {
    int size = boundary.cube().faceSize();
    LeafColumns walls = new LeafColumns(Brick.SIDES * size, 1);
    LeafColumns values = new LeafColumns(Brick.SIDES * size, 1);
    LeafColumns fluxes = new LeafColumns(Brick.SIDES * size, 1);
    for (int side = 0; side < Brick.SIDES; side++) {
      BoundaryRows wall = boundary.wall(side);
      Matrix diffusion = boundary.diffusion(side);
      if (wall != null) {
        // At the end of a layer the wave has died.
        Traces own = boundary.isLayerEnd(side) ? null : traces(side, diffusion);
        walls.add(
            side * size, 0, own == null ? null : wall.apply(own.values(), own.fluxes()).scaled(-1));
      } else if (!source.inner().get(side)) {
        Traces own = traces(side, diffusion);
        values.add(side * size, 0, own.values());
        fluxes.add(side * size, 0, own.fluxes());
      } else if (operator.equation().diffusionMayJump()) {
        // Inside the box the faces carry the remainder, and only a jump leaves a flux there.
        Matrix excess = Pointwise.minus(diffusion, Pointwise.constant(source.wave().diffusion()));
        fluxes.add(side * size, 0, Pointwise.isZero(excess) ? null : traces(side, excess).fluxes());
      }
    }
    Traces known = boundary.onEdges(new Traces(values.orZeros(), fluxes.orZeros()));
    return new LeafRightHandSide(
        load(medium), walls.orNull(), boundary.incoming(known), boundary.outgoing(known));
  }

  /** The wave's values on a side, and its fluxes for some diffusion. */
  Traces traces(int side, Matrix diffusion) {
    int axis = side / 2;
    List<Quadrature> rules = rules(side, FINEST);
    Matrix field =
        source.wave().on(boundary.shape(), rules.stream().map(Quadrature::nodes).toList(), true);
    List<Quadrature> along = along(side, rules);
    Matrix flux =
        Pointwise.product(
            field.columnRange(axis + 1, axis + 2),
            atNodes(diffusion, along),
            boundary.shape().area(axis));
    return new Traces(
        projected(field.columnRange(0, 1), along),
        projected(flux.scaled(BrickBoundary.sign(side)), along));
  }

  /** Minus the operator applied to the wave, or null if the medium is that of the source. */
  private @Nullable Matrix load(BrickCoefficients medium) {
    Matrix excess =
        Pointwise.minus(
            Pointwise.times(medium.second().get(0), source.wave().squaredDecay()), medium.c());
    boolean drifts = !medium.first().stream().allMatch(Pointwise::isZero);
    if (!drifts && excess.maxAbs() <= 1e-14 * medium.c().maxAbs()) {
      return null;
    }
    List<Quadrature> rules = loadRules(drifts);
    Matrix field =
        source.wave().on(boundary.shape(), rules.stream().map(Quadrature::nodes).toList(), drifts);
    Matrix load = Pointwise.times(field.columnRange(0, 1), atNodes(excess, rules));
    for (int axis = 0; axis < 3 && drifts; axis++) {
      load =
          load.minus(
              Pointwise.times(
                  field.columnRange(axis + 1, axis + 2), atNodes(medium.first().get(axis), rules)));
    }
    return projected(load, rules);
  }

  /**
   * A grid that is constant for now gets the rule of one that drifts, since no rule may depend on
   * its samples.
   */
  private List<Quadrature> loadRules(boolean drifts) {
    Equation e = operator.equation();
    boolean gridded =
        Stream.of(e.diffusion(), e.c1(), e.c2(), e.first(2))
            .anyMatch(own -> own != null && !own.grids().isEmpty());
    return rules(-1, drifts || gridded ? FINEST_FOR_LOAD / 9 : FINEST_FOR_LOAD);
  }

  /**
   * The change of the load, for a wave that stays.
   *
   * @param factors the changes of what multiplies the wave, and if there are four, its derivative
   *     along each axis
   */
  Tangent loadTangent(BrickCoefficients medium, List<Tangent> factors) {
    int q = boundary.order();
    TangentBlocks all = new TangentBlocks(q * q * q, factors.size());
    IntStream.range(0, factors.size()).forEach(k -> all.add(0, k, factors.get(k)));
    List<Quadrature> rules = loadRules(!medium.first().stream().allMatch(Pointwise::isZero));
    return weighted(
        all.sum(),
        factors.size(),
        rules,
        () ->
            source
                .wave()
                .on(
                    boundary.shape(),
                    rules.stream().map(Quadrature::nodes).toList(),
                    factors.size() > 1));
  }

  /** The change of the fluxes of {@link #traces}, for a change of their diffusion. */
  Tangent fluxTangent(int side, Tangent diffusion) {
    if (diffusion.isZero()) {
      return diffusion;
    }
    int axis = side / 2;
    List<Quadrature> rules = rules(side, FINEST);
    return weighted(
            diffusion,
            1,
            along(side, rules),
            () ->
                source
                    .wave()
                    .on(boundary.shape(), rules.stream().map(Quadrature::nodes).toList(), true)
                    .columnRange(axis + 1, axis + 2))
        .times(boundary.shape().area(axis).scaled(BrickBoundary.sign(side)));
  }

  private static List<Quadrature> along(int side, List<Quadrature> rules) {
    return IntStream.range(0, 3).filter(own -> own != side / 2).mapToObj(rules::get).toList();
  }

  /**
   * Projects the sum of a tangent's columns times those of a field. A leaf may have many sources,
   * so their large fields are made when needed and not kept.
   */
  private Tangent weighted(
      Tangent change, int columns, List<Quadrature> rules, Supplier<Matrix> field) {
    List<Matrix> projection = projection(rules);
    List<Matrix> interpolation = interpolation(rules);
    Matrix ones = Matrix.of(columns, 1, (k, j) -> 1);
    return change.mapped(
        (int) Math.pow(boundary.order(), rules.size()),
        1,
        values ->
            Kronecker.apply(
                    projection,
                    Pointwise.times(field.get(), Kronecker.apply(interpolation, values)))
                .times(ones),
        c ->
            Kronecker.applyTransposed(
                interpolation,
                Pointwise.times(field.get(), Kronecker.applyTransposed(projection, c))));
  }

  /** For each axis of the leaf, or of one of its sides. */
  private List<Quadrature> rules(int side, double finest) {
    return rules(boundary.shape(), source.wave(), boundary.order(), side, finest);
  }

  /** The same on any leaf, to project a wave at any order. */
  static List<Quadrature> rules(
      BrickMap shape, SphericalWave wave, int order, int side, double finest) {
    double[] nearest = new double[3];
    double square = 0;
    for (int axis = 0; axis < 3; axis++) {
      AxisInterval span = shape.spans().get(axis);
      double place = wave.poles().get(0).position().get(axis);
      nearest[axis] =
          side >= 0 && axis == side / 2
              ? BrickBoundary.sign(side)
              : span.beyond() != 0
                  ? -span.beyond()
                  : Math.max(-1, Math.min(1, shape.reference(axis, place)));
      square += Math.pow(span.position(nearest[axis]).subtract(place).abs(), 2);
    }
    List<Quadrature> rules = new ArrayList<>();
    for (int axis = 0; axis < 3; axis++) {
      double distance = Math.sqrt(square) / shape.half(axis).abs(0);
      rules.add(
          side >= 0 && axis == side / 2
              ? new Quadrature(new double[] {nearest[axis]}, new double[] {1})
              : distance > (side >= 0 ? FAR : FAR / 2)
                  ? Gauss.rule(order)
                  : Quadrature.graded(nearest[axis], Math.max(distance, finest), order));
    }
    return rules;
  }

  private Matrix atNodes(Matrix values, List<Quadrature> rules) {
    return Pointwise.isConstant(values) ? values : Kronecker.apply(interpolation(rules), values);
  }

  private List<Matrix> interpolation(List<Quadrature> rules) {
    return rules.stream()
        .map(own -> ReferenceLeaf.of(boundary.order()).inner().at(own.nodes()))
        .toList();
  }

  private Matrix projected(Matrix values, List<Quadrature> rules) {
    return Kronecker.apply(projection(rules), values);
  }

  private List<Matrix> projection(List<Quadrature> rules) {
    return rules.stream().map(own -> own.projection(boundary.order())).toList();
  }
}
