package hps.internal.runtime.store;

import hps.error.BadInputException;
import hps.internal.runtime.hadoop.HadoopFiles;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.util.List;

/** What a store needs of a file system. Names are relative, with slashes; "" is the folder. */
interface StoreFolder extends Serializable {

  static StoreFolder at(String location) {
    if (location.isBlank()) {
      throw new BadInputException("the store's location is empty; name a folder");
    }
    String resolved = new HadoopFiles().resolve(null, location);
    return resolved.matches("[A-Za-z][A-Za-z0-9+.-]+:/.*")
        ? HadoopFolder.at(resolved)
        : new LocalFolder(resolved);
  }

  /** The full name, for messages. */
  String locate(String name);

  boolean exists(String name) throws IOException;

  /** The names in a folder; none if it does not exist. */
  List<String> list(String name) throws IOException;

  InputStream open(String name) throws IOException;

  /** Makes the folders above it too. */
  OutputStream create(String name) throws IOException;

  /** Gives a finished draft its name in one step, unless that is taken; the draft may remain. */
  boolean publish(String draft, String name) throws IOException;

  /** Deletes a file or a whole folder, if it is there. */
  void delete(String name) throws IOException;
}
