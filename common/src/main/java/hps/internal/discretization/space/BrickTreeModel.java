package hps.internal.discretization.space;

import hps.internal.elimination.contract.BoxModel;
import hps.internal.elimination.contract.BoxModel.StepCost;
import hps.internal.elimination.contract.MapKind;
import hps.internal.elimination.contract.MapTraits;
import hps.internal.elimination.contract.TreeModel;
import hps.internal.input.formula.Formula;
import hps.internal.numerics.dense.Matrix;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The model of the tree on a lattice in space. Boxes of one size that touch the same ends of it are
 * walked once.
 */
public final class BrickTreeModel implements TreeModel {
  /** The flops of a separable leaf's series, over q^7, and the rate at which a leaf is built. */
  private static final double SEPARABLE_FLOPS = 60;

  private static final double FLOPS_PER_SECOND = 20e9;

  /** The medium is looked at on so many leaves along a diagonal. */
  private static final int SAMPLES = 5;

  private final SpaceDiscretization discretization;
  private final MergeModel merges;
  private final BrickRange whole;
  private final boolean alike;
  private final boolean dense;
  private final Map<List<Integer>, BoxModel> known = new HashMap<>();

  /**
   * The models of the levels that have been asked for, as subtrees and as the merges above those.
   */
  private final List<List<BoxModel>> asSubtrees = new ArrayList<>();

  private final List<List<BoxModel>> asMerges = new ArrayList<>();
  private List<BrickRange> lowest;

  public BrickTreeModel(SpaceDiscretization discretization, MergeModel merges) {
    this.discretization = discretization;
    this.merges = merges;
    whole = discretization.everywhere();
    lowest = List.of(whole);
    alike =
        discretization.operator().equation().coefficients().stream().allMatch(Formula::isConstant);
    dense = IntStream.range(0, SAMPLES).filter(this::needsLu).count() > SAMPLES / 2;
  }

  private boolean needsLu(int sample) {
    BrickMap shape =
        discretization.shape(
            Brick.of(axis -> (2 * sample + 1) * whole.length(axis) / (2 * SAMPLES)));
    return BrickLeaves.separable(
            BrickCoefficients.on(discretization.operator(), shape, discretization.order())
                .onReference(shape))
        == null;
  }

  @Override
  public MapTraits maps() {
    return discretization.maps();
  }

  @Override
  public long leaves() {
    return discretization.leafCount();
  }

  @Override
  public long unknowns() {
    return discretization.unknowns();
  }

  @Override
  public double solutionBytes() {
    return (discretization.isComplex() ? 16 : 8) * Math.pow(discretization.order() + 2, 3);
  }

  @Override
  public boolean hasRootMap() {
    return false;
  }

  @Override
  public List<List<BoxModel>> levels(int depth) {
    while (asSubtrees.size() <= depth) {
      lowest =
          asSubtrees.isEmpty()
              ? lowest
              : lowest.stream().flatMap(own -> Stream.of(own.half(0), own.half(1))).toList();
      asSubtrees.add(lowest.stream().map(this::box).toList());
      asMerges.add(asMerges(asSubtrees.get(asSubtrees.size() - 1)));
    }
    return IntStream.rangeClosed(0, depth)
        .mapToObj(level -> (level < depth ? asMerges : asSubtrees).get(level))
        .toList();
  }

  /** Above the subtrees, even a single leaf is merged with an empty half. */
  private List<BoxModel> asMerges(List<BoxModel> boxes) {
    Map<BoxModel, BoxModel> once = new HashMap<>();
    return boxes.stream()
        .map(
            box ->
                box.leaves > 1
                    ? box
                    : once.computeIfAbsent(box, own -> merges.merged(own, BoxModel.EMPTY, 0, 0)))
        .toList();
  }

  private BoxModel box(BrickRange range) {
    if (range.size() == 0) {
      return BoxModel.EMPTY;
    }
    List<Integer> key =
        IntStream.range(0, 3)
            .mapToObj(
                axis ->
                    4 * range.length(axis)
                        + (range.from().index(axis) == 0 ? 1 : 0)
                        + (range.to().index(axis) == whole.length(axis) ? 2 : 0))
            .toList();
    BoxModel box = known.get(key);
    if (box == null) {
      box = range.size() == 1 ? leaf(range.from()) : merged(range);
      known.put(key, box);
    }
    return box;
  }

  private BoxModel merged(BrickRange range) {
    int axis = range.cutAxis();
    boolean wraps =
        discretization.axes().get(axis).isPeriodic() && range.length(axis) == whole.length(axis);
    return merges.merged(
        box(range.half(0)),
        box(range.half(1)),
        axis,
        (int) (range.size() / range.length(axis)) * (wraps ? 2 : 1));
  }

  private BoxModel leaf(Brick leaf) {
    BrickBoundary boundary = new BrickBoundary(discretization, leaf);
    boolean complexInside =
        discretization.hasComplexCoefficients() || !boundary.shape().isInDomain();
    boolean complex =
        complexInside
            || discretization.kind() == MapKind.ITI
            || boundary.description().stream().anyMatch(Matrix::complex);
    double q = discretization.order();
    double nodes = q * q * q;
    double sides = Brick.SIDES * q * q;
    double entry = complexInside ? 16 : 8;
    double mapEntry = complex ? 16 : 8;
    double folding = boundary.isDirichlet() ? 0 : sides * sides;
    double bytes = entry * nodes * (dense ? nodes + sides : alike ? 0 : 2) + mapEntry * folding;
    double flops =
        (complexInside ? 4 : 1)
                * (dense
                    ? 2 * nodes * nodes * (nodes / 3 + sides)
                    : (alike ? 0.2 : 1) * SEPARABLE_FLOPS * Math.pow(q, 7))
            + (complex ? 4 : 1) * 5 * sides * folding;
    double working = bytes + 4 * entry * nodes * sides;
    var own =
        new StepCost(
            bytes,
            mapEntry * Math.pow(boundary.openRows(), 2),
            bytes + working,
            working,
            flops,
            flops / FLOPS_PER_SECOND,
            dense && !alike);
    return new BoxModel(1, boundary.openSides().length, 0, complex, alike, List.of(), own);
  }
}
