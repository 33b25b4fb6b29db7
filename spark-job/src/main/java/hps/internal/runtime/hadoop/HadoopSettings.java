package hps.internal.runtime.hadoop;

import java.lang.ref.WeakReference;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.SparkContext;
import org.apache.spark.SparkContext$;
import org.apache.spark.SparkEnv;
import org.apache.spark.deploy.SparkHadoopUtil;
import org.jspecify.annotations.Nullable;
import scala.Option;

/** Finds the Hadoop configuration that Spark itself would use in this JVM. */
final class HadoopSettings {
  private static final String PREFIX = "spark.hadoop.";

  // Making a configuration parses XML, which is too slow to repeat for every tile of a grid.
  private static WeakReference<SparkEnv> lastEnvironment = new WeakReference<>(null);
  private static @Nullable Configuration lastConfiguration;

  private HadoopSettings() {}

  static Configuration current() {
    SparkEnv environment = SparkEnv.get();
    if (environment == null) {
      return fromSystemProperties();
    }
    // The driver's own includes what a program has set on its context.
    Option<SparkContext> driver = SparkContext$.MODULE$.getActive();
    return new Configuration(
        driver.isDefined() ? driver.get().hadoopConfiguration() : of(environment));
  }

  static Configuration overriddenBy(Map<String, String> settings) {
    Configuration configuration = current();
    settings.forEach(configuration::set);
    return configuration;
  }

  /** What site files, Spark and the program have set. Every JVM has the thousand defaults. */
  static Map<String, String> withoutDefaults() {
    Configuration configuration = current();
    Map<String, String> settings = new HashMap<>();
    for (Map.Entry<String, String> entry : configuration) {
      String[] sources = configuration.getPropertySources(entry.getKey());
      if (sources == null || !Arrays.stream(sources).allMatch(s -> s.endsWith("-default.xml"))) {
        settings.put(entry.getKey(), entry.getValue());
      }
    }
    return settings;
  }

  private static synchronized Configuration of(SparkEnv environment) {
    if (lastConfiguration == null || !environment.equals(lastEnvironment.get())) {
      lastConfiguration = SparkHadoopUtil.get().newConfiguration(environment.conf());
      lastEnvironment = new WeakReference<>(environment);
    }
    return lastConfiguration;
  }

  private static Configuration fromSystemProperties() {
    Configuration configuration = new Configuration();
    for (String key : System.getProperties().stringPropertyNames()) {
      if (key.startsWith(PREFIX)) {
        configuration.set(key.substring(PREFIX.length()), System.getProperty(key));
      }
    }
    return configuration;
  }
}
