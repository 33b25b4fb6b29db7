package hps.internal.runtime.output;

import hps.internal.discretization.field.PointValues;
import hps.internal.runtime.output.ResultPart.BlockEntry;
import java.io.IOException;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;

/** Where the readings at one set of points go: to the spool, and to Parquet if it is wanted. */
record ValueSink(ValueSpool spool, @Nullable ParquetTable table) {

  void write(ResultBlock batch, JavaRDD<PointValues> readings, Path block) throws IOException {
    if (table == null) {
      spool.write(batch, readings, block);
      return;
    }
    // On disk, so as not to push the operators out of memory; a copy, as its level is ours to set.
    JavaRDD<PointValues> kept = readings.map(piece -> piece).persist(StorageLevel.DISK_ONLY());
    try {
      spool.write(batch, kept, block);
      table.write(kept, block);
    } finally {
      kept.unpersist(false);
    }
  }

  void add(BlockEntry entry, Path block) {
    spool.add(entry, block);
    if (table != null) {
      table.add(block);
    }
  }

  /** Completes the table, and gives the spool for reading. */
  ValueSpool finish() throws IOException {
    spool.requireEveryCase();
    if (table != null) {
      table.finish(spool.cases() * spool.points());
    }
    return spool;
  }
}
