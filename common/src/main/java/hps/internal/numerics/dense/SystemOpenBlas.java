package hps.internal.numerics.dense;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;
import org.bytedeco.javacpp.Loader;

/** The OpenBLAS that a Linux distribution installs. */
final class SystemOpenBlas {
  private static final String LAPACKE_SYMBOL = "LAPACKE_dgetrf_work";

  private SystemOpenBlas() {}

  /** Maps it into this process, with LAPACK's C interface, and gives its file. */
  static Path open() throws IOException {
    // Red Hat's plain name is a serial build, which concurrent tasks may not share.
    Path library =
        find("libopenblasp.so.0", "libopenblas.so.0")
            .orElseThrow(() -> new IOException("libopenblas.so.0 is not on the library path"));
    OpenBlasBuild.map(library);
    if (Loader.addressof(LAPACKE_SYMBOL) == null) {
      // Debian packs it apart. Without it, the first call would end the process.
      Path lapacke =
          find("liblapacke.so.3")
              .orElseThrow(() -> new IOException(library + " needs liblapacke.so.3 beside it"));
      Loader.loadGlobal(lapacke.toString());
    }
    return library;
  }

  private static Optional<Path> find(String... names) {
    String processor = System.getProperty("os.arch").replace("amd64", "x86_64");
    // Java's library path begins with LD_LIBRARY_PATH.
    return Stream.concat(
            Stream.of(System.getProperty("java.library.path", "").split(File.pathSeparator)),
            Stream.of("/usr/lib/" + processor + "-linux-gnu", "/usr/lib64", "/usr/lib"))
        .filter(folder -> !folder.isEmpty())
        .flatMap(folder -> Stream.of(names).map(name -> Path.of(folder, name).toAbsolutePath()))
        .filter(Files::isRegularFile)
        .findFirst();
  }
}
