package hps.internal.numerics.dense;

import java.io.IOException;
import java.net.URL;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.bytedeco.javacpp.Loader;
import org.jspecify.annotations.Nullable;

/** The builds of OpenBLAS that the bindings can call on Linux. */
enum OpenBlasBuild {
  /** Knows the newest x86 processors, but needs {@link #RECENT_GLIBC}. */
  RECENT,
  /** Comes with the bindings. On Intel processors newer than itself it uses no AVX at all. */
  BASELINE,
  SYSTEM;

  static final String VARIABLE = "HPS_BLAS";
  static final String BUNDLED = "OpenBLAS (native, bundled)";
  static final String RECENT_FOLDER = "hps/natives/recent/";

  /** .ci/platforms holds the recent build to this. */
  private static final String RECENT_GLIBC = "GLIBC_2.34";

  private static final String BASELINE_FOLDER = "org/bytedeco/openblas/";

  /** In the order of their dependence. Each processor's folder has only some of them. */
  private static final List<String> FORTRAN_RUNTIME =
      List.of("libquadmath.so.0", "libgfortran.so.5", "libgfortran.so.4");

  /** The builds to try in turn: the one that the user names, or a bundled one and the system's. */
  static List<OpenBlasBuild> candidates(@Nullable String named) throws IOException {
    if (named == null || named.isEmpty()) {
      return isX86() && glibcDefines(RECENT_GLIBC)
          ? List.of(RECENT, BASELINE, SYSTEM)
          : List.of(BASELINE, SYSTEM);
    }
    for (OpenBlasBuild build : values()) {
      if (build.word().equals(named)) {
        return List.of(build);
      }
    }
    throw new IOException(VARIABLE + " must be recent, baseline or system, not '" + named + "'");
  }

  private static boolean isX86() {
    return System.getProperty("os.arch").equals("amd64");
  }

  /** Whether this process's C library has a symbol version. If that is unknown, it may be tried. */
  static boolean glibcDefines(String version) {
    try {
      for (String mapping :
          Files.readAllLines(Path.of("/proc/self/maps"), StandardCharsets.ISO_8859_1)) {
        if (mapping.matches(".*/libc(\\.so\\.6|-[0-9.]+\\.so)")) {
          Path libc = Path.of(mapping.substring(mapping.indexOf('/')));
          return Files.readString(libc, StandardCharsets.ISO_8859_1).contains(version + "\0");
        }
      }
      return true;
    } catch (IOException unknown) {
      return true;
    }
  }

  String word() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Maps the library and what it needs into this process, and gives its file. */
  Path open() throws IOException {
    if (this == SYSTEM) {
      return SystemOpenBlas.open();
    }
    for (String name : FORTRAN_RUNTIME) {
      URL runtime = resource(BASELINE_FOLDER, name);
      if (runtime != null) {
        map(Loader.cacheResource(runtime).toPath());
      }
    }
    URL library = resource(this == RECENT ? RECENT_FOLDER : BASELINE_FOLDER, RenamedLibrary.SONAME);
    if (library == null) {
      throw new IOException("there is no such build for " + Loader.getPlatform());
    }
    return map(RenamedLibrary.unpack(library, RenamedLibrary.OUR_SONAME));
  }

  /** The bindings to LAPACK that call this build, or null if those that JavaCPP unpacks do. */
  @Nullable Path bindings() throws IOException {
    String name = "libjniopenblas.so";
    return this == SYSTEM
        ? null
        : RenamedLibrary.unpack(Objects.requireNonNull(resource(BASELINE_FOLDER, name)), name);
  }

  private static @Nullable URL resource(String folder, String name) {
    return OpenBlasBuild.class.getResource("/" + folder + Loader.getPlatform() + "/" + name);
  }

  /** Loads a library that has no JNI functions, so that it is as good from any class loader. */
  static Path map(Path library) {
    try {
      System.load(library.toString());
    } catch (UnsatisfiedLinkError e) {
      if (!String.valueOf(e.getMessage()).contains("already loaded in another classloader")) {
        throw e;
      }
    }
    return library;
  }

  /** For the report. */
  String describe(Path library) {
    return switch (this) {
      case RECENT -> BUNDLED;
      case BASELINE -> "OpenBLAS (native, bundled for glibc 2.28)";
      case SYSTEM -> "OpenBLAS (native, system: " + library + ")";
    };
  }
}
