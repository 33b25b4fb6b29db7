package hps.internal.discretization.space;

import hps.internal.discretization.leaf.DenseInterior;
import hps.internal.discretization.leaf.LeafSides;
import hps.internal.discretization.leaf.MeanPin;
import hps.internal.discretization.leaf.PartitionedLeaves;
import hps.internal.discretization.leaf.SeparableInterior;
import hps.internal.discretization.leaf.SolutionBasis;
import hps.internal.discretization.space.Brick.BrickFace;
import hps.internal.elimination.contract.FaceId;
import hps.internal.elimination.contract.LeafCodec;
import hps.internal.elimination.contract.LeafId;
import hps.internal.input.model.Operator;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.Pointwise;
import java.nio.DoubleBuffer;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The leaves of a lattice in space, as the elimination takes them, in 2^depth subtrees. */
public record BrickLeaves(SpaceDiscretization discretization, int depth)
    implements PartitionedLeaves {
  /** The same list, of leaves that came from such a lattice. */
  @SuppressWarnings("unchecked")
  static List<Brick> bricks(List<? extends LeafId> leaves) {
    return (List<Brick>) leaves;
  }

  @Override
  public BrickLeaves with(Operator other) {
    return new BrickLeaves(discretization.with(other), depth);
  }

  @Override
  public int subtreeOf(LeafId leaf) {
    BrickRange range = discretization.everywhere();
    int index = 0;
    for (int level = 0; level < depth; level++) {
      int half = range.half(0).contains((Brick) leaf) ? 0 : 1;
      range = range.half(half);
      index = 2 * index + half;
    }
    return index;
  }

  @Override
  public List<Brick> inDomain(int subtree) {
    return inSubtree(subtree).stream()
        .filter(leaf -> discretization.shape(leaf).isInDomain())
        .toList();
  }

  @Override
  public boolean isDividedAs(PartitionedLeaves other) {
    return other instanceof BrickLeaves same && same.depth == depth;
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

  @Override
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
    MeanPin pin = discretization.pin((Brick) leaf);
    Object likeness =
        pin == null && pde.all().stream().allMatch(Pointwise::isConstant)
            ? Stream.concat(pde.all().stream(), boundary.description().stream())
                .map(numbers -> DoubleBuffer.wrap(numbers.data()))
                .toList()
            : null;
    return new LeafRecipe(
        likeness,
        () ->
            SolutionBasis.of(
                    boundary,
                    pin == null ? separable(pde) : null,
                    boundary::fluxes,
                    robin -> dense(pde, pin, boundary, robin))
                .folded(boundary, maps().symmetric()));
  }

  /** Null if the leaf needs an LU factorization. */
  static @Nullable SeparableInterior separable(BrickCoefficients pde) {
    return pde.isSeparableButForC()
        ? SeparableInterior.of(pde.order(), pde.second(), pde.c())
        : null;
  }

  private static SolutionBasis dense(
      BrickCoefficients pde, @Nullable MeanPin pin, BrickBoundary boundary, double robin) {
    DenseInterior interior = BrickCollocation.factor(pde, pin, robin);
    Matrix response = interior.response();
    return new SolutionBasis(
        interior,
        robin,
        boundary.traces(boundary.cube().nodal(response, Matrix.identity(response.cols()), robin)),
        response.maxAbs());
  }

  @Override
  public LeafCodec codec() {
    return new BrickCodec();
  }
}
