package hps.internal.runtime.output;

import hps.internal.discretization.field.PointValues;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.util.HadoopInputFile;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/**
 * A folder of Parquet files, which the executors write block by block and which are then gathered.
 */
final class ParquetTable {
  private final FileSystem files;
  private final Path table;
  private final Function<JavaSparkContext, ValueRows> layout;
  private final List<Path> blocks = new ArrayList<>();
  private @Nullable ValueRows rows;

  ParquetTable(ResultFolder folder, String name, Function<JavaSparkContext, ValueRows> layout) {
    files = folder.files();
    table = folder.pathOf(name);
    this.layout = layout;
  }

  private synchronized ValueRows rows(JavaSparkContext spark) {
    rows = rows == null ? layout.apply(spark) : rows;
    return rows;
  }

  /** Puts a block's rows in its folder. Blocks may be written at the same time. */
  void write(JavaRDD<PointValues> readings, Path block) {
    rows(JavaSparkContext.fromSparkContext(readings.context()))
        .of(SparkSession.builder().getOrCreate(), readings)
        .write()
        .parquet(new Path(block, table.getName()).toString());
  }

  void add(Path block) {
    blocks.add(new Path(block, table.getName()));
  }

  /** Leaves Hadoop's side files behind, and makes sure that no executor wrote somewhere else. */
  void finish(long expectedRows) throws IOException {
    long found = 0;
    files.mkdirs(table);
    for (Path block : blocks) {
      for (FileStatus file : files.listStatus(block, path -> path.getName().endsWith(".parquet"))) {
        try (ParquetFileReader reader =
            ParquetFileReader.open(HadoopInputFile.fromStatus(file, files.getConf()))) {
          found += reader.getRecordCount();
        }
        if (!files.rename(file.getPath(), new Path(table, file.getPath().getName()))) {
          throw new IOException("cannot move " + file.getPath() + " to " + table);
        }
      }
    }
    if (found != expectedRows) {
      throw new IOException(
          "%s has %s rows of %s; the executors write it, so --out must be a folder that they share"
              .formatted(table.getName(), found, expectedRows));
    }
  }
}
