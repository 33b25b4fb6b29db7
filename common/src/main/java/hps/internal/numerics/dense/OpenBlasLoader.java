package hps.internal.numerics.dense;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URL;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.bytedeco.javacpp.Loader;
import org.bytedeco.openblas.global.openblas;
import org.bytedeco.openblas.global.openblas_nolapack;
import org.jspecify.annotations.Nullable;

/**
 * Loads JavaCPP's bindings over the best build of OpenBLAS that the machine can run. Nothing here
 * is a static initializer: one that fails gives its reason to the first caller only.
 */
final class OpenBlasLoader {
  private static volatile @Nullable String description;

  private OpenBlasLoader() {}

  /** Loads the library unless that is done, and says which it is. */
  static String load() {
    String loaded = description;
    return loaded != null ? loaded : loadOnce();
  }

  private static synchronized String loadOnce() {
    String loaded = description;
    if (loaded == null) {
      try {
        loaded = System.getProperty("os.name").equals("Linux") ? loadOnLinux() : loadElsewhere();
      } catch (IOException e) {
        throw new UncheckedIOException(e.getMessage(), e);
      }
      // Spark runs tasks side by side, and BlasThreads shares out the work of one task.
      openblas.blas_set_num_threads(1);
      description = loaded;
    }
    return loaded;
  }

  private static String loadElsewhere() {
    // JavaCPP looks here first, and then among the bindings' own files.
    Loader.loadProperties().putIfAbsent("platform.preloadresource", OpenBlasBuild.RECENT_FOLDER);
    Loader.load(openblas.class);
    return OpenBlasBuild.BUNDLED;
  }

  private static String loadOnLinux() throws IOException {
    List<OpenBlasBuild> builds = OpenBlasBuild.candidates(System.getenv(OpenBlasBuild.VARIABLE));
    // Machines that share a home folder may choose differently, so each choice has its own links.
    NativeCache.configure("hps-" + builds.get(0).word());
    List<String> failures = new ArrayList<>();
    for (OpenBlasBuild build : builds) {
      try {
        Path library = build.open();
        bind(library, build.bindings());
        return build.describe(library);
      } catch (IOException | LinkageError e) {
        failures.add(build.word() + ": " + e.getMessage());
      }
    }
    throw new IOException(
        "cannot load OpenBLAS (%s). hps needs glibc 2.28 or later, libstdc++ and zlib; if they are there, install the system's OpenBLAS and LAPACKE"
            .formatted(String.join("; ", failures)));
  }

  /** JavaCPP asks for the library under two names, and links to a file that it knows by them. */
  private static void bind(Path library, @Nullable Path bindings) throws IOException {
    URL[] file = {library.toUri().toURL()};
    for (String name : List.of("openblas@.0", "openblas_nolapack@.0")) {
      // With the #, it does not go on to search the system for that name.
      Loader.loadLibrary(Loader.class, file, name + "#");
    }
    if (bindings != null) {
      Loader.load(openblas_nolapack.class);
      Loader.loadLibrary(Loader.class, new URL[] {bindings.toUri().toURL()}, "jniopenblas#");
    }
    Loader.load(openblas.class);
  }
}
