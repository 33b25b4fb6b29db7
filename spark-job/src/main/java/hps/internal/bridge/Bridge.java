package hps.internal.bridge;

import breeze.math.Complex;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import hps.api.BoundaryMap;
import hps.api.Hps;
import hps.api.Solution;
import hps.api.Solver;
import hps.api.Values;
import hps.error.BadInputException;
import hps.internal.format.FileAccess;
import hps.internal.hadoop.HadoopFiles;
import hps.internal.model.Rectangle;
import hps.internal.reader.Document;
import hps.problem.Points;
import hps.problem.Problem;
import hps.problem.ProblemBuilder;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.Executors;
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

  /** Gives a solver for a problem file, or for none, with some {@link Edits}. */
  public Call build(@Nullable String file, String edits, @Nullable String store, String scratch) {
    return call(
        () -> {
          Hps hps = Hps.on(spark);
          FileAccess files = new HadoopFiles();
          Document document = file == null ? Document.EMPTY : Document.read(files, file);
          Problem problem = new Edits(edits, new ArrayFile(scratch)).applyTo(document, files);
          return store == null ? hps.build(problem) : hps.build(problem, store);
        });
  }

  public Call save(Solver solver, String store) {
    return call(Executors.callable(() -> solver.save(store)));
  }

  /** Gives a solution of the solver's problem with some {@link Edits}. */
  public Call solve(
      Solver solver, String edits, double factor, @Nullable Solution earlier, String scratch) {
    return call(
        () -> {
          Problem changed = new Edits(edits, new ArrayFile(scratch)).applyTo(solver.problem());
          return earlier == null ? solver.solve(changed) : solver.solve(changed, factor, earlier);
        });
  }

  /** Gives whether the solver's problem would be incomplete without a name. */
  public Call uses(Solver solver, String name) {
    return call(
        () -> {
          ProblemBuilder without = solver.problem().toBuilder();
          List.of("define.", "grids.", "sweep.").forEach(key -> without.set(key + name, null));
          try {
            without.build();
            return false;
          } catch (BadInputException missed) {
            return true;
          }
        });
  }

  /** Appends values by component, case and point. */
  public Call valuesAt(Solution solution, int count, boolean gradient, String scratch) {
    return call(
        () ->
            write(
                solution, solution.valuesAt(points(scratch, count), gradient), gradient, scratch));
  }

  /** Appends values by component, case, x and y. */
  public Call valuesOnGrid(Solution solution, int nx, int ny, boolean gradient, String scratch) {
    return call(() -> write(solution, solution.valuesOnGrid(nx, ny, gradient), gradient, scratch));
  }

  /** Gives a Dataset. */
  public Call rowsAt(Solution solution, int count, boolean gradient, String scratch) {
    return call(() -> solution.at(points(scratch, count), gradient));
  }

  /** Gives a Dataset. */
  public Call rowsOnGrid(Solution solution, int nx, int ny, boolean gradient) {
    return call(() -> solution.onGrid(nx, ny, gradient));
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
  public String describeSolver(Solver solver) throws JsonProcessingException {
    Rectangle box = Edits.box(solver.problem());
    return JSON.writeValueAsString(
        Map.of(
            "unknowns", solver.unknowns(),
            "leaves", solver.leaves(),
            "maps", solver.maps(),
            "bytes", solver.operatorBytes(),
            "extent", List.of(box.xMin(), box.xMax(), box.yMin(), box.yMax()),
            "warnings", solver.problem().warnings()));
  }

  /** A solution's properties as JSON. */
  public String describeSolution(Solution solution) {
    var facts = JSON.createObjectNode();
    facts.put("cases", solution.cases()).put("complex", solution.isComplex());
    solution.errorEstimate().ifPresent(estimate -> facts.put("estimate", estimate));
    solution.error().ifPresent(error -> facts.put("error", error));
    solution.warnings().forEach(facts.putArray("warnings")::add);
    return facts.toString();
  }

  private Call call(Callable<Object> work) {
    return new Call(spark, work);
  }

  private static Points points(String scratch, int count) {
    return Edits.points(new ArrayFile(scratch), 0, count);
  }

  private static boolean write(Solution solution, Values values, boolean gradient, String scratch)
      throws IOException {
    ArrayFile file = new ArrayFile(scratch);
    for (Values component :
        gradient ? List.of(values, values.dx(), values.dy()) : List.of(values)) {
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
      Complex[] entries = (Complex[]) map.complexMatrix().data();
      file.append(2 * entries.length, k -> k % 2 == 0 ? entries[k / 2].re() : entries[k / 2].im());
    } else {
      file.append((double[]) map.realMatrix().data());
    }
    return map.size();
  }
}
