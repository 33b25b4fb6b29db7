package hps.internal.runtime.output;

import hps.internal.discretization.field.PointValues;
import java.io.IOException;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.util.HadoopInputFile;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.SaveMode;
import org.apache.spark.sql.SparkSession;

/** A folder of Parquet files that the executors add to, block by block. */
final class ParquetTable {
  private final FileSystem files;
  private final Path table;
  private final ValueRows rows;

  ParquetTable(ResultFolder folder, String name, ValueRows rows) {
    files = folder.files();
    table = folder.pathOf(name);
    this.rows = rows;
  }

  void add(JavaRDD<PointValues> readings) {
    rows.of(SparkSession.builder().getOrCreate(), readings)
        .write()
        .mode(SaveMode.Append)
        .parquet(table.toString());
  }

  /** Clears away Hadoop's side files, and makes sure that no executor wrote somewhere else. */
  void finish(long expectedRows) throws IOException {
    long found = 0;
    for (FileStatus file : files.listStatus(table)) {
      if (file.getPath().getName().endsWith(".parquet")) {
        try (ParquetFileReader reader =
            ParquetFileReader.open(HadoopInputFile.fromStatus(file, files.getConf()))) {
          found += reader.getRecordCount();
        }
      } else {
        files.delete(file.getPath(), true);
      }
    }
    if (found != expectedRows) {
      throw new IOException(
          "%s has %s rows of %s; the executors write it, so --out must be a folder that they share"
              .formatted(table.getName(), found, expectedRows));
    }
  }
}
