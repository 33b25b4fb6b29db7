package hps.internal.runtime.bridge;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import hps.api.FittedModel;
import hps.api.Hps;
import hps.api.Inversion;
import hps.api.Linearization;
import hps.api.SurveyData;
import hps.problem.Problem;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Queue;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/**
 * As {@link Bridge}, for inversions. Data cross by case and receiver, with each real part followed
 * by its imaginary part.
 */
public final class InversionBridge {
  private static final ObjectMapper JSON = new ObjectMapper();

  private final JavaSparkContext spark;

  public InversionBridge(JavaSparkContext spark) {
    this.spark = spark;
  }

  /**
   * Gives a problem's {@link Inversion} and its properties as JSON. Appends the start, the lower
   * and the upper bounds, and the receivers.
   */
  public Call open(@Nullable String file, String changes, @Nullable String store, String scratch) {
    return call(
        () -> {
          PythonChanges own = new PythonChanges(changes, scratch);
          Problem problem = own.newProblem(file);
          Inversion inversion = Hps.on(spark).inversion(problem);
          ArrayFile arrays = new ArrayFile(scratch);
          arrays.append(inversion.start());
          arrays.append(inversion.lowerBounds());
          arrays.append(inversion.upperBounds());
          arrays.append(inversion.receivers());
          List<String> warnings = new ArrayList<>(own.unusedNames(List.of(problem), problem));
          warnings.addAll(inversion.warnings());
          ObjectNode facts = accuracy(OptionalDouble.empty(), warnings);
          facts.put("dimension", problem.extent().length / 2);
          facts.put("cases", problem.cases()).putPOJO("unknowns", inversion.unknowns());
          return List.of(
              store == null ? inversion : inversion.withStore(store),
              JSON.writeValueAsString(facts));
        });
  }

  /** Gives the inversion with the file's data and any weights after them, and its warnings. */
  public Call withData(
      Inversion inversion, int cases, int receivers, boolean weighted, String scratch) {
    return call(
        () -> {
          ArrayFile arrays = new ArrayFile(scratch);
          double[][] weights = new double[cases][];
          if (weighted) {
            Arrays.setAll(weights, k -> arrays.read((2L * cases + k) * receivers, receivers));
          }
          Inversion own =
              inversion.withData(read(arrays, cases, receivers), weighted ? weights : null);
          return List.of(own, JSON.writeValueAsString(own.warnings()));
        });
  }

  /** Gives the inversion on meshes that suit the file's model. */
  public Call meshedFor(Inversion inversion, int size, String scratch) {
    return call(() -> inversion.meshedFor(new ArrayFile(scratch).read(0, size)));
  }

  /** Reports each iterate, appends the last, and gives the search's properties as JSON. */
  public Call fit(Inversion inversion, String scratch) {
    Queue<String> lines = new ConcurrentLinkedQueue<>();
    return new Call(
        spark,
        lines,
        () -> {
          FittedModel fitted = inversion.fit(lines::add);
          new ArrayFile(scratch).append(fitted.model());
          return JSON.writeValueAsString(
              accuracy(fitted.errorEstimate(), fitted.warnings())
                  .putPOJO("misfits", fitted.misfits()));
        });
  }

  /** Gives the {@link Linearization} at the file's model. */
  public Call at(Inversion inversion, int size, String scratch) {
    return call(() -> inversion.at(new ArrayFile(scratch).read(0, size)));
  }

  /** Appends the data. */
  public Call data(Linearization at, String scratch) {
    return call(() -> append(at.data(), new ArrayFile(scratch)));
  }

  /** Appends the misfit and then its gradient. */
  public Call misfit(Linearization at, String scratch) {
    return call(
        () -> {
          ArrayFile arrays = new ArrayFile(scratch);
          arrays.append(new double[] {at.misfit()});
          arrays.append(at.gradient());
          return true;
        });
  }

  /** Appends the data's change along the file's direction. */
  public Call jacobianTimes(Linearization at, int size, String scratch) {
    ArrayFile arrays = new ArrayFile(scratch);
    return call(() -> append(at.jacobianTimes(arrays.read(0, size)), arrays));
  }

  /** Appends the adjoint's product with the file's data. */
  public Call adjointTimes(Linearization at, int cases, int receivers, String scratch) {
    return call(
        () -> {
          ArrayFile arrays = new ArrayFile(scratch);
          arrays.append(at.adjointTimes(read(arrays, cases, receivers)));
          return true;
        });
  }

  /** Gives the error estimate and the warnings as JSON. */
  public Call check(Linearization at) {
    return call(() -> accuracy(at.errorEstimate(), at.warnings()).toString());
  }

  private Call call(Callable<Object> work) {
    return new Call(spark, work);
  }

  private static ObjectNode accuracy(OptionalDouble estimate, List<String> warnings) {
    ObjectNode facts = JSON.createObjectNode();
    estimate.ifPresent(value -> facts.put("estimate", value));
    warnings.forEach(facts.putArray("warnings")::add);
    return facts;
  }

  private static SurveyData read(ArrayFile arrays, int cases, int receivers) {
    double[][] real = new double[cases][receivers];
    double[][] imaginary = new double[cases][receivers];
    for (int number = 0; number < cases; number++) {
      double[] row = arrays.read(2L * number * receivers, 2 * receivers);
      Arrays.setAll(real[number], k -> row[2 * k]);
      Arrays.setAll(imaginary[number], k -> row[2 * k + 1]);
    }
    return SurveyData.of(real, imaginary);
  }

  private static boolean append(SurveyData data, ArrayFile arrays) throws IOException {
    for (int number = 0; number < data.real().length; number++) {
      double[] re = data.real()[number];
      double[] im = data.imaginary()[number];
      arrays.append(2 * re.length, k -> (k % 2 == 0 ? re : im)[k / 2]);
    }
    return true;
  }
}
