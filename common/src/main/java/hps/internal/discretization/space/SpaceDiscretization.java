package hps.internal.discretization.space;

import hps.internal.discretization.mesh.AxisGrid;
import hps.internal.elimination.contract.MapKind;
import hps.internal.elimination.contract.MapTraits;
import hps.internal.input.formula.Formula;
import hps.internal.input.model.BoundaryCondition;
import hps.internal.input.model.Equation;
import hps.internal.input.model.Operator;
import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.numbers.complex.Complex;

/**
 * An operator on a lattice in space: all that is needed to build any leaf.
 *
 * @param wavenumber a typical one; zero if the solution does not oscillate
 * @param diffusion the typical factor of the normal derivative in a flux
 * @param warnings about the interfaces that the lattice does not follow
 */
public record SpaceDiscretization(
    Operator operator,
    List<AxisGrid> axes,
    int order,
    MapKind kind,
    double wavenumber,
    double diffusion,
    List<String> warnings)
    implements Serializable {
  public SpaceDiscretization with(MapKind other) {
    return new SpaceDiscretization(operator, axes, order, other, wavenumber, diffusion, warnings);
  }

  public SpaceDiscretization withOrder(int other) {
    return new SpaceDiscretization(operator, axes, other, kind, wavenumber, diffusion, warnings);
  }

  BrickRange everywhere() {
    return new BrickRange(new Brick(0, 0, 0), Brick.of(axis -> axes.get(axis).count()));
  }

  public long leafCount() {
    return everywhere().size();
  }

  public long unknowns() {
    return leafCount() * order * order * order;
  }

  BrickMap shape(Brick leaf) {
    return new BrickMap(
        IntStream.range(0, 3).mapToObj(axis -> axes.get(axis).span(0, leaf.index(axis))).toList());
  }

  /** The leaf of the domain that is nearest to a point. */
  Brick leafAt(double[] point) {
    return Brick.of(axis -> axes.get(axis).cellAt(point[axis]));
  }

  /** Whether a side of a leaf lies at an end of the lattice. */
  boolean isOutermost(Brick leaf, int side) {
    return leaf.index(side / 2) == side % 2 * (axes.get(side / 2).count() - 1);
  }

  /** Whether another leaf lies across it. */
  boolean isOpen(Brick leaf, int side) {
    return !isOutermost(leaf, side) || axes.get(side / 2).isPeriodic();
  }

  /** The factor by which the field grows over one period along an axis. */
  Complex blochFactor(int axis) {
    return conditionOn(2 * axis).a().constantValue();
  }

  /** The first one of a side of the domain. */
  BoundaryCondition conditionOn(int side) {
    return operator.conditions().stream()
        .filter(own -> own.boundary() == side)
        .findFirst()
        .orElseThrow();
  }

  /** Whether the second derivatives form a multiple of the Laplacian. */
  boolean isIsotropic() {
    Equation e = operator.equation();
    return IntStream.range(0, 3)
        .allMatch(
            axis ->
                e.second(axis, axis).sameAs(e.c11()) && e.second(axis, (axis + 1) % 3).isZero());
  }

  boolean hasComplexCoefficients() {
    return operator.equation().coefficients().stream().anyMatch(Formula::isComplex);
  }

  /** Whether real data can have a solution that is not real. */
  public boolean isComplex() {
    return hasComplexCoefficients() || operator.hasComplexConditions();
  }

  public MapTraits maps() {
    Equation e = operator.equation();
    boolean symmetric =
        kind == MapKind.DTN
            && isIsotropic()
            && e.c11().isConstant()
            && IntStream.range(0, 3).allMatch(axis -> e.first(axis).isZero())
            && !operator.hasBlochPhase();
    return new MapTraits(order * order, kind, symmetric, isComplex() || kind == MapKind.ITI, 0, 0);
  }
}
