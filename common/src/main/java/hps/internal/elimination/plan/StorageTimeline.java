package hps.internal.elimination.plan;

import java.util.ArrayList;
import java.util.List;

/** What a run holds at each moment that could be its fullest. */
record StorageTimeline(List<Moment> moments) {
  /** A block that is read back from disk may then be in both places. */
  private static final double MEMORY_THAT_SAVES_DISK = 0.5;

  /**
   * One moment.
   *
   * @param cached the blocks, which spill when memory is full
   * @param files the shuffles, which are always on disk
   */
  record Moment(double cached, double files) {
    double disk(double storage, double share) {
      return files + (cached <= storage ? 0 : cached - share * storage);
    }
  }

  /**
   * For the levels from the lowest up. Unless they are kept, a level's maps last until the next
   * level has its own.
   */
  static StorageTimeline of(
      double subtreeBytes, List<LevelCost> levels, double fieldBytes, boolean keepsMaps) {
    List<Moment> moments = new ArrayList<>();
    double kept = subtreeBytes;
    double keptMaps = 0;
    double spent = 0;
    for (LevelCost level : levels) {
      double made = level.frontBytes() > 0 ? 0 : level.bytes();
      double maps = keptMaps + level.mapBytes();
      moments.add(new Moment(kept + made, spent + maps));
      if (level.frontBytes() > 0) {
        moments.add(new Moment(kept + 2 * level.frontBytes(), maps));
        moments.add(new Moment(kept + level.bytes(), maps + level.stepBytes()));
      }
      spent = level.stepBytes() + (keepsMaps ? 0 : level.mapBytes());
      kept += level.bytes();
      keptMaps = keepsMaps ? maps : 0;
    }
    moments.add(new Moment(kept + fieldBytes, keptMaps));
    return new StorageTimeline(moments);
  }

  /** The disk to expect, given the memory for blocks. */
  double disk(double storage) {
    return most(storage, MEMORY_THAT_SAVES_DISK);
  }

  /** The disk that no luck in what Spark evicts could save. */
  double leastDisk(double storage) {
    return most(storage, 1);
  }

  private double most(double storage, double share) {
    return moments.stream().mapToDouble(moment -> moment.disk(storage, share)).max().orElseThrow();
  }
}
