package hps.internal.runtime.cli;

import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.core.Filter;
import org.apache.logging.log4j.core.LoggerContext;
import org.apache.logging.log4j.core.config.Configuration;
import org.apache.logging.log4j.core.config.builder.api.ConfigurationBuilder;
import org.apache.logging.log4j.core.config.builder.api.ConfigurationBuilderFactory;
import org.apache.logging.log4j.core.config.builder.impl.BuiltConfiguration;
import org.apache.logging.log4j.core.filter.ThresholdFilter;

/** Keeps Spark's log off the terminal. A failure still arrives, as an exception. */
final class SparkLog {
  private static final String PATTERN = "%d{HH:mm:ss} %p %c{1}: %m%n";

  private SparkLog() {}

  /** Leaves alone a configuration that the user named. */
  static void limit(boolean verbose) {
    if (System.getProperty("log4j2.configurationFile") != null
        || System.getProperty("log4j.configurationFile") != null) {
      return;
    }
    Level level =
        Level.toLevel(System.getProperty("spark.log.level"), verbose ? Level.WARN : Level.OFF);
    LoggerContext log = LoggerContext.getContext(false);
    // Under spark-submit, a new context puts Spark's own configuration or root level back.
    log.addPropertyChangeListener(
        change -> {
          if (change.getNewValue() instanceof Configuration current && !current.hasFilter()) {
            current.addFilter(
                ThresholdFilter.createFilter(level, Filter.Result.NEUTRAL, Filter.Result.DENY));
          }
        });
    log.reconfigure(onStandardError(level));
  }

  private static Configuration onStandardError(Level level) {
    ConfigurationBuilder<BuiltConfiguration> parts =
        ConfigurationBuilderFactory.newConfigurationBuilder();
    return parts
        .add(
            parts
                .newAppender("console", "Console")
                .addAttribute("target", "SYSTEM_ERR")
                .add(parts.newLayout("PatternLayout").addAttribute("pattern", PATTERN)))
        .add(parts.newRootLogger(level).add(parts.newAppenderRef("console")))
        .build();
  }
}
