package hps.internal.runtime.bridge;

import breeze.math.Complex;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import hps.api.BoundaryMap;
import hps.api.DiscreteField;
import hps.api.Eigenmodes;
import hps.api.FieldStorage;
import hps.api.Hps;
import hps.api.Plan;
import hps.api.Solution;
import hps.api.Solver;
import hps.api.Values;
import hps.error.BadInputException;
import hps.problem.Problem;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.Executors;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/**
 * The API as calls that take and give only texts, numbers and handles. Wherever there is a scratch
 * file, it brings the arrays of the arguments, and those of the result are appended to it.
 */
public final class Bridge {
  private static final ObjectMapper JSON = new ObjectMapper();

  private final JavaSparkContext spark;

  public Bridge(JavaSparkContext spark) {
    this.spark = spark;
  }

  /** Gives as JSON the box around the domain of a problem file with some {@link PythonChanges}. */
  public Call extent(@Nullable String file, String changes, String scratch) {
    return call(
        () ->
            JSON.writeValueAsString(new PythonChanges(changes, scratch).newProblem(file).extent()));
  }

  /** Gives a solver for a problem file, or for none, with some {@link PythonChanges}. */
  public Call build(@Nullable String file, String changes, @Nullable String store, String scratch) {
    return call(
        () -> {
          Hps hps = Hps.on(spark);
          Problem problem = new PythonChanges(changes, scratch).newProblem(file);
          return store == null ? hps.build(problem) : hps.build(problem, store);
        });
  }

  /** Gives the {@link SolutionSweep} of such problems, which needs the file until it is closed. */
  public Call solveEach(@Nullable String file, String eachChanges, String scratch) {
    return call(
        () ->
            new SolutionSweep(
                Hps.on(spark)
                    .solveEach(new PythonChanges(eachChanges, scratch).newProblems(file))));
  }

  /** Gives a sweep's next solver and solution. */
  public Call nextSolution(SolutionSweep sweep) {
    return call(sweep::next);
  }

  /**
   * Gives such a problem's plan, for this application or for other settings, as JSON and as text.
   */
  public Call plan(
      @Nullable String file, String changes, @Nullable String settings, String scratch) {
    return call(
        () -> {
          Problem problem = new PythonChanges(changes, scratch).newProblem(file);
          SparkConf conf = new SparkConf(false);
          JSON.readTree(Objects.toString(settings, "{}"))
              .properties()
              .forEach(entry -> conf.set(entry.getKey(), entry.getValue().asText()));
          Plan plan = settings == null ? Hps.on(spark).plan(problem) : Hps.plan(problem, conf);
          plan.requireRoom();
          return JSON.writeValueAsString(List.of(plan.toJson(), plan.toString()));
        });
  }

  /** Gives the {@link Eigenmodes} of such a problem, and appends its {@link #spectrum}. */
  public Call eigen(@Nullable String file, String changes, String scratch) {
    return call(
        () -> {
          Eigenmodes found =
              Hps.on(spark).eigen(new PythonChanges(changes, scratch).newProblem(file));
          new ArrayFile(scratch).append(spectrum(found));
          return found;
        });
  }

  /**
   * Appends the {@link #spectrum} for each swept value, and gives their lengths and the warnings as
   * JSON.
   */
  public Call eigenvalues(@Nullable String file, String changes, String scratch) {
    return call(
        () -> {
          PythonChanges own = new PythonChanges(changes, scratch);
          Problem problem = own.newProblem(file);
          List<double[]> spectra = new ArrayList<>();
          Set<String> warnings = new LinkedHashSet<>(own.unusedNames(List.of(problem), problem));
          Hps.on(spark)
              .eigenEach(
                  problem,
                  found -> {
                    spectra.add(spectrum(found));
                    warnings.addAll(found.warnings());
                  });
          new ArrayFile(scratch).append(spectra.stream().flatMapToDouble(Arrays::stream).toArray());
          return JSON.writeValueAsString(
              List.of(spectra.stream().map(all -> all.length).toList(), warnings));
        });
  }

  /** Each eigenvalue's real part, imaginary part and error estimate in turn. */
  private static double[] spectrum(Eigenmodes found) {
    Complex[] values = found.values();
    double[] errors = found.errorEstimates();
    return IntStream.range(0, values.length)
        .boxed()
        .flatMapToDouble(k -> DoubleStream.of(values[k].re(), values[k].im(), errors[k]))
        .toArray();
  }

  public Call save(Solver solver, String store) {
    return call(Executors.callable(() -> solver.save(store)));
  }

  /** Gives a solution of the solver's problem with each of some {@link PythonChanges} in turn. */
  public Call solve(
      Solver solver, String json, @Nullable DiscreteField load, String storage, String scratch) {
    return call(
        () -> {
          PythonChanges changes = new PythonChanges(json, scratch);
          List<Problem> changed = changes.eachAppliedTo(solver.problem());
          // A misspelt name would silently leave the problem as it was.
          for (String fault : changes.unusedNames(changed, solver.problem())) {
            throw new BadInputException(fault);
          }
          return solver.solve(changed, load, FieldStorage.valueOf(storage));
        });
  }

  /** Gives the field of a number, a formula or an array. */
  public Call field(Solver solver, String json, String scratch) {
    return call(() -> solver.field(new PythonChanges(json, scratch).asField()));
  }

  /**
   * Gives the result of a field's method, with the other field or else the factor as its argument.
   */
  public Call compute(
      String method, DiscreteField field, @Nullable DiscreteField other, double factor) {
    return call(
        () ->
            switch (method) {
              case "plus" -> field.plus(other);
              case "times" -> other == null ? field.times(factor) : field.times(other);
              default -> field.conjugate();
            });
  }

  /** Gives a field. */
  public Call medium(Solver solver) {
    return call(solver::medium);
  }

  /** Appends each leaf's polygon, followed by a point that is NaN. */
  public Call leafOutlines(Solver solver, String scratch) {
    return call(
        () -> {
          new ArrayFile(scratch)
              .append(
                  solver.leafOutlines().stream()
                      .flatMapToDouble(
                          own ->
                              DoubleStream.concat(
                                  Arrays.stream(own), DoubleStream.of(Double.NaN, Double.NaN)))
                      .toArray());
          return true;
        });
  }

  /** Appends each case's integral, as a complex number. */
  public Call integral(DiscreteField field, String scratch) {
    return call(() -> new ArrayFile(scratch).append(field.integral()));
  }

  public Call verify(Solution solution) {
    return call(solution::verify);
  }

  /** Appends values by component, case and point. */
  public Call valuesAt(
      DiscreteField field, int count, int dimension, boolean gradient, String scratch) {
    ArrayFile file = new ArrayFile(scratch);
    return call(
        () ->
            write(
                field,
                field.valuesAt(file.points(0, count, dimension), gradient),
                gradient ? dimension : 0,
                file));
  }

  /** Appends values by component, case, x, y and z. In the plane, nz is 0. */
  public Call valuesOnGrid(
      DiscreteField field, int nx, int ny, int nz, boolean gradient, String scratch) {
    ArrayFile file = new ArrayFile(scratch);
    return call(
        () ->
            nz == 0
                ? write(field, field.valuesOnGrid(nx, ny, gradient), gradient ? 2 : 0, file)
                : write(field, field.valuesOnGrid(nx, ny, nz, gradient), gradient ? 3 : 0, file));
  }

  /** Gives a Dataset. */
  public Call rowsAt(
      DiscreteField field, int count, int dimension, boolean gradient, String scratch) {
    return call(() -> field.at(new ArrayFile(scratch).points(0, count, dimension), gradient));
  }

  /** Gives a Dataset. In the plane, nz is 0. */
  public Call rowsOnGrid(DiscreteField field, int nx, int ny, int nz, boolean gradient) {
    return call(
        () -> nz == 0 ? field.onGrid(nx, ny, gradient) : field.onGrid(nx, ny, nz, gradient));
  }

  /** Gives the number of nodes; appends their x, y, normals and weights, and the columns. */
  public Call dirichletToNeumann(Solver solver, String scratch) {
    return call(() -> write(solver.dirichletToNeumann(), new ArrayFile(scratch)));
  }

  /** As {@link #dirichletToNeumann}. */
  public Call impedanceMap(Solver solver, double eta, String scratch) {
    return call(() -> write(solver.impedanceMap(eta), new ArrayFile(scratch)));
  }

  /** A solver's properties as JSON, since each question would be a round trip. */
  public String describeSolver(Solver solver, String changes) throws JsonProcessingException {
    List<String> warnings = new ArrayList<>(solver.problem().warnings());
    warnings.addAll(
        new PythonChanges(changes, "").unusedNames(List.of(solver.problem()), solver.problem()));
    return JSON.writeValueAsString(
        Map.of(
            "unknowns", solver.unknowns(),
            "leaves", solver.leaves(),
            "maps", solver.maps(),
            "bytes", solver.operatorBytes(),
            "extent", solver.problem().extent(),
            "warnings", warnings));
  }

  /** Gives a field's properties as JSON. Those of solutions that are not kept may take a pass. */
  public Call describeField(DiscreteField field) {
    return call(
        () -> {
          var facts = JSON.createObjectNode();
          facts.put("cases", field.cases()).put("complex", field.isComplex());
          if (field instanceof Solution solution) {
            solution.errorEstimate().ifPresent(estimate -> facts.put("estimate", estimate));
            solution
                .pointsErrorEstimate()
                .ifPresent(estimate -> facts.put("points_estimate", estimate));
            solution.error().ifPresent(error -> facts.put("error", error));
          }
          field.warnings().forEach(facts.putArray("warnings")::add);
          return facts.toString();
        });
  }

  private Call call(Callable<Object> work) {
    return new Call(spark, work);
  }

  private static boolean write(
      DiscreteField solution, Values values, int derivatives, ArrayFile file) throws IOException {
    List<Supplier<Values>> components = List.of(() -> values, values::dx, values::dy, values::dz);
    for (Supplier<Values> each : components.subList(0, 1 + derivatives)) {
      Values component = each.get();
      for (int number = 0; number < solution.cases(); number++) {
        double[] re = component.re(number);
        if (solution.isComplex()) {
          double[] im = component.im(number);
          file.append(2 * re.length, k -> (k % 2 == 0 ? re : im)[k / 2]);
        } else {
          file.append(re);
        }
      }
    }
    return true;
  }

  private static int write(BoundaryMap map, ArrayFile file) throws IOException {
    for (double[] row : List.of(map.x(), map.y(), map.normalX(), map.normalY(), map.weights())) {
      file.append(row);
    }
    if (map.isComplex()) {
      file.append((Complex[]) map.complexMatrix().data());
    } else {
      file.append((double[]) map.realMatrix().data());
    }
    return map.size();
  }
}
