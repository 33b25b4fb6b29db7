package hps.internal.numerics.dense;

import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.net.URLConnection;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.UUID;
import org.bytedeco.javacpp.Loader;

/**
 * Unpacks a library that is OpenBLAS, or needs it, under a soname of our own. Linux gives a process
 * one library for each soname. Breeze and MLlib load the system's BLAS, which on Debian reads the
 * private tables of whatever goes by the name of OpenBLAS, and crashes on another release.
 */
final class RenamedLibrary {
  static final String SONAME = "libopenblas.so.0";

  /** As long as the other, so that nothing in the file moves. */
  static final String OUR_SONAME = "libhps_blas.so.0";

  private RenamedLibrary() {}

  /** The file in JavaCPP's cache, which is written unless it is there. */
  static Path unpack(URL resource, String name) throws IOException {
    URLConnection connection = resource.openConnection();
    try (InputStream in = connection.getInputStream()) {
      // The size tells one release from another.
      Path folder =
          Loader.getCacheDir().toPath().resolve("renamed-" + connection.getContentLengthLong());
      Path file = Files.createDirectories(folder).resolve(name);
      if (!Files.exists(file)) {
        String bytes = new String(in.readAllBytes(), StandardCharsets.ISO_8859_1);
        Path part = folder.resolve(name + "." + UUID.randomUUID());
        try {
          Files.writeString(
              part, bytes.replace(SONAME + "\0", OUR_SONAME + "\0"), StandardCharsets.ISO_8859_1);
          Files.move(part, file, StandardCopyOption.ATOMIC_MOVE);
        } finally {
          Files.deleteIfExists(part);
        }
      }
      return file;
    }
  }
}
