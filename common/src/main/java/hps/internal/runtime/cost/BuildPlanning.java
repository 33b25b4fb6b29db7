package hps.internal.runtime.cost;

import hps.internal.discretization.leaf.DiscreteOperator;
import hps.internal.discretization.scheme.Scheme;
import hps.internal.elimination.contract.TreeModel;
import hps.internal.elimination.plan.BuildCost;
import hps.internal.elimination.plan.BuildPlan;
import hps.internal.elimination.plan.MergeCosts;
import hps.internal.elimination.plan.Planner;
import hps.internal.elimination.plan.Resources;
import hps.internal.input.model.Operator;
import java.util.Locale;

/** Has the planner lay out the build of a discretization. */
public final class BuildPlanning {
  /** One leaf in so many is looked at, within these bounds. */
  private static final int LEAVES_PER_SAMPLE = 128;

  private static final int FEWEST_SAMPLES = 16;
  private static final int MOST_SAMPLES = 576;

  /** A guess, since operators that outgrow their memory only spill. */
  private static final double GROWTH_BY_REFINEMENT = 8;

  /** A block of cases is given a fifth of the memory, and gains little beyond this many. */
  private static final double FIELD_ROOM = 5;

  private static final int AMPLE_BLOCK = 16;

  private static final long VAST = Long.MAX_VALUE / 2;
  private static final Resources UNLIMITED = new Resources(1, VAST, VAST, VAST, 1);

  private BuildPlanning() {}

  /** Refuses a build that surely cannot fit. */
  public static BuildPlan plan(DiscreteOperator d, Resources resources) {
    BuildCost cost = cost(d, resources);
    refuseIfTooLarge(d.operator(), d.unknowns(), resources, cost);
    return cost.plan();
  }

  public static BuildCost cost(DiscreteOperator d, Resources resources) {
    long samples = Math.min(MOST_SAMPLES, d.leafCount() / LEAVES_PER_SAMPLE);
    return Planner.cost(model(d, (int) Math.max(FEWEST_SAMPLES, samples)), resources);
  }

  /** The memory with which a build and some cases would run as well as they can. */
  public static double ampleStorage(DiscreteOperator d, int cases) {
    double growth = d.operator().mesh().tolerance() > 0 ? GROWTH_BY_REFINEMENT : 1;
    BuildCost cost = cost(d, UNLIMITED);
    return growth
        * (2 * cost.operatorBytes()
            + FIELD_ROOM * Math.min(cases, AMPLE_BLOCK) * cost.fieldBytes());
  }

  public static TreeModel model(DiscreteOperator d, int samples) {
    return Scheme.of(d).model(samples, new MergeCosts(d.maps()));
  }

  /** Says what is short and what would do. */
  public static void refuseIfTooLarge(
      Operator operator, long unknowns, Resources resources, BuildCost cost) {
    if (Planner.MARGIN * cost.leastDiskBytes() > (double) resources.disk()) {
      String message =
          String.format(
              Locale.ROOT,
              "%,d unknowns cannot fit: even with recomputation, the operators, shuffled maps"
                  + " and fields need %s of disk beside the %s of memory for them, and there is"
                  + " %s. Give the executors %s of disk in all (spark.local.dir is its place,"
                  + " spark.hps.disk its size), or use fewer leaves or a lower order. A cluster that would do is --executors %d --executor-cores 16 --executor-memory 96g --executor-disk 1t; 'hps plan' with these options gives its time",
              unknowns,
              Quantities.bytes(cost.diskBytes()),
              Quantities.bytes((double) resources.storage()),
              Quantities.bytes((double) resources.disk()),
              Quantities.bytes(cost.diskBytes() / Planner.MARGIN),
              (long)
                  Math.ceil((cost.diskBytes() + cost.recomputedBytes()) / Planner.MARGIN / 1e12));
      throw operator.refuse("mesh", message);
    }
  }
}
