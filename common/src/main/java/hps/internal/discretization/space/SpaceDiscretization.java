package hps.internal.discretization.space;

import hps.internal.discretization.geometry.Projection;
import hps.internal.discretization.leaf.DiscreteOperator;
import hps.internal.discretization.leaf.Discretization;
import hps.internal.discretization.leaf.MeanPin;
import hps.internal.discretization.leaf.PlaneFeature;
import hps.internal.discretization.mesh.AxisGrid;
import hps.internal.discretization.spectral.Gauss;
import hps.internal.elimination.contract.MapKind;
import hps.internal.elimination.contract.MapTraits;
import hps.internal.input.formula.AxisCrossings;
import hps.internal.input.formula.Formula;
import hps.internal.input.formula.SamplePoints;
import hps.internal.input.model.BoundaryCondition;
import hps.internal.input.model.Equation;
import hps.internal.input.model.Operator;
import hps.internal.input.model.OperatorIdentity;
import hps.internal.input.model.Rectangle;
import hps.internal.numerics.dense.Matrix;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.numbers.complex.Complex;
import org.jspecify.annotations.Nullable;

/**
 * An operator on a lattice in space: all that is needed to build any leaf.
 *
 * @param wavenumber a typical one; zero if the solution does not oscillate
 * @param diffusion the typical factor of the normal derivative in a flux
 */
public record SpaceDiscretization(
    Operator operator,
    List<AxisGrid> axes,
    int order,
    MapKind kind,
    double wavenumber,
    double diffusion,
    double compression,
    List<String> warnings)
    implements DiscreteOperator {
  /** With exact merges. */
  public SpaceDiscretization(
      Operator operator,
      List<AxisGrid> axes,
      int order,
      MapKind kind,
      double wavenumber,
      double diffusion,
      List<String> warnings) {
    this(operator, axes, order, kind, wavenumber, diffusion, 0, warnings);
  }

  @Override
  public SpaceDiscretization with(MapKind other) {
    return new SpaceDiscretization(
        operator, axes, order, other, wavenumber, diffusion, compression, warnings);
  }

  @Override
  public SpaceDiscretization with(Operator other) {
    return new SpaceDiscretization(
        other, axes, order, kind, wavenumber, diffusion, compression, warnings);
  }

  @Override
  public SpaceDiscretization withOrder(int other) {
    return new SpaceDiscretization(
        operator, axes, other, kind, wavenumber, diffusion, compression, warnings);
  }

  @Override
  public SpaceDiscretization withCompression(double tolerance) {
    return new SpaceDiscretization(
        operator, axes, order, kind, wavenumber, diffusion, tolerance, warnings);
  }

  @Override
  public BrickLeaves partitioned(int depth) {
    return new BrickLeaves(this, depth);
  }

  @Override
  public Discretization inPlane(PlaneFeature wanted) {
    throw wanted.refusal(operator);
  }

  @Override
  public Rectangle extent() {
    return operator.domain().bounds();
  }

  /** An operator that constants solve has no absorbing layer. */
  @Override
  public @Nullable Brick pinnedLeaf() {
    return OperatorIdentity.annihilatesConstants(operator) ? new Brick(0, 0, 0) : null;
  }

  /** Null unless this is the leaf that has it. */
  public @Nullable MeanPin pin(Brick leaf) {
    if (!leaf.equals(pinnedLeaf())) {
      return null;
    }
    BrickMap shape = shape(leaf);
    Matrix c11 = Projection.sample(operator.equation().c11(), siteOfPin(shape));
    return new MeanPin(
        Gauss.weights(order, 3).scaled(shape.area(0).abs(0) * shape.half(0).abs(0)).transposed(),
        c11.scaled(shape.size()),
        order,
        3);
  }

  /** Where the pin reads the medium. */
  static SamplePoints siteOfPin(BrickMap shape) {
    return shape.medium(BrickMap.grid(new double[] {0.137}));
  }

  /** Whether any side has an absorbing layer. */
  public boolean hasLayers() {
    return axes.stream().anyMatch(axis -> axis.count() > axis.inside());
  }

  BrickRange everywhere() {
    return new BrickRange(new Brick(0, 0, 0), Brick.of(axis -> axes.get(axis).count()));
  }

  @Override
  public long leafCount() {
    return everywhere().size();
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

  /** Of the second-order terms, which must then also be those of the flux. */
  private boolean isConstantOnEachLeaf(Equation e) {
    Formula a = e.c11();
    return a.isConstant()
        || (e.diffusion() != null
            && operator.mesh().fit()
            && a.grids().isEmpty()
            && !a.callsJava()
            && IntStream.range(0, 3).allMatch(axis -> a.derivative(axis).isZero())
            && a.interfaces().stream().allMatch(state -> AxisCrossings.axisOf(state) >= 0));
  }

  boolean hasComplexCoefficients() {
    return operator.equation().coefficients().stream().anyMatch(Formula::isComplex);
  }

  @Override
  public boolean isComplex() {
    return hasComplexCoefficients() || operator.hasComplexConditions();
  }

  @Override
  public MapTraits maps() {
    Equation e = operator.equation();
    boolean symmetric =
        kind == MapKind.DTN
            && isIsotropic()
            && isConstantOnEachLeaf(e)
            && IntStream.range(0, 3).allMatch(axis -> e.first(axis).isZero())
            && !operator.hasBlochPhase();
    return new MapTraits(
        order * order,
        kind,
        symmetric,
        isComplex() || kind == MapKind.ITI,
        isCompressed() ? compression : 0,
        MapTraits.SURFACES);
  }
}
