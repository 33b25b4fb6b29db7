package hps.internal.runtime.spark;

import java.util.Map;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkEnv;

/**
 * Says which disk a failed write filled. The system's error names no file, and the space is free
 * again by the time it is reported, so only the code that was writing can tell.
 */
final class FullDisk {
  private static final String RESULTS =
      "the disk of --out is full. Make room there, name another folder, or ask for fewer values";
  private static final String STORE =
      "the disk of the store is full. Make room there, or name another folder";
  private static final String ARRAYS =
      "the disk of Python's temporary folder is full. Make room there, or set TMPDIR";
  private static final String SCRATCH =
      "the disk of Spark's scratch files is full (%s, on the machine that was writing). Make room"
          + " there, or move them with --conf spark.local.dir=FOLDER";
  private static final String UNKNOWN =
      "make room for --out and --store, and for Spark's scratch files (%s), which --conf"
          + " spark.local.dir=FOLDER moves to another disk";

  private static final Map<String, String> BY_PACKAGE =
      Map.ofEntries(
          Map.entry("hps.internal.runtime.output.", RESULTS),
          Map.entry("org.apache.parquet.", RESULTS),
          Map.entry("hps.internal.runtime.store.", STORE),
          Map.entry("hps.internal.runtime.bridge.ArrayFile", ARRAYS),
          Map.entry("org.apache.spark.storage.", SCRATCH),
          Map.entry("org.apache.spark.shuffle.", SCRATCH));

  private FullDisk() {}

  static String explain(Throwable cause) {
    SparkEnv running = SparkEnv.get();
    String scratch = Disk.scratchFolders(running == null ? new SparkConf() : running.conf());
    return "out of disk space: " + byInnermostWriter(cause).replace("%s", scratch);
  }

  private static String byInnermostWriter(Throwable cause) {
    for (StackTraceElement frame : cause.getStackTrace()) {
      for (Map.Entry<String, String> writer : BY_PACKAGE.entrySet()) {
        if (frame.getClassName().startsWith(writer.getKey())) {
          return writer.getValue();
        }
      }
    }
    return UNKNOWN;
  }
}
