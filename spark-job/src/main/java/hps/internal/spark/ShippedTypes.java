package hps.internal.spark;

import hps.internal.estimate.Marked;
import hps.internal.estimate.ModeSize;
import hps.internal.estimate.Quality;
import hps.internal.estimate.SubtreeField;
import hps.internal.field.Probe;
import hps.internal.field.Readings;
import hps.internal.sweep.Subtree;
import hps.internal.sweep.Sweep;
import hps.internal.tile.MergeStrip;
import hps.internal.tile.Shard;
import hps.internal.tile.Strip;
import hps.internal.tree.TreeTypes;
import java.util.List;
import java.util.stream.Stream;

/** The types of the solver's RDD elements and broadcasts. What they hold need not be listed. */
final class ShippedTypes {
  static final List<Class<?>> ROOTS =
      Stream.concat(
              TreeTypes.ALL.stream(),
              Stream.of(
                  Subtree.class,
                  Sweep.Risen.class,
                  Shard.class,
                  Strip.class,
                  Strip.Pivot.class,
                  MergeStrip.class,
                  SubtreeField.class,
                  Quality.class,
                  Marked.class,
                  ModeSize.class,
                  Probe.class,
                  Readings.class))
          .toList();

  private ShippedTypes() {}
}
