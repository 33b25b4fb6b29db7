package hps.internal.elimination.plan;

import hps.internal.elimination.contract.BoxModel;
import hps.internal.elimination.contract.BoxModel.StepCost;
import hps.internal.elimination.contract.MapTraits;
import hps.internal.elimination.merge.SharedFaces;
import hps.internal.elimination.merge.SharedFaces.BoxFaces;
import hps.internal.elimination.tile.Front;
import hps.internal.elimination.tile.Tiling;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * The merges of one depth above the subtrees.
 *
 * @param bytes of their operators
 * @param mapBytes of the maps that are shuffled to them
 * @param frontBytes of their tiles, of which a step holds two generations; 0 if they have none
 * @param stepBytes the most of the steps' shuffles that is on disk at one time
 * @param passRows how many rows of a column one pair of passes shuffles
 * @param passStages the stages of one pair of passes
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
    Traffic passRows,
    int passStages) {

  private static final LevelCost NONE =
      new LevelCost(0, 0, 0, 0, 0, 0, 0, 0, Traffic.NONE, Traffic.NONE, 0);

  static LevelCost whole(List<BoxModel> boxes, MapTraits traits, int slots) {
    LevelCost sum = NONE;
    double longest = 0;
    double dealt = Math.min(1, slots / (2.0 * boxes.size()));
    for (Map.Entry<BoxModel, Long> alike : counted(boxes).entrySet()) {
      BoxModel box = alike.getKey();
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
              Traffic.ofSiblings(rows, dealt),
              0);
      sum = sum.plus(cost, alike.getValue());
    }
    return sum.taking(Math.max(longest, sum.seconds / slots) + 2 * MachineSpeeds.STAGE_SECONDS, 2);
  }

  /** Tiles are complex if any leaf is. */
  static LevelCost tiled(List<BoxModel> boxes, MapTraits traits, BuildPlan plan, int slots) {
    boolean lowest = boxes.size() == 1 << (plan.tiledDepth() - 1);
    boolean complex = traits.complex();
    double entry = complex ? 16 : 8;
    Map<BoxModel, Long> counts = counted(boxes);
    List<BoxModel> kinds = List.copyOf(counts.keySet());
    List<SharedFaces> merges = kinds.stream().map(box -> sides(box, traits.faceSize())).toList();
    Tiling tiling = plan.tiling(merges, boxes.size(), traits);
    int tasks = Math.max(2, tiling.tiles());
    LevelCost sum = NONE;
    double waiting = 0;
    for (int k = 0; k < kinds.size(); k++) {
      Front front = new Front(merges.get(k), traits, tiling);
      FrontCost own = FrontCost.of(front);
      double maps = 0;
      for (BoxModel half : kinds.get(k).halves) {
        maps +=
            (lowest && !half.complex ? 8 : entry)
                * FrontCost.mapEntries(front, (double) half.openFaces * traits.faceSize());
      }
      Traffic traffic = Traffic.among(tasks, maps).plus(own.received().times(entry));
      waiting = Math.max(waiting, own.waitingFlops() / MachineSpeeds.TILE_FLOPS_PER_SECOND);

      sum =
          sum.plus(
              new LevelCost(
                  entry * own.factors(),
                  own.flops(),
                  own.flops() / MachineSpeeds.TILE_FLOPS_PER_SECOND
                      + entry * own.copied() / MachineSpeeds.COPIED_BYTES_PER_SECOND
                      + traffic.total() / MachineSpeeds.BYTES_PER_SECOND,
                  entry * FrontCost.taskEntries(front),
                  entry * FrontCost.stagedEntries(front),
                  maps,
                  entry * FrontCost.borderEntries(front),
                  entry * own.sent(),
                  traffic,
                  Traffic.among(tasks, FrontCost.passRows(front)),
                  0),
              counts.get(kinds.get(k)));
    }
    double stages = (tiling.gridRows() == 1 ? 1.0 : 2.0) * tiling.steps() + 2;
    return sum.taking(
        sum.seconds / Math.min(slots, boxes.size() * tiling.tiles())
            + waiting
            + stages * MachineSpeeds.STAGE_SECONDS,
        2 * tiling.steps() + 3);
  }

  /** A large lattice has few different boxes. */
  private static Map<BoxModel, Long> counted(List<BoxModel> boxes) {
    return boxes.stream()
        .collect(Collectors.groupingBy(box -> box, LinkedHashMap::new, Collectors.counting()));
  }

  /** A front is cut by how many faces there are, whichever they are. */
  private static SharedFaces sides(BoxModel box, int faceSize) {
    int[] shared = new int[box.sharedFaces];
    return new SharedFaces(
        new BoxFaces(faceSize, new int[box.halves.get(0).openFaces - shared.length], shared),
        new BoxFaces(faceSize, new int[box.halves.get(1).openFaces - shared.length], shared));
  }

  private LevelCost plus(LevelCost other, double count) {
    return new LevelCost(
        bytes + count * other.bytes,
        flops + count * other.flops,
        seconds + count * other.seconds,
        Math.max(taskBytes, other.taskBytes),
        Math.max(nativeBytes, other.nativeBytes),
        mapBytes + count * other.mapBytes,
        frontBytes + count * other.frontBytes,
        stepBytes + count * other.stepBytes,
        shuffleBytes.plus(other.shuffleBytes.times(count)),
        passRows.plus(other.passRows.times(count)),
        passStages + other.passStages);
  }

  private LevelCost taking(double elapsed, int stages) {
    return plus(
        new LevelCost(0, 0, elapsed - seconds, 0, 0, 0, 0, 0, Traffic.NONE, Traffic.NONE, stages),
        1);
  }
}
