package hps.internal.discretization.space;

import hps.internal.discretization.geometry.Projection;
import hps.internal.discretization.leaf.BoundaryRows;
import hps.internal.discretization.leaf.FactoredLeaf;
import hps.internal.discretization.leaf.LeafBoundary.Traces;
import hps.internal.discretization.leaf.LeafDiffusion;
import hps.internal.discretization.leaf.LeafFactors;
import hps.internal.discretization.leaf.LeafSides;
import hps.internal.discretization.mesh.SideNeighbours;
import hps.internal.discretization.spectral.Gauss;
import hps.internal.discretization.spectral.Kronecker;
import hps.internal.discretization.spectral.ReferenceLeaf;
import hps.internal.discretization.tangent.ModelChange;
import hps.internal.discretization.tangent.Tangent;
import hps.internal.elimination.contract.MapKind;
import hps.internal.input.formula.Formula;
import hps.internal.input.formula.SamplePoints;
import hps.internal.input.model.Equation;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.MatrixBlocks;
import hps.internal.numerics.dense.Pointwise;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The six sides of a leaf in space. A flux is per unit of the face's reference coordinates. */
final class BrickBoundary implements LeafSides {
  private static final double INSIDE = 1 - 1e-9;

  private final SpaceDiscretization discretization;
  private final Brick leaf;
  private final BrickMap shape;
  private final ReferenceCube cube;
  private final int[] open;
  private final List<Matrix> diffusion;
  private final @Nullable BoundaryRows[] walls = new BoundaryRows[Brick.SIDES];

  BrickBoundary(SpaceDiscretization discretization, Brick leaf) {
    this.discretization = discretization;
    this.leaf = leaf;
    shape = discretization.shape(leaf);
    int q = discretization.order();
    cube = new ReferenceCube(q);
    open =
        IntStream.range(0, Brick.SIDES).filter(side -> discretization.isOpen(leaf, side)).toArray();
    Formula a = discretization.operator().equation().diffusion();
    Matrix samples =
        a == null
            ? Pointwise.ONE
            : BrickCoefficients.diffusion(discretization.operator(), shape, q);
    LeafDiffusion own = LeafDiffusion.ofSamples(samples, q);
    diffusion =
        IntStream.range(0, Brick.SIDES)
            .mapToObj(
                side ->
                    Pointwise.isConstant(samples)
                        ? samples
                        : own.values(cube.extrapolated(own.exponent(), side)))
            .toList();
    for (int side = 0; side < Brick.SIDES; side++) {
      if (!discretization.isOpen(leaf, side)) {
        Matrix area = shape.area(side / 2);
        walls[side] =
            new BoundaryRows(
                discretization.operator(),
                isLayerEnd(side) ? SideNeighbours.LAYER_END : side,
                sites(side, 1).withNormal(side / 2, sign(side)),
                area,
                Pointwise.times(area, Pointwise.reciprocal(shape.half(side / 2))).scaled(q),
                diffusion.get(side));
      }
    }
  }

  static int sign(int side) {
    return 2 * (side % 2) - 1;
  }

  private SamplePoints sites(int side, double depth) {
    return shape.medium(BrickMap.grid(Gauss.rule(order()).nodes(), side / 2, sign(side) * depth));
  }

  Brick leaf() {
    return leaf;
  }

  BrickMap shape() {
    return shape;
  }

  ReferenceCube cube() {
    return cube;
  }

  int order() {
    return cube.order();
  }

  /** The sides that are open faces, in the order of those. */
  int[] openSides() {
    return open;
  }

  @Nullable BoundaryRows wall(int side) {
    return walls[side];
  }

  /** Whether a side is the far one of an absorbing layer. */
  boolean isLayerEnd(int side) {
    return shape.spans().get(side / 2).beyond() == sign(side);
  }

  /** The factor of the normal derivative in the flux. */
  Matrix diffusion(int side) {
    return diffusion.get(side);
  }

  /** The leaf's field over the face's, which is not 1 on the max side of a Bloch problem. */
  Matrix phase(int side) {
    return side % 2 == 1 && discretization.isOutermost(leaf, side)
        ? Pointwise.constant(discretization.blochFactor(side / 2))
        : Pointwise.ONE;
  }

  @Override
  public MapKind kind() {
    return discretization.kind();
  }

  @Override
  public int openRows() {
    return open.length * cube.faceSize();
  }

  @Override
  public boolean isDirichlet() {
    return kind() == MapKind.DTN
        && Arrays.stream(walls).allMatch(wall -> wall == null || wall.isDirichlet());
  }

  @Override
  public boolean isPlain() {
    return IntStream.range(0, Brick.SIDES)
        .noneMatch(side -> discretization.isOutermost(leaf, side));
  }

  @Override
  public Traces traces(Matrix nodal) {
    Matrix slope = ReferenceLeaf.of(order()).full().derivative();
    return new Traces(
        ReferenceCube.stacked(side -> cube.atEnd(Matrix.identity(order() + 2), side, nodal)),
        fluxes(
            ReferenceCube.stacked(
                side ->
                    cube.atEnd(slope, side, nodal).plus(turned(nodal, side)).scaled(sign(side)))));
  }

  /**
   * With mixed terms the flux is the conormal one, whose slopes along the side come from inside the
   * leaf, plus what turns it back to the normal, whose slopes come from the side and so are equal
   * in both leaves.
   */
  private @Nullable Matrix turned(Matrix nodal, int side) {
    Matrix sum = null;
    for (int along : turningAxes(side)) {
      sum =
          Matrix.sum(
              sum, Pointwise.times(cube.slopeMismatch(nodal, side, along), turning(side, along)));
    }
    return sum;
  }

  /** The axes along a side that a mixed term couples with its normal. */
  private List<Integer> turningAxes(int side) {
    int axis = side / 2;
    return Stream.of((axis + 1) % 3, (axis + 2) % 3)
        .filter(along -> !discretization.operator().equation().second(axis, along).isZero())
        .toList();
  }

  private Matrix turning(int side, int along) {
    return Pointwise.times(
        Projection.sample(
            discretization.operator().equation().second(side / 2, along), sites(side, INSIDE)),
        turningPerMixedTerm(side, along));
  }

  private Matrix turningPerMixedTerm(int side, int along) {
    int axis = side / 2;
    return Pointwise.product(
        Pointwise.reciprocal(
            Projection.sample(
                discretization.operator().equation().second(axis, axis), sites(side, INSIDE))),
        shape.half(axis),
        Pointwise.reciprocal(shape.half(along)));
  }

  /** The change of a side's fluxes through {@link #turned}, for nodal columns that stay. */
  Tangent turnedTangent(ModelChange model, Matrix nodal, int side) {
    Equation equation = discretization.operator().equation();
    Formula normal = equation.second(side / 2, side / 2);
    Tangent sum = Tangent.ZERO;
    for (int along : turningAxes(side)) {
      SamplePoints sites = sites(side, INSIDE);
      Tangent factor =
          model
              .of(equation.second(side / 2, along), sites)
              .times(turningPerMixedTerm(side, along))
              .minus(
                  model
                      .of(normal, sites)
                      .times(
                          Pointwise.times(
                              turning(side, along),
                              Pointwise.reciprocal(Projection.sample(normal, sites)))));
      sum =
          sum.plus(
              factor
                  .times(cube.onSide(ofOutward(), side).scaled(sign(side)))
                  .times(() -> cube.slopeMismatch(nodal, side, along)));
    }
    return sum;
  }

  /** The transpose of {@link #traces}. */
  Matrix tracesTransposed(Traces sides) {
    Matrix slope = ReferenceLeaf.of(order()).full().derivative();
    Matrix outward = fluxes(sides.fluxes());
    Matrix nodal = null;
    for (int side = 0; side < Brick.SIDES; side++) {
      Matrix across = cube.onSide(outward, side).scaled(sign(side));
      nodal =
          Kronecker.applyTransposed(
                  cube.toEnd(Matrix.identity(order() + 2), side), cube.onSide(sides.values(), side))
              .accumulate(Kronecker.applyTransposed(cube.toEnd(slope, side), across))
              .accumulate(nodal);
      for (int along : turningAxes(side)) {
        Matrix turned = Pointwise.times(across, turning(side, along));
        nodal =
            nodal.accumulate(
                cube.slopeMismatch(side, along, lines -> Kronecker.applyTransposed(lines, turned)));
      }
    }
    return nodal;
  }

  /** The fluxes that outward reference derivatives give. */
  Matrix fluxes(Matrix outwardDerivatives) {
    return Pointwise.times(outwardDerivatives, ofOutward());
  }

  private Matrix ofOutward() {
    return ReferenceCube.stacked(
        side ->
            Pointwise.expanded(
                Pointwise.product(
                    diffusion.get(side),
                    shape.area(side / 2),
                    Pointwise.reciprocal(shape.half(side / 2))),
                cube.faceSize()));
  }

  @Override
  public Traces onEdges(Traces sides) {
    return isPlain() ? sides : new Traces(onFaces(sides.values()), onFaces(sides.fluxes()));
  }

  private Matrix onFaces(Matrix sides) {
    return Pointwise.times(
        MatrixBlocks.gatherRows(sides, cube.faceSize(), open), Pointwise.reciprocal(phases()));
  }

  /** As a face column. */
  Matrix phases() {
    return byFace(this::phase);
  }

  /** A face column, from a constant for each open side. */
  private Matrix byFace(IntFunction<Matrix> constant) {
    return Arrays.stream(open)
        .mapToObj(side -> Pointwise.expanded(constant.apply(side), cube.faceSize()))
        .reduce(Matrix.zeros(0, 1, false), Matrix::stack);
  }

  @Override
  public Matrix onSides(Matrix faces) {
    if (isPlain()) {
      return faces;
    }
    Matrix own = Pointwise.times(faces, phases());
    Matrix sides = Matrix.zeros(Brick.SIDES * cube.faceSize(), faces.cols(), own.complex());
    MatrixBlocks.putRows(own, 0, cube.faceSize(), open, sides);
    return sides;
  }

  @Override
  public Matrix onWalls(Traces sides) {
    return ReferenceCube.stacked(
        side ->
            walls[side] == null
                ? Matrix.zeros(cube.faceSize(), sides.values().cols(), false)
                : walls[side].apply(
                    cube.onSide(sides.values(), side), cube.onSide(sides.fluxes(), side)));
  }

  @Override
  public Matrix faceWeights() {
    return Gauss.weights(order(), 2);
  }

  /** It depends on the face alone, so both leaves agree. */
  @Override
  public Matrix impedances() {
    return byFace(
        side -> {
          double half = Math.sqrt(shape.area(side / 2).abs(0));
          return Matrix.column(
              discretization.diffusion() * half * Math.max(1, discretization.wavenumber() * half));
        });
  }

  @Override
  public FactoredLeaf with(LeafFactors factors) {
    return new BrickSolver(this, factors);
  }

  /** Numbers that are equal for two boundaries only if those act alike. */
  List<Matrix> description() {
    List<Matrix> description =
        new ArrayList<>(
            List.of(
                ofOutward(),
                phases(),
                impedances(),
                Matrix.column(Arrays.stream(open).asDoubleStream().toArray())));
    Arrays.stream(walls).filter(Objects::nonNull).forEach(wall -> description.addAll(wall.rows()));
    return description;
  }

  private record BrickSolver(BrickBoundary boundary, LeafFactors factors) implements FactoredLeaf {
    @Override
    public Matrix nodal(@Nullable Matrix load, Matrix sides, double tolerance) {
      return boundary.cube.nodal(
          factors.interior().solve(load, sides, tolerance), sides, factors.robin());
    }
  }
}
