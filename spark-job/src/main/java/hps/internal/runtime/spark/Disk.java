package hps.internal.runtime.spark;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Objects;
import org.apache.spark.SparkConf;

/** The disk of this machine that holds a folder, or will hold it once it is made. */
public final class Disk {
  private final File folder;

  public Disk(File folder) {
    File existing = folder.getAbsoluteFile();
    while (!existing.exists() && existing.getParentFile() != null) {
      existing = existing.getParentFile();
    }
    this.folder = existing;
  }

  /** The folders of Spark's scratch files, as the settings list them. */
  public static String scratchFolders(SparkConf conf) {
    return Objects.requireNonNullElse(
        System.getenv("SPARK_LOCAL_DIRS"),
        conf.get("spark.local.dir", System.getProperty("java.io.tmpdir")));
  }

  /** That of the first scratch folder. */
  public static Disk ofScratch(SparkConf conf) {
    return new Disk(new File(scratchFolders(conf).split(",", -1)[0]));
  }

  /** The bytes that this user may still write; no limit if the file system does not tell. */
  public long free() {
    return folder.getTotalSpace() == 0 ? Long.MAX_VALUE : folder.getUsableSpace();
  }

  public boolean isSameAs(Disk other) {
    try {
      return Files.getFileStore(folder.toPath()).equals(Files.getFileStore(other.folder.toPath()));
    } catch (IOException unknown) {
      return false;
    }
  }
}
