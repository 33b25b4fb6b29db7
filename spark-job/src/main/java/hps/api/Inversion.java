package hps.api;

import hps.error.BadInputException;
import hps.internal.input.shape.PointList;
import hps.internal.input.survey.DataSource;
import hps.internal.input.survey.InversionRequest;
import hps.internal.input.survey.Unknown;
import hps.internal.runtime.inversion.Continuation;
import hps.internal.runtime.inversion.InverseProblem;
import hps.internal.runtime.inversion.Iterate;
import hps.internal.runtime.inversion.LinearizedStudy;
import hps.problem.Points;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/**
 * A problem's data at its receivers, as a function of the unknowns that its {@code inversion}
 * section names. A <i>model</i> is one array of them all, in that order: each grid's samples with
 * the last axis fastest, and each number. The meshes are those of the starting model, so that the
 * misfit is smooth.
 *
 * <pre>{@code
 * Inversion inversion = Hps.on(spark).inversion(Problem.read("survey.yaml"));
 * try (Linearization at = inversion.at(inversion.start())) {
 *   double[] gradient = at.gradient();
 * }
 * }</pre>
 */
public final class Inversion {
  private final Supplier<JavaSparkContext> spark;
  private final InverseProblem problem;
  private final InversionRequest request;

  Inversion(Supplier<JavaSparkContext> spark, InverseProblem problem) {
    this.spark = spark;
    this.problem = problem;
    request = problem.request();
  }

  /**
   * Each unknown's name and shape, in the model's order: [nx, ny] for a grid, [nx, ny, nz] for a
   * cube, and [] for a number.
   */
  public Map<String, List<Integer>> unknowns() {
    Map<String, List<Integer>> shapes = new LinkedHashMap<>();
    request.unknowns().forEach(own -> shapes.put(own.name(), own.shape()));
    return Collections.unmodifiableMap(shapes);
  }

  /** The model that the problem gives. */
  public double[] start() {
    return request.start();
  }

  /**
   * Each entry's lower bound, which may be infinite. Both bounds of a fixed entry are its start.
   */
  public double[] lowerBounds() {
    return bounds(Unknown::lower);
  }

  /** Each entry's upper bound. */
  public double[] upperBounds() {
    return bounds(Unknown::upper);
  }

  private double[] bounds(ToDoubleFunction<Unknown> bound) {
    double[] all = request.each(bound);
    double[] start = start();
    request.fixed().stream().forEach(k -> all[k] = start[k]);
    return all;
  }

  /** The points of {@code output.points}, or else those of the observed data. */
  public Points receivers() {
    PointList points = problem.points();
    return Points.of(
        IntStream.range(0, points.size()).mapToObj(points::position).toArray(double[][]::new));
  }

  /** What looked odd in the problem or in the data. */
  public List<String> warnings() {
    return problem.warnings();
  }

  /**
   * The same with observed data from memory, at {@code output.points}. NaN marks a dead trace.
   *
   * @param weights of the same shape; or null for 1
   */
  public Inversion withData(SurveyData observed, double @Nullable [][] weights) {
    return new Inversion(
        spark, problem.with(DataSource.of(observed.real(), observed.imaginary(), weights)));
  }

  /**
   * The same with the starting model's operators in a store, as for {@link Hps#build(Problem,
   * String)}.
   */
  public Inversion withStore(String store) {
    return new Inversion(spark, problem.in(ProblemRun.locate("--store", store)));
  }

  /** The same on meshes that suit another model. */
  public Inversion meshedFor(double[] model) {
    return new Inversion(spark, problem.meshedFor(request.checked("model", model)));
  }

  /**
   * Searches for the model that fits the data, as {@code hps invert} does, but writes no files.
   *
   * @param progress takes a line for each iterate
   */
  public FittedModel fit(Consumer<String> progress) {
    Continuation search = new Continuation(problem);
    Iterate last = search.run(spark.get(), search.first(), iterate -> {}, progress);
    return new FittedModel(last, search.warnings(last));
  }

  /**
   * The data, the misfit and their derivatives at a model.
   *
   * @throws BadInputException now or later if the model makes a faulty problem, as a negative
   *     velocity does
   */
  public Linearization at(double[] model) {
    return new Linearization(
        problem, LinearizedStudy.of(spark.get(), problem, request.checked("model", model)));
  }
}
