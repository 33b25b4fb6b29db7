package hps.internal.elimination.plan;

import hps.internal.elimination.contract.BoxModel;
import hps.internal.elimination.contract.BoxModel.StepCost;
import hps.internal.elimination.contract.MapTraits;
import hps.internal.elimination.merge.SharedFaces;
import hps.internal.elimination.merge.SharedFaces.BoxFaces;
import hps.internal.elimination.tile.Front;
import java.util.List;

/**
 * The merges of one depth above the subtrees.
 *
 * @param bytes of their operators
 * @param mapBytes of the maps that are shuffled to them
 * @param frontBytes of their tiles, of which a step holds two generations; 0 if they have none
 * @param stepBytes the most that one step of the elimination shuffles
 * @param passRows how many rows of a column one pair of passes shuffles
 */
record LevelCost(
    double bytes,
    double flops,
    double seconds,
    double taskBytes,
    double nativeBytes,
    double mapBytes,
    double frontBytes,
    double stepBytes,
    Traffic shuffleBytes,
    Traffic passRows) {
  /** An elimination shuffles its strips after this many steps. */
  private static final int STEPS_PER_LINEAGE = 16;

  private static final LevelCost NONE =
      new LevelCost(0, 0, 0, 0, 0, 0, 0, 0, Traffic.NONE, Traffic.NONE);

  static LevelCost whole(List<BoxModel> boxes, MapTraits traits, int slots) {
    LevelCost sum = NONE;
    double longest = 0;
    double dealt = Math.min(1, slots / (2.0 * boxes.size()));
    for (BoxModel box : boxes) {
      StepCost own = box.own;
      double maps = box.inputBytes() / (traits.isMirrored() ? 2 : 1);
      double seconds = own.seconds() + maps / MachineSpeeds.BYTES_PER_SECOND;
      longest = Math.max(longest, seconds);
      double rows = 2.0 * traits.faceSize() * (box.openFaces + 2 * box.sharedFaces);
      double staged = own.nativeBytes();
      var cost =
          new LevelCost(
              own.bytes(),
              own.flops(),
              seconds,
              own.peak(),
              staged,
              maps,
              0,
              0,
              Traffic.ofSiblings(maps, dealt),
              Traffic.ofSiblings(rows, dealt));
      sum = sum.plus(cost);
    }
    return sum.taking(Math.max(longest, sum.seconds / slots) + 2 * MachineSpeeds.STAGE_SECONDS);
  }

  /** Tiles keep the explicit inverse, make no use of symmetry, and are complex if any leaf is. */
  static LevelCost tiled(List<BoxModel> boxes, MapTraits traits, BuildPlan plan, int slots) {
    boolean lowest = boxes.size() == 1 << (plan.tiledDepth() - 1);
    boolean complex = traits.complex();
    int cutFor = (plan.slots() + boxes.size() - 1) / boxes.size();
    var faces = boxes.stream().map(box -> sides(box, traits.faceSize()));
    List<Front> fronts =
        faces.map(own -> Front.of(own, traits.kind(), complex, cutFor, plan.taskMemory())).toList();
    int steps = fronts.stream().mapToInt(Front::steps).max().orElseThrow();
    int relays = steps / STEPS_PER_LINEAGE;
    LevelCost sum = NONE;
    double serial = 0;
    for (int k = 0; k < boxes.size(); k++) {
      Front front = fronts.get(k);
      double entry = complex ? 16 : 8;
      double maps = 0;
      for (BoxModel half : boxes.get(k).halves) {
        maps += half.own.mapBytes() * (complex && !half.complex && !lowest ? 2 : 1);
      }
      double faceSize = traits.faceSize();
      double n = faceSize * front.inner();
      double size = faceSize * front.size();
      double all = entry * size * size;
      double pivot = entry * size * Math.min(n, faceSize * front.innerWidth());
      double flops = 2 * size * size * n * (complex ? 4 : 1);
      double copies = 0;
      for (int hop = 0; hop < front.hops(); hop++) {
        copies += Math.ceil(front.strips() / Math.pow(Front.FAN_OUT, hop));
      }
      double pivots = copies * entry * size * n;
      double inTurn = front.hops() * Math.min(front.strips(), Front.FAN_OUT) * entry * size * n;
      double shuffled = maps + pivots + relays * all;
      // A relayed strip stays where it is, as does a pivot that a task passes on to itself.
      int strips = front.strips();
      double delivered = strips * entry * size * n;
      Traffic traffic =
          Traffic.among(Math.max(2, strips), maps)
              .plus(Traffic.among(strips, delivered))
              .plus(Traffic.among(1, shuffled - maps - delivered));
      double pivotFlops = size == 0 ? 0 : 0.3 * flops * pivot / all;
      serial =
          Math.max(
              serial,
              pivotFlops / MachineSpeeds.TILE_FLOPS_PER_SECOND
                  + inTurn / 2 / MachineSpeeds.BYTES_PER_SECOND);
      double panel =
          Math.max(pivot, entry * size * Math.min(size - n, faceSize * front.outerWidth()));
      sum =
          sum.plus(
              new LevelCost(
                  entry * n * (2 * size - n),
                  flops,
                  flops / MachineSpeeds.TILE_FLOPS_PER_SECOND
                      + shuffled / MachineSpeeds.BYTES_PER_SECOND,
                  2 * entry * size * faceSize * widestStrip(front) + pivot + panel,
                  pivot + panel,
                  maps,
                  all,
                  copies * pivot + (relays > 0 ? all : 0),
                  traffic,
                  Traffic.among(Math.max(2, strips), (2.0 * strips + 1) * (size + n))));
    }
    // The other strips wait while one task factors a pivot panel and a tree of tasks copies it.
    return sum.taking(
        sum.seconds / Math.min(slots, fronts.stream().mapToInt(Front::strips).sum())
            + serial
            + (2 * steps + 3) * MachineSpeeds.STAGE_SECONDS);
  }

  /** In faces. The first strip has the most panels of K. */
  private static double widestStrip(Front front) {
    int outer = front.size() - front.inner();
    double innerPanels = Math.ceil((double) front.steps() / front.strips());
    double widest = Math.min(front.inner(), innerPanels * front.innerWidth());
    return Math.max(
        (double) front.size() / front.strips(), widest + (double) outer / front.strips());
  }

  /** A front is cut by how many faces there are, whichever they are. */
  private static SharedFaces sides(BoxModel box, int faceSize) {
    int[] shared = new int[box.sharedFaces];
    return new SharedFaces(
        new BoxFaces(faceSize, new int[box.halves.get(0).openFaces - shared.length], shared),
        new BoxFaces(faceSize, new int[box.halves.get(1).openFaces - shared.length], shared));
  }

  private LevelCost plus(LevelCost other) {
    return new LevelCost(
        bytes + other.bytes,
        flops + other.flops,
        seconds + other.seconds,
        Math.max(taskBytes, other.taskBytes),
        Math.max(nativeBytes, other.nativeBytes),
        mapBytes + other.mapBytes,
        frontBytes + other.frontBytes,
        stepBytes + other.stepBytes,
        shuffleBytes.plus(other.shuffleBytes),
        passRows.plus(other.passRows));
  }

  private LevelCost taking(double elapsed) {
    return plus(new LevelCost(0, 0, elapsed - seconds, 0, 0, 0, 0, 0, Traffic.NONE, Traffic.NONE));
  }
}
