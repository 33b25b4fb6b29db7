package hps.internal.discretization.space;

import hps.error.BadInputException;
import hps.internal.discretization.geometry.AxisInterval;
import hps.internal.discretization.geometry.Projection;
import hps.internal.discretization.load.LoadCase.PointSource;
import hps.internal.discretization.mesh.AxisGrid;
import hps.internal.discretization.space.SphericalWave.WavePole;
import hps.internal.input.formula.SamplePoints;
import hps.internal.input.model.BoundaryCondition;
import hps.internal.input.model.Domain;
import hps.internal.input.model.Equation;
import hps.internal.input.shape.PointList;
import hps.internal.numerics.dense.Pointwise;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.apache.commons.numbers.complex.Complex;

/**
 * The box of leaves that are too near a point source to resolve its field. On them the solution is
 * a {@link SphericalWave} plus a smooth remainder, and the solver computes the remainder.
 */
final class SourceBox {
  /** A leaf belongs if the source is within this many leaves of it along every axis. */
  private static final double REACH = 0.95;

  /**
   * The share of a leaf by which a source is moved off a face, where the medium may be ambiguous.
   */
  private static final double NUDGE = 1e-8;

  /**
   * One leaf of the box.
   *
   * @param inner the sides that have the same wave on both sides
   * @param site where the wave reads the medium
   */
  record NearSource(Brick leaf, SphericalWave wave, BitSet inner, SamplePoints site) {
    NearSource with(SphericalWave other) {
      return new NearSource(leaf, other, inner, site);
    }
  }

  private final SpaceDiscretization discretization;
  private final double[] position;
  private final BrickMap home;

  /** Along a periodic axis it may pass the lattice's ends. */
  private final BrickRange range;

  private final Complex strength;

  SourceBox(SpaceDiscretization discretization, PointSource shot) {
    this.discretization = discretization;
    strength = shot.strength();
    position = shot.position();
    Brick leaf = discretization.leafAt(position);
    home = discretization.shape(leaf);
    if (!discretization.operator().equation().c11().isConstant()) {
      System.arraycopy(inside(), 0, position, 0, 3);
    }
    range =
        new BrickRange(
            Brick.of(axis -> last(axis, leaf.index(axis), -1)),
            Brick.of(axis -> last(axis, leaf.index(axis), 1) + 1));
  }

  private double[] inside() {
    return IntStream.range(0, 3)
        .mapToDouble(
            axis ->
                home.spans()
                    .get(axis)
                    .parameters(
                        Math.max(
                            NUDGE - 1, Math.min(1 - NUDGE, home.reference(axis, position[axis]))))[
                    0])
        .toArray();
  }

  /** The farthest index that belongs, in one direction. */
  private int last(int axis, int first, int step) {
    AxisGrid grid = discretization.axes().get(axis);
    AxisInterval own = home.spans().get(axis);
    double distance = own.half() - step * (position[axis] - own.centre());
    int index = first;
    while (grid.isPeriodic() || (index + step >= 0 && index + step < grid.count())) {
      double width = 2 * grid.span(0, Math.floorMod(index + step, grid.count())).half();
      if (distance >= REACH * Math.max(home.size(), width)) {
        break;
      }
      distance += width;
      index += step;
    }
    return index;
  }

  /**
   * Refuses the box of a near problem if it subtracts another kind of wave or has other leaves,
   * since the two remainders are then far apart.
   */
  void requireLike(SourceBox near) {
    SphericalWave here = wave();
    SphericalWave there = near.wave();
    if (here.real() != there.real()) {
      throw new BadInputException(
          "a problem with point sources is real at only one of two near values");
    }
    if ((here.decay().abs() == 0) != (there.decay().abs() == 0)) {
      throw new BadInputException("c is 0 at a source at only one of two near values");
    }
    if (!range.equals(near.range) || !mirrors().equals(near.mirrors())) {
      throw new BadInputException("a source has other leaves or walls near it at two near values");
    }
  }

  /** Along a periodic axis one may be listed twice. */
  List<Brick> leaves() {
    return range.leaves().stream().map(this::wrapped).toList();
  }

  /** Those of its leaves that pass a test. The medium is read only if there are any. */
  List<NearSource> members(Predicate<Brick> wanted) {
    List<Brick> some = range.leaves().stream().filter(own -> wanted.test(wrapped(own))).toList();
    SphericalWave wave = some.isEmpty() ? null : wave();
    return some.stream().map(own -> member(own, wave)).toList();
  }

  private Brick wrapped(Brick leaf) {
    return Brick.of(
        axis -> Math.floorMod(leaf.index(axis), discretization.axes().get(axis).count()));
  }

  private NearSource member(Brick leaf, SphericalWave wave) {
    SphericalWave seen = wave;
    BitSet inner = new BitSet();
    for (int axis = 0; axis < 3; axis++) {
      int periods = Math.floorDiv(leaf.index(axis), discretization.axes().get(axis).count());
      if (periods != 0) {
        Complex factor = discretization.blochFactor(axis).pow(-periods);
        seen =
            seen.shifted(
                axis,
                -periods * discretization.operator().domain().range(axis).length(),
                discretization.isComplex() ? factor : Complex.ofCartesian(factor.real(), 0));
      }
      inner.set(2 * axis, leaf.index(axis) > range.from().index(axis));
      inner.set(2 * axis + 1, leaf.index(axis) + 1 < range.to().index(axis));
    }
    return new NearSource(wrapped(leaf), seen, inner, site());
  }

  private SamplePoints site() {
    double[] at = inside();
    return SamplePoints.of(PointList.of(3, axis -> new double[] {at[axis]}));
  }

  private SphericalWave wave() {
    Equation equation = discretization.operator().equation();
    SamplePoints site = site();
    Complex a = Pointwise.at(Projection.sample(equation.c11(), site), 0);
    Complex c = Pointwise.at(Projection.sample(equation.c(), site), 0);
    return new SphericalWave(
        a,
        SphericalWave.decay(c, a),
        poles(),
        strength,
        !discretization.isComplex(),
        home.size(),
        false);
  }

  /** The nearer wall of each axis, if that is within reach. */
  private List<Integer> mirrors() {
    List<Integer> sides = new ArrayList<>();
    for (int axis = 0; axis < 3; axis++) {
      Domain.AxisRange ends = discretization.operator().domain().range(axis);
      int side = 2 * axis + (position[axis] - ends.min() <= ends.max() - position[axis] ? 0 : 1);
      if (discretization.conditionOn(side).kind() == BoundaryCondition.Kind.ROBIN
          && Math.abs(placeOf(side) - position[axis]) < REACH * home.size()) {
        sides.add(side);
      }
    }
    return sides;
  }

  private double placeOf(int side) {
    Domain.AxisRange ends = discretization.operator().domain().range(side / 2);
    return side % 2 == 0 ? ends.min() : ends.max();
  }

  /** With an image in each of the mirrors, which keeps the remainder smooth up to it. */
  private List<WavePole> poles() {
    List<WavePole> poles =
        new ArrayList<>(List.of(new WavePole(Arrays.stream(position).boxed().toList(), 1)));
    for (int side : mirrors()) {
      for (WavePole pole : List.copyOf(poles)) {
        poles.add(
            pole.with(
                side / 2,
                2 * placeOf(side) - position[side / 2],
                discretization.conditionOn(side).b().isZero() ? -1 : 1));
      }
    }
    return poles;
  }
}
