package hps.internal.runtime.hadoop;

import java.io.File;
import java.io.IOException;
import java.util.Objects;
import java.util.UUID;
import java.util.stream.Stream;
import org.apache.hadoop.security.UserGroupInformation;

/**
 * Lets Hadoop and Spark work under a user id that has no name, as in a container. Hadoop's login
 * asks the system for the name, and fails without one even if {@code HADOOP_USER_NAME} is set.
 */
public final class ProcessUser {
  private static final String NAME_VARIABLE = "HADOOP_USER_NAME";
  private static final String DEFAULT_NAME = "hps";

  private ProcessUser() {}

  /** Whether the system has no name for this process's user. */
  public static boolean isNameless() {
    return ProcessHandle.current().info().user().isEmpty();
  }

  /** Logs a nameless user in. For any other it does nothing, and leaves Hadoop unloaded. */
  public static void logIn() {
    if (!isNameless()) {
      return;
    }
    try {
      UserGroupInformation.getLoginUser();
    } catch (IOException noName) {
      String name =
          Stream.of(System.getenv(NAME_VARIABLE), System.getProperty(NAME_VARIABLE))
              .filter(Objects::nonNull)
              .filter(given -> !given.isEmpty())
              .findFirst()
              .orElse(DEFAULT_NAME);
      UserGroupInformation.setLoginUser(UserGroupInformation.createRemoteUser(name));
    }
  }

  /**
   * Makes the jar a Java agent, for the JVMs in which Spark logs in before any other code of ours
   * runs: spark-submit's and executors'.
   */
  public static void premain(String unused) {
    if (!new File(System.getProperty("user.home")).isAbsolute()) {
      // spark-submit refuses to start without a place for packages, even if it fetches none.
      File packages = new File(System.getProperty("java.io.tmpdir"), "ivy-" + UUID.randomUUID());
      System.getProperties().putIfAbsent("ivy.home", packages.getAbsolutePath());
    }
    logIn();
  }
}
