package hps.internal.elimination.plan;

import hps.internal.elimination.contract.BoxModel;
import hps.internal.elimination.contract.BoxModel.StepCost;
import hps.internal.elimination.subtree.Retention;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/**
 * Adds up subtrees as {@link hps.internal.elimination.subtree.SubtreeBuild} builds them, equal
 * boxes once.
 */
public final class SubtreeCosts {
  /** The most that a build holds of maps, in case an equal box turns up. */
  private static final double REMEMBERED_BYTES = 128 << 20;

  /**
   * The cost of some boxes.
   *
   * @param rebuildSeconds what a pass spends on building again what was dropped
   * @param rebuildPeak the memory that the largest of those takes
   * @param peak the most that is live while they are built
   */
  record Cost(
      double keptBytes,
      double droppedBytes,
      double flops,
      double seconds,
      double rebuildSeconds,
      double rebuildPeak,
      double peak) {
    static final Cost NONE = new Cost(0, 0, 0, 0, 0, 0, 0);

    Cost plus(Cost other) {
      return new Cost(
          keptBytes + other.keptBytes,
          droppedBytes + other.droppedBytes,
          flops + other.flops,
          seconds + other.seconds,
          rebuildSeconds + other.rebuildSeconds,
          Math.max(rebuildPeak, other.rebuildPeak),
          Math.max(peak, other.peak));
    }
  }

  private final Map<Retention, Map<BoxModel, Cost>> known = new HashMap<>();

  /** For a box that one task builds by itself. */
  Cost of(BoxModel root, Retention retention) {
    Map<BoxModel, Cost> costs = known.computeIfAbsent(retention, unseen -> new HashMap<>());
    Cost cost = costs.get(root);
    if (cost == null) {
      cost = new Walk(retention).whole(root);
      costs.put(root, cost);
    }
    return cost;
  }

  private static boolean isKept(BoxModel box, Retention retention) {
    return box.leaves > retention.largestDropped() && (retention.denseLeaves() || !box.own.large());
  }

  /** One task's way through its boxes. */
  private final class Walk {
    private final Retention retention;
    private final Set<BoxModel> remembered = new HashSet<>();
    private double rememberedBytes;

    Walk(Retention retention) {
      this.retention = retention;
    }

    /** Memory peaks in the last merge, when all that is kept is there too. */
    Cost whole(BoxModel root) {
      Cost sum = build(root);
      double peak = sum.keptBytes + rememberedBytes + root.own.peak();
      peak -= isKept(root, retention) ? root.own.bytes() : 0;
      peak -= remembered.contains(root) ? root.own.mapBytes() : 0;
      for (BoxModel half : root.halves) {
        peak -= remembered.contains(half) ? half.own.mapBytes() : 0;
      }
      return sum.plus(new Cost(0, 0, 0, 0, 0, 0, peak));
    }

    private Cost build(BoxModel box) {
      Cost sum = Cost.NONE;
      boolean halvesRemembered = true;
      for (BoxModel half : box.halves) {
        sum = sum.plus(half.holdsAlike ? shared(half) : of(half, retention));
        halvesRemembered &= remembered.contains(half);
      }
      StepCost own = box.own;
      if (box.alike && halvesRemembered && rememberedBytes + own.mapBytes() <= REMEMBERED_BYTES) {
        remembered.add(box);
        rememberedBytes += own.mapBytes();
      }
      if (isKept(box, retention) || box.leaves == 0) {
        return sum.plus(new Cost(own.bytes(), 0, own.flops(), own.seconds(), 0, 0, 0));
      }
      Cost again = of(box, Retention.ALL);
      return new Cost(
          0,
          sum.droppedBytes + own.bytes(),
          sum.flops + own.flops(),
          sum.seconds + own.seconds(),
          again.seconds,
          again.peak,
          sum.peak);
    }

    /** A copy adds nothing to a build but a look at its leaves. A pass rebuilds every copy. */
    private Cost shared(BoxModel box) {
      if (!remembered.contains(box)) {
        return build(box);
      }
      double rebuild = retention.largestDropped() == 0 ? 0 : of(box, retention).rebuildSeconds;
      return new Cost(0, 0, 0, MachineSpeeds.LOOK_SECONDS * (double) box.leaves, rebuild, 0, 0);
    }
  }
}
