package hps.internal.discretization.geometry;

import hps.internal.discretization.spectral.Gauss;
import hps.internal.discretization.spectral.Kronecker;
import hps.internal.discretization.spectral.Quadrature;
import hps.internal.discretization.tangent.ModelChange;
import hps.internal.discretization.tangent.Tangent;
import hps.internal.input.formula.Formula;
import hps.internal.input.formula.SamplePoints;
import hps.internal.input.formula.SampleValues;
import hps.internal.input.formula.SampledGrid;
import hps.internal.input.formula.Variable;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.Pointwise;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * Puts a formula on a leaf's Gauss nodes. A smooth one is sampled. A gridded or discontinuous one
 * is projected in L2, because the aliasing of samples would not fall as the mesh is refined.
 */
public final class Projection {
  private static final int JUMP_SAMPLES = 64;
  private static final int JUMP_ROUNDS = 6;

  private static final int MOST_PIECES = 400;
  private static final int MOST_PIECES_IN_SPACE = 128;

  /** With more points than this, a leaf in space takes two to a cell of a grid, not four. */
  private static final double MANY_POINTS = 1 << 21;

  /** A leaf of any dimension, as the quadrature sees it. */
  public interface LeafRegion {
    List<AxisInterval> spans();

    /** Where the medium is read, for a tensor grid of reference coordinates. */
    SamplePoints medium(List<double[]> grid);

    /** Whether its reference axes run along x, y and z. */
    default boolean isBox() {
      return true;
    }

    default double halfLength(int axis) {
      return spans().get(axis).half();
    }
  }

  private record PlaneRegion(ElementMap shape) implements LeafRegion {
    @Override
    public List<AxisInterval> spans() {
      return List.of(shape.span(0), shape.span(1));
    }

    @Override
    public SamplePoints medium(List<double[]> grid) {
      return shape.medium(grid.get(0), grid.get(1));
    }

    @Override
    public boolean isBox() {
      return shape.chart().isBox();
    }

    @Override
    public double halfLength(int axis) {
      return shape.halfLength(axis);
    }
  }

  private Projection() {}

  /** The values at some sites as a column, or as a constant if the formula is one. */
  public static Matrix sample(Formula formula, SamplePoints sites) {
    if (formula.isConstant()) {
      return Pointwise.constant(formula.constantValue());
    }
    SampleValues values = formula.at(sites);
    return Matrix.fromParts(sites.size(), 1, values.re(), values.im());
  }

  /** The q^2 values, or a constant if the formula is constant on this leaf. */
  public static Matrix onLeaf(Formula formula, ElementMap shape, int order) {
    return onLeaf(formula, shape, order, values -> values);
  }

  /** The same for a function of the formula's values. */
  public static Matrix onLeaf(
      Formula formula, ElementMap shape, int order, UnaryOperator<Matrix> function) {

    Formula branch = formula.on(shape.branch());
    if (branch.isConstant()) {
      return function.apply(Pointwise.constant(branch.constantValue()));
    }
    if (!branch.isRough()) {
      double[] nodes = Gauss.rule(order).nodes();
      return Pointwise.simplified(function.apply(sample(formula, shape.medium(nodes, nodes))));
    }
    LeafRegion leaf = new PlaneRegion(shape);
    return project(formula, leaf, rules(branch, leaf, branch.mayJump(), order), order, function);
  }

  /** The q^3 values on a leaf in space, or a constant if the formula is constant there. */
  public static Matrix onBrick(Formula formula, LeafRegion brick, int order) {
    return onBrick(formula, brick, order, values -> values);
  }

  /** The same for a function of the formula's values. */
  public static Matrix onBrick(
      Formula formula, LeafRegion brick, int order, UnaryOperator<Matrix> function) {
    boolean cut = formula.isRough() && isCut(formula, brick, order);
    if (!cut && formula.grids().isEmpty()) {
      return Pointwise.simplified(
          function.apply(
              sample(formula, brick.medium(Collections.nCopies(3, Gauss.rule(order).nodes())))));
    }
    return project(
        formula, brick, rules(formula, brick, cut && formula.mayJump(), order), order, function);
  }

  /** Whether an interface passes through the leaf, and not just along its faces. */
  private static boolean isCut(Formula formula, LeafRegion brick, int order) {
    SamplePoints sites = brick.medium(Collections.nCopies(3, Gauss.rule(2 * order).nodes()));
    return formula.interfaces().stream()
        .anyMatch(state -> !Pointwise.isConstant(Pointwise.simplified(sample(state, sites))));
  }

  /** The Kronecker product of the rules' projections, applied to the values at their nodes. */
  private static Matrix project(
      Formula formula,
      LeafRegion leaf,
      List<Quadrature> rules,
      int order,
      UnaryOperator<Matrix> function) {
    Matrix sum = null;
    Matrix constant = null;
    for (QuadratureSlab slab : QuadratureSlab.of(rules)) {
      SamplePoints sites = leaf.medium(slab.grid());
      Matrix values = Pointwise.simplified(function.apply(sample(formula, sites)));
      boolean same =
          Pointwise.isConstant(values)
              && (sum == null
                  || (constant != null
                      && Pointwise.at(constant, 0).equals(Pointwise.at(values, 0))));
      constant = same ? values : null;
      if (same && slab.isLast()) {
        return values;
      }
      sum =
          Matrix.sum(
              sum,
              Kronecker.apply(slab.projection(order), Pointwise.expanded(values, sites.size())));
    }
    return sum;
  }

  /** The tangent of {@link #onLeaf}, for the formula's values or for their logarithms. */
  public static Tangent tangent(
      ModelChange model, Formula formula, ElementMap shape, int order, boolean logarithm) {
    Formula branch = formula.on(shape.branch());
    if (!model.affects(formula) || !model.affects(branch)) {
      return Tangent.ZERO;
    }
    LeafRegion leaf = new PlaneRegion(shape);
    return tangent(
        model,
        formula,
        leaf,
        QuadratureSlab.of(rules(branch, leaf, branch.mayJump(), order)).get(0),
        order,
        logarithm);
  }

  /** The same for {@link #onBrick}. Each slab's graph lasts only while it is used. */
  public static Tangent tangentOnBrick(
      ModelChange model, Formula formula, LeafRegion brick, int order, boolean logarithm) {
    if (!model.affects(formula)) {
      return Tangent.ZERO;
    }
    List<QuadratureSlab> slabs =
        QuadratureSlab.of(
            rules(formula, brick, formula.mayJump() && isCut(formula, brick, order), order));
    Function<QuadratureSlab, Tangent> part =
        slab -> tangent(model, formula, brick, slab, order, logarithm);
    int size = order * order * order;
    return Tangent.source(
        size,
        1,
        () ->
            slabs.stream()
                .map(slab -> part.apply(slab).value())
                .reduce(Matrix.zeros(size, 1, false), Matrix::plus),
        c -> slabs.forEach(slab -> Tangent.pullBack(List.of(part.apply(slab)), k -> c)));
  }

  private static Tangent tangent(
      ModelChange model,
      Formula formula,
      LeafRegion leaf,
      QuadratureSlab slab,
      int order,
      boolean logarithm) {
    SamplePoints sites = leaf.medium(slab.grid());
    Tangent values = model.of(formula, sites);
    return (logarithm ? values.times(Pointwise.reciprocal(sample(formula, sites))) : values)
        .under(slab.projection(order));
  }

  /**
   * One for each axis. They do not depend on a grid's values unless the formula jumps, so the
   * projection is linear and has a transpose.
   */
  private static List<Quadrature> rules(
      Formula formula, LeafRegion leaf, boolean jumps, int order) {
    int dimension = leaf.spans().size();
    IntFunction<List<Quadrature>> with =
        extra ->
            IntStream.range(0, dimension)
                .mapToObj(
                    axis ->
                        leaf.spans().get(axis).beyond() != 0
                                || (dimension == 3 && !formula.uses(Variable.coordinate(axis)))
                            ? Gauss.rule(order)
                            : Quadrature.composite(
                                breaks(formula, leaf, axis, jumps, order), order, extra))
                .toList();
    List<Quadrature> rules = with.apply(3);
    return dimension == 3
            && rules.stream().mapToDouble(rule -> rule.nodes().length).reduce(1, (a, b) -> a * b)
                > MANY_POINTS
        ? with.apply(1)
        : rules;
  }

  private static List<Double> breaks(
      Formula formula, LeafRegion leaf, int axis, boolean jumps, int order) {
    List<Double> breaks = new ArrayList<>();
    boolean aligned = leaf.isBox() && !formula.grids().isEmpty();
    int most = leaf.spans().size() == 2 ? MOST_PIECES : MOST_PIECES_IN_SPACE;
    // Each order gets other pieces, so that the estimate sees this rule's own error.
    int pieces = aligned && !jumps ? 1 : order + 4;
    for (SampledGrid grid : formula.grids()) {
      SampledGrid.Axis samples = grid.axes().get(axis);
      double spacing =
          aligned ? samples.spacing() : Math.min(grid.x().spacing(), grid.y().spacing());
      double cells = 2 * leaf.halfLength(axis) / spacing;
      if (aligned && cells <= most) {
        addGridLines(samples, leaf.spans().get(axis), breaks);
      } else {
        pieces = (int) Math.max(pieces, Math.min(most, cells));
      }
    }
    for (int k = 1; k < pieces; k++) {
      breaks.add(-1 + 2.0 * k / pieces);
    }
    if (jumps) {
      addJumps(formula, leaf, axis, breaks);
    }
    return breaks;
  }

  /** Finds the jumps on one line through the leaf, which makes the rule exact for flat layers. */
  private static void addJumps(Formula formula, LeafRegion leaf, int axis, List<Double> breaks) {
    double width = 2 * (1 - 1e-7);
    double[] steps = steps(formula, leaf, axis, -width / 2, width);
    for (int k = 0; k < JUMP_SAMPLES; k++) {
      double beside =
          Math.min(
              k > 0 ? steps[k - 1] : steps[1], k + 1 < JUMP_SAMPLES ? steps[k + 1] : steps[k - 1]);
      if (steps[k] > 3 * beside) {
        double length = width / JUMP_SAMPLES;
        double from = -width / 2 + k * length;
        for (int round = 0; round < JUMP_ROUNDS; round++) {
          double[] finer = steps(formula, leaf, axis, from, length);
          length /= JUMP_SAMPLES;
          from +=
              length
                  * IntStream.range(0, JUMP_SAMPLES)
                      .reduce((a, b) -> finer[b] > finer[a] ? b : a)
                      .orElseThrow();
        }
        breaks.add(from);
      }
    }
  }

  /** How much the formula changes over each of the equal parts of a stretch. */
  private static double[] steps(
      Formula formula, LeafRegion leaf, int axis, double from, double length) {
    double[] line =
        Matrix.of(JUMP_SAMPLES + 1, 1, (k, j) -> from + length * k / JUMP_SAMPLES).data();
    List<double[]> grid =
        new ArrayList<>(Collections.nCopies(leaf.spans().size(), new double[] {0.0123}));
    grid.set(axis, line);
    Matrix values = sample(formula, leaf.medium(grid));
    Matrix changes = values.rowRange(1, JUMP_SAMPLES + 1).minus(values.rowRange(0, JUMP_SAMPLES));
    return IntStream.range(0, JUMP_SAMPLES).mapToDouble(changes::abs).toArray();
  }

  private static void addGridLines(
      SampledGrid.Axis samples, AxisInterval span, List<Double> breaks) {
    double first = (span.centre() - span.half() - samples.origin()) / samples.spacing();
    double last = (span.centre() + span.half() - samples.origin()) / samples.spacing();
    for (int k = (int) Math.max(0, Math.ceil(first)); k <= last && k < samples.count(); k++) {
      breaks.add((samples.origin() + k * samples.spacing() - span.centre()) / span.half());
    }
  }
}
