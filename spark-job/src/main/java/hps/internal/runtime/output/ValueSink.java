package hps.internal.runtime.output;

import hps.internal.discretization.field.PointValues;
import java.io.IOException;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;

/** Where the readings at one set of points go: to the spool, and to Parquet if it is wanted. */
record ValueSink(ValueSpool spool, @Nullable ParquetTable table) {

  void add(ResultBlock batch, JavaRDD<PointValues> readings) throws IOException {
    if (table == null) {
      spool.add(batch, readings);
      return;
    }
    // On disk, so as not to push the operators out of memory; a copy, as its level is ours to set.
    JavaRDD<PointValues> kept = readings.map(piece -> piece).persist(StorageLevel.DISK_ONLY());
    try {
      spool.add(batch, kept);
      table.add(kept);
    } finally {
      kept.unpersist(false);
    }
  }

  /** Completes the table, and gives the spool for reading. */
  ValueSpool finish() throws IOException {
    spool.seal();
    if (table != null) {
      table.finish(spool.cases() * spool.points());
    }
    return spool;
  }
}
