package hps.internal.runtime.spark;

import java.io.IOException;
import java.io.UncheckedIOException;
import org.apache.hadoop.security.UserGroupInformation;
import org.apache.hadoop.util.VersionInfo;
import org.apache.spark.package$;

/** Whether the Spark on the class path can run on this Java. */
public final class JavaSupport {
  /** From this release on, Java refuses the call with which older Hadoops find their user. */
  private static final int FIRST_WITHOUT_GET_SUBJECT = 23;

  private JavaSupport() {}

  /** Tries the call, since vendors pair their Spark with a Hadoop of their own choice. */
  public static void require() {
    int java = Runtime.version().feature();
    if (java < FIRST_WITHOUT_GET_SUBJECT) {
      return;
    }
    try {
      UserGroupInformation.getCurrentUser();
    } catch (UnsupportedOperationException refused) {
      String message =
          "Spark %s, with Hadoop %s, does not run on Java %d; set JAVA_HOME to Java 17, or use Spark 4.2 or later"
              .formatted(package$.MODULE$.SPARK_VERSION(), VersionInfo.getVersion(), java);
      throw new UncheckedIOException(message, new IOException(message));
    } catch (IOException noLogin) {
      // The call is supported. Whatever needs the user reports this in its place.
    }
  }
}
