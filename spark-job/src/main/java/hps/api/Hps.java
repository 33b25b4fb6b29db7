package hps.api;

import hps.error.BadInputException;
import hps.error.NoSolutionException;
import hps.internal.engine.BuiltOperator;
import hps.internal.engine.Group;
import hps.internal.engine.Preflight;
import hps.internal.engine.StoredOperator;
import hps.internal.model.Study;
import hps.internal.spark.HpsKryoRegistrator;
import hps.internal.spark.SparkSettings;
import hps.problem.Internals;
import hps.problem.Problem;
import java.util.List;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;

/**
 * Builds solvers on a Spark application, which stays the caller's to stop.
 *
 * <pre>{@code
 * SparkSession spark = SparkSession.builder().config(Hps.sparkConf()).getOrCreate();
 * try (Solver solver = Hps.on(spark).build(Problem.read("model.yaml"))) {
 *   Solution u = solver.solve(Points.along(0, 10, 5000, 10, 64));
 *   u.at(receivers).write().parquet("traces");
 * }
 * }</pre>
 */
public final class Hps {
  private final JavaSparkContext spark;

  private Hps(JavaSparkContext spark) {
    this.spark = spark;
    SparkConf conf = spark.getConf();
    String registrator = HpsKryoRegistrator.class.getName();
    if (conf.get("spark.serializer", "").contains("Kryo")
        && !conf.get("spark.kryo.registrator", "").contains(registrator)) {
      throw new BadInputException(
          "this Spark session uses Kryo without hps's classes; start it with"
              + " --conf spark.kryo.registrator="
              + registrator
              + " --conf spark.kryoserializer.buffer.max=2047m");
    }
  }

  /**
   * Uses a session. One with Spark's default serializer works, but more slowly than one with {@link
   * #sparkConf}.
   *
   * @throws BadInputException if the session uses Kryo without hps's registrator
   */
  public static Hps on(SparkSession session) {
    return new Hps(JavaSparkContext.fromSparkContext(session.sparkContext()));
  }

  /** As {@link #on(SparkSession)}. A session is started only if a Dataset is asked for. */
  public static Hps on(JavaSparkContext context) {
    return new Hps(context);
  }

  /**
   * The settings that suit the solver, wherever {@code spark-submit} has given none. Without a
   * master, Spark runs in this process on all its cores.
   */
  public static SparkConf sparkConf() {
    return SparkSettings.withDefaults(new SparkConf());
  }

  /**
   * Builds the operators of a problem and caches them on the executors.
   *
   * @throws BadInputException if the problem is faulty, or sweeps over more than one operator
   * @throws NoSolutionException if it is singular
   */
  public Solver build(Problem problem) {
    Study study = Internals.study(problem);
    Group group = onlyGroup(study);
    return new Solver(
        problem,
        BuiltOperator.build(
            spark,
            BuiltOperator.discretize(group.operator(), study.solver()),
            study.solver(),
            group.cases()));
  }

  /**
   * As {@link #build(Problem)}, with the operators in a store. It opens a complete store without
   * building, continues or repairs any other, and creates one in a new or empty folder. The problem
   * is always needed, as a store keeps only a fingerprint of its formulas, lambdas and grids.
   *
   * @param store a folder that the driver and all executors can reach: a path or a Hadoop URI
   * @throws BadInputException also if the folder holds other operators, or is not a store
   */
  public Solver build(Problem problem, String store) {
    Study study = Internals.study(problem);
    onlyGroup(study);
    // A problem that is refused must not leave a store that holds it.
    Preflight.of(study);
    return new Solver(problem, StoredOperator.in(store, study).get(0).open(spark, true));
  }

  private static Group onlyGroup(Study study) {
    List<Group> groups = Group.of(study);
    if (groups.size() > 1) {
      throw groups
          .get(0)
          .operator()
          .origins()
          .of("sweep")
          .refuse(
              "a solver has one operator, and this sweep has "
                  + groups.size()
                  + "; build a solver for each value in turn");
    }
    return groups.get(0);
  }
}
