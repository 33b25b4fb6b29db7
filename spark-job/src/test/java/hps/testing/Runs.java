package hps.testing;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import hps.api.Hps;
import hps.internal.runtime.output.RunSummary;
import hps.problem.Problem;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.apache.spark.api.java.JavaSparkContext;

/** Runs problems as {@code hps solve} does, and reads what they wrote. */
public final class Runs {
  private Runs() {}

  /** The report, and the numbers in each row of {@code points.csv}. */
  public record Results(RunSummary summary, List<double[]> points) {}

  public static Results solve(
      JavaSparkContext spark, Problem problem, String store, boolean verify) {
    try {
      Path out = Files.createTempDirectory("hps-test");
      try {
        List<String> warnings =
            Hps.on(spark).solve(problem, out.toString(), store, verify).warnings();
        JsonNode json = new ObjectMapper().readTree(out.resolve("report.json").toFile());
        Function<String, Double> error =
            key -> json.hasNonNull(key) ? json.get(key).asDouble() : null;
        Path csv = out.resolve("points.csv");
        return new Results(
            new RunSummary(
                json.get("unknowns").asLong(),
                json.get("leaves").asLong(),
                json.get("cases").asInt(),
                json.get("builds").asInt(),
                json.get("blas").asText(),
                json.get("maps").asText(),
                0,
                0,
                error.apply("error"),
                error.apply("error_estimate"),
                error.apply("points_error_estimate"),
                error.apply("verification"),
                json.get("tiled_merges").asInt(),
                json.get("operator_bytes").asLong(),
                warnings),
            !Files.exists(csv)
                ? List.of()
                : Files.readAllLines(csv).stream()
                    .skip(1)
                    .map(
                        line ->
                            Stream.of(line.split(",", -1))
                                .mapToDouble(Double::parseDouble)
                                .toArray())
                    .toList());
      } finally {
        FileUtils.deleteDirectory(out.toFile());
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
