package hps.internal.runtime.hadoop;

import hps.internal.input.format.FileAccess;
import hps.internal.input.format.LocalFiles;
import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;

/**
 * Files named by a Hadoop URI or by a plain path. A plain path is always local, and is read without
 * loading Hadoop, which is slow to start. Once it has opened a URI, it takes the driver's Hadoop
 * settings along to the executors.
 */
@SuppressWarnings("serial")
public final class HadoopFiles implements FileAccess {
  private static final long serialVersionUID = 1L;
  private static final LocalFiles LOCAL = new LocalFiles();

  /** One letter before the colon is a Windows drive. */
  private static final Pattern SCHEME = Pattern.compile("[A-Za-z][A-Za-z0-9+.-]+:/");

  private static final Pattern LOCAL_SCHEME =
      Pattern.compile("(?i)file:(?://(?:localhost)?)?(?=/(?!/))");

  /** Those of the JVM that this was sent from; none in the original. */
  private final Map<String, String> driverSettings;

  private transient volatile boolean hasOpenedUri;

  public HadoopFiles() {
    this(Map.of());
  }

  private HadoopFiles(Map<String, String> driverSettings) {
    this.driverSettings = driverSettings;
  }

  /**
   * A copy of the running Spark's Hadoop configuration, on the driver or an executor; without
   * Spark, the defaults and the {@code spark.hadoop.*} system properties.
   */
  public static Configuration configuration() {
    return HadoopSettings.current();
  }

  @Override
  public String resolve(@Nullable String besideFile, String name) {
    if (SCHEME.matcher(name).lookingAt()) {
      return isLocal(name) ? LOCAL.resolve(null, localPath(name)) : name;
    } else if (besideFile == null) {
      return LOCAL.resolve(null, name);
    }
    return isLocal(besideFile)
        ? LOCAL.resolve(localPath(besideFile), name)
        : RemoteFile.beside(besideFile, name);
  }

  @Override
  public Reader open(String location) throws IOException {
    return isLocal(location)
        ? LOCAL.open(localPath(location))
        : RemoteFile.open(location, settings());
  }

  @Override
  public long modified(String location) throws IOException {
    return isLocal(location)
        ? LOCAL.modified(localPath(location))
        : RemoteFile.modified(location, settings());
  }

  private Configuration settings() {
    hasOpenedUri = true;
    return HadoopSettings.overriddenBy(driverSettings);
  }

  /** Only now are the settings taken, since a problem may be read before Spark starts. */
  private Object writeReplace() {
    return hasOpenedUri && driverSettings.isEmpty()
        ? new HadoopFiles(HadoopSettings.withoutDefaults())
        : this;
  }

  private static boolean isLocal(String location) {
    return !SCHEME.matcher(location).lookingAt() || LOCAL_SCHEME.matcher(location).lookingAt();
  }

  /** Hadoop takes the % of a file URI literally, but Java and Python write escapes with it. */
  private static String localPath(String location) {
    Matcher scheme = LOCAL_SCHEME.matcher(location);
    if (!scheme.lookingAt()) {
      return location;
    }
    String literal = location.substring(scheme.end());
    try {
      return new File(literal).exists()
          ? new File(literal).getPath()
          : new File(new URI("file:" + literal)).getPath();
    } catch (URISyntaxException | IllegalArgumentException notEscaped) {
      return literal;
    }
  }
}
