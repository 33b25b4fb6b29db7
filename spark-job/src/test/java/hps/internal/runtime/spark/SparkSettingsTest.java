package hps.internal.runtime.spark;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import hps.testing.Launcher;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.util.Properties;
import org.apache.spark.SparkConf;
import org.junit.jupiter.api.Test;

class SparkSettingsTest {
  private static SparkConf on(String master) {
    return new SparkConf(false).setMaster(master);
  }

  @Test
  void theDefaultsFileSaysWhatTheCodeDoes() throws IOException {
    Properties file = new Properties();
    try (Reader text = Files.newBufferedReader(Launcher.ROOT.resolve("conf/spark-defaults.conf"))) {
      file.load(text);
    }
    assertEquals(SparkSettings.EVERYWHERE, file);
  }

  @Test
  void whatTheUserSetStands() {
    SparkConf conf =
        SparkSettings.withDefaults(
            on("local")
                .set("spark.ui.enabled", "true")
                .set("spark.memory.fraction", "0.5")
                .set("spark.kryo.registrator", "their.Own"));
    assertEquals("true", conf.get("spark.ui.enabled"));
    assertEquals("0.5", conf.get("spark.memory.fraction"));
    assertEquals(
        "their.Own,hps.internal.spark.HpsKryoRegistrator", conf.get("spark.kryo.registrator"));
  }

  @Test
  void onlyOneMachineIsKeptToLoopback() {
    assertEquals("127.0.0.1", SparkSettings.withDefaults(on("local")).get("spark.driver.host"));
    assertFalse(SparkSettings.withDefaults(on("yarn")).contains("spark.driver.host"));
  }

  @Test
  void executorsOfALocalClusterTakeTheirWorkersMemory() {
    SparkConf conf = SparkSettings.withDefaults(on("local-cluster[2, 1, 4096]"));
    assertEquals("4096m", conf.get("spark.executor.memory"));
  }

  @Test
  void executorsGetACompactingCollectorUnlessOneIsChosen() {
    String key = "spark.executor.extraJavaOptions";
    assertEquals(
        "-XX:+UseParallelGC -XX:NewRatio=5 -Da=b",
        SparkSettings.withDefaults(on("yarn").set(key, "-Da=b")).get(key));
    assertEquals(
        "-XX:+UseZGC", SparkSettings.withDefaults(on("yarn").set(key, "-XX:+UseZGC")).get(key));
  }
}
