package hps.internal.runtime.bridge;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import hps.api.Hps;
import hps.api.Seismograms;
import hps.error.BadInputException;
import hps.problem.Problem;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/** As {@link Bridge}, for seismograms. */
public final class SeismogramBridge {
  private final JavaSparkContext spark;

  public SeismogramBridge(JavaSparkContext spark) {
    this.spark = spark;
  }

  /**
   * Gives a problem's {@link Seismograms} and their properties as JSON. Appends the times, the
   * receivers' x and y, and the traces.
   */
  public Call seismograms(@Nullable String file, String changes, String scratch) {
    return new Call(
        spark,
        () -> {
          PythonChanges own = new PythonChanges(changes, scratch);
          Problem problem = own.newProblem(file);
          Seismograms made = Hps.on(spark).seismograms(problem);
          ArrayFile arrays = new ArrayFile(scratch);
          arrays.append(made.times());
          arrays.append(problem.outputPoints().x());
          arrays.append(problem.outputPoints().y());
          for (int gather = 0; gather < made.gathers(); gather++) {
            arrays.append(
                Arrays.stream(made.traces(gather)).flatMapToDouble(Arrays::stream).toArray());
          }
          ObjectNode facts = new ObjectMapper().createObjectNode();
          facts.put("receivers", problem.outputPoints().size()).put("samples", made.times().length);
          made.errorEstimate().ifPresent(estimate -> facts.put("estimate", estimate));
          Stream.concat(
                  own.unusedNames(List.of(problem), problem).stream(), made.warnings().stream())
              .forEach(facts.putArray("warnings")::add);
          return List.of(made, facts.toString());
        });
  }

  /** Writes them to a local file. */
  public Call writeSegy(Seismograms seismograms, String path) {
    return new Call(
        spark,
        () -> {
          try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(Path.of(path)))) {
            seismograms.writeSegy(out);
          } catch (IOException e) {
            throw new BadInputException(
                "cannot write to " + path + " (" + e + "); name a file in a folder that exists", e);
          }
          return true;
        });
  }
}
