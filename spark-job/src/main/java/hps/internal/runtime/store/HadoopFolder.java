package hps.internal.runtime.store;

import hps.error.BadInputException;
import hps.internal.runtime.hadoop.HadoopFiles;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.NotDirectoryException;
import java.util.Arrays;
import java.util.List;
import org.apache.hadoop.fs.FileAlreadyExistsException;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.util.SerializableConfiguration;

/** A folder on any Hadoop file system. It takes the driver's settings to the executors. */
record HadoopFolder(String root, SerializableConfiguration settings) implements StoreFolder {

  static HadoopFolder at(String uri) {
    var folder = new HadoopFolder(uri, new SerializableConfiguration(HadoopFiles.configuration()));
    try {
      folder.files();
    } catch (IOException | RuntimeException e) {
      throw new BadInputException(
          "the store %s cannot be reached: %s; check the URI, and that its file system's connector is on the class path"
              .formatted(uri, e.getMessage()),
          e);
    }
    return folder;
  }

  private FileSystem files() throws IOException {
    return path("").getFileSystem(settings.value());
  }

  private Path path(String name) {
    return name.isEmpty() ? new Path(root) : new Path(root, name);
  }

  @Override
  public String locate(String name) {
    return path(name).toString();
  }

  @Override
  public boolean exists(String name) throws IOException {
    return files().exists(path(name));
  }

  @Override
  public List<String> list(String name) throws IOException {
    try {
      if (files().getFileStatus(path(name)).isFile()) {
        throw new NotDirectoryException(locate(name));
      }
      return Arrays.stream(files().listStatus(path(name)))
          .map(entry -> entry.getPath().getName())
          .toList();
    } catch (FileNotFoundException absent) {
      return List.of();
    }
  }

  @Override
  public InputStream open(String name) throws IOException {
    return files().open(path(name));
  }

  @Override
  public OutputStream create(String name) throws IOException {
    return files().create(path(name));
  }

  @Override
  public boolean publish(String draft, String name) throws IOException {
    try {
      // HDFS refuses to rename onto a file, in one step; some others would overwrite it.
      if (!exists(name) && files().rename(path(draft), path(name))) {
        return true;
      }
    } catch (FileAlreadyExistsException taken) {
      return false;
    }
    if (!exists(name)) {
      throw new FileNotFoundException(locate(draft) + " could not be renamed");
    }
    return false;
  }

  @Override
  public void delete(String name) throws IOException {
    files().delete(path(name), true);
  }
}
