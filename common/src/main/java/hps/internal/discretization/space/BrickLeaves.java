package hps.internal.discretization.space;

import hps.internal.discretization.leaf.DenseInterior;
import hps.internal.discretization.leaf.LeafSides;
import hps.internal.discretization.leaf.SeparableInterior;
import hps.internal.discretization.leaf.SolutionBasis;
import hps.internal.discretization.space.Brick.BrickFace;
import hps.internal.elimination.contract.FaceId;
import hps.internal.elimination.contract.LeafCodec;
import hps.internal.elimination.contract.LeafId;
import hps.internal.elimination.contract.LeafSet;
import hps.internal.elimination.contract.MapTraits;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.Pointwise;
import java.nio.DoubleBuffer;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The leaves of a lattice in space, as the elimination takes them, in 2^depth subtrees. */
public record BrickLeaves(SpaceDiscretization discretization, int depth) implements LeafSet {
  /** The same list, of leaves that came from such a lattice. */
  @SuppressWarnings("unchecked")
  static List<Brick> bricks(List<? extends LeafId> leaves) {
    return (List<Brick>) leaves;
  }

  @Override
  public MapTraits maps() {
    return discretization.maps();
  }

  @Override
  public List<Brick> inSubtree(int index) {
    return discretization.everywhere().part(depth, index).leaves();
  }

  @Override
  public int split(List<LeafId> leaves) {
    BrickRange lower = BrickRange.around(bricks(leaves)).half(0);
    leaves.sort(Comparator.comparing(leaf -> !lower.contains((Brick) leaf)));
    return (int) lower.size();
  }

  @Override
  public List<FaceId> faces(LeafId id) {
    Brick leaf = (Brick) id;
    return IntStream.range(0, Brick.SIDES)
        .filter(side -> discretization.isOpen(leaf, side))
        .<FaceId>mapToObj(
            side -> {
              int axis = side / 2;
              return new BrickFace(
                  leaf.with(
                      axis,
                      (leaf.index(axis) + side % 2) % discretization.axes().get(axis).count()),
                  axis);
            })
        .toList();
  }

  public LeafSides sides(LeafId leaf) {
    return new BrickBoundary(discretization, (Brick) leaf);
  }

  @Override
  public LeafRecipe recipe(LeafId leaf) {
    BrickMap shape = discretization.shape((Brick) leaf);
    BrickCoefficients pde =
        BrickCoefficients.on(discretization.operator(), shape, discretization.order())
            .onReference(shape);
    BrickBoundary boundary = new BrickBoundary(discretization, (Brick) leaf);
    Object likeness =
        pde.all().stream().allMatch(Pointwise::isConstant)
            ? Stream.concat(pde.all().stream(), boundary.description().stream())
                .map(numbers -> DoubleBuffer.wrap(numbers.data()))
                .toList()
            : null;
    return new LeafRecipe(
        likeness,
        () ->
            SolutionBasis.of(
                    boundary,
                    separable(pde),
                    boundary::fluxes,
                    robin -> dense(pde, boundary, robin))
                .folded(boundary, maps().symmetric()));
  }

  /** Null if the leaf needs an LU factorization. */
  static @Nullable SeparableInterior separable(BrickCoefficients pde) {
    return pde.isSeparableButForC()
        ? SeparableInterior.of(pde.order(), pde.second(), pde.c())
        : null;
  }

  private static SolutionBasis dense(BrickCoefficients pde, BrickBoundary boundary, double robin) {
    DenseInterior interior = BrickCollocation.factor(pde, robin);
    Matrix response = interior.response();
    return new SolutionBasis(
        interior,
        robin,
        boundary.traces(boundary.cube().nodal(response, Matrix.identity(response.cols()), robin)),
        response.maxAbs());
  }

  @Override
  public LeafCodec codec() {
    throw new UnsupportedOperationException("a store holds operators in the plane only");
  }
}
