package hps.api;

import hps.error.BadInputException;
import hps.error.NoSolutionException;
import hps.internal.discretization.leaf.DiscreteOperator;
import hps.internal.elimination.plan.Resources;
import hps.internal.input.model.SolverOptions;
import hps.internal.input.model.Study;
import hps.internal.input.reader.StudyReader;
import hps.internal.runtime.build.FactoredOperator;
import hps.internal.runtime.build.OperatorGroup;
import hps.internal.runtime.build.StudyBuilds;
import hps.internal.runtime.hadoop.ProcessUser;
import hps.internal.runtime.inversion.InverseProblem;
import hps.internal.runtime.kryo.ShippedTypes;
import hps.internal.runtime.plan.CostEstimate;
import hps.internal.runtime.spark.Cluster;
import hps.internal.runtime.spark.JavaSupport;
import hps.internal.runtime.spark.LostExecutors;
import hps.internal.runtime.spark.RunAhead;
import hps.internal.runtime.spark.SideBySide;
import hps.internal.runtime.spark.SideBySide.Work;
import hps.internal.runtime.spark.SparkSettings;
import hps.problem.Problem;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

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
  private final Supplier<JavaSparkContext> start;
  private @Nullable JavaSparkContext spark;

  private Hps(Supplier<JavaSparkContext> start) {
    this.start = start;
  }

  private synchronized JavaSparkContext spark() {
    if (spark == null) {
      spark = checked(start.get());
    }
    return spark;
  }

  private static JavaSparkContext checked(JavaSparkContext spark) {
    if (!ShippedTypes.canTravelWith(spark.getConf())) {
      throw new BadInputException(
          "this Spark session's Kryo needs hps's classes to be registered; start it with"
              + " --conf spark.kryo.registrator="
              + SparkSettings.OUR_REGISTRATOR
              + ", or without spark.kryo.registrationRequired");
    }
    SparkSettings.shipJar(spark);
    return spark;
  }

  /**
   * Uses a session. One with Spark's default serializer works, but more slowly than one with {@link
   * #sparkConf}.
   *
   * @throws BadInputException if the session's Kryo requires registration and lacks hps's
   *     registrator
   */
  public static Hps on(SparkSession session) {
    return on(JavaSparkContext.fromSparkContext(session.sparkContext()));
  }

  /** As {@link #on(SparkSession)}. A session is started only if a Dataset is asked for. */
  public static Hps on(JavaSparkContext context) {
    Hps hps = new Hps(() -> context);
    hps.spark();
    return hps;
  }

  /**
   * Starts Spark only when it is needed, so that what can be refused without it is refused at once.
   */
  public static Hps starting(Supplier<JavaSparkContext> start) {
    return new Hps(start);
  }

  /**
   * The settings that suit the solver, wherever {@code spark-submit} has given none. Without a
   * master, Spark runs in this process on all its cores.
   */
  public static SparkConf sparkConf() {
    JavaSupport.require();
    ProcessUser.logIn();
    return SparkSettings.withDefaults(new SparkConf());
  }

  /**
   * Builds the operators of a problem and caches them on the executors.
   *
   * @throws BadInputException if the problem is faulty, or sweeps over more than one operator
   * @throws NoSolutionException if it is singular
   */
  public Solver build(Problem problem) {
    return new Solver(problem, onlyBuild(problem).build(spark(), 0));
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
    // A problem that is refused must not leave a store that holds it.
    return new Solver(problem, onlyBuild(problem).checked().in(store).build(spark(), 0));
  }

  /**
   * Builds and solves each of some problems, side by side as memory allows, and gives the solutions
   * in order. The work runs only a little ahead of the reader, who should close each {@link
   * Solution#solver} before taking the next. Closing the stream frees those that were not taken.
   *
   * <p>What {@link #build(Problem)} would throw for a problem is thrown in its turn.
   */
  public Stream<Solution> solveEach(List<Problem> problems) {
    Cluster cluster = Cluster.of(spark());
    return new RunAhead<>(
            problems.size(),
            cluster.resources(SolverOptions.DEFAULT),
            k -> solving(problems.get(k), cluster),
            solution -> solution.solver().close())
        .stream();
  }

  private Work<Solution> solving(Problem problem, Cluster cluster) {
    Work<FactoredOperator> build = onlyBuild(problem).prepare(spark(), 0, true);
    // Each problem may limit the memory of its tasks.
    long taskMemory = cluster.resources(StudyReader.studyOf(problem).solver()).taskMemory();
    return new Work<>(
        build.bytes(),
        share -> {
          Resources own =
              new Resources(
                  share.slots(),
                  taskMemory,
                  share.storage(),
                  share.disk(),
                  share.subtrees(),
                  share.remote());
          Solver solver = new Solver(problem, build.run().apply(own));
          try {
            return solver.solve();
          } catch (Exception e) {
            solver.close();
            throw e;
          }
        });
  }

  /**
   * Builds every operator of a problem into a store and checks it, as {@code hps build} does.
   *
   * @param store as for {@link #build(Problem, String)}
   */
  public Report store(Problem problem, String store) {
    Study study = StudyReader.studyOf(problem);
    StudyBuilds builds = new StudyBuilds(study).checked().in(store);
    List<String> lines = new ArrayList<>();
    List<String> warnings = new ArrayList<>(problem.warnings());
    try (LostExecutors lost = LostExecutors.of(spark())) {
      Resources resources = Cluster.of(spark()).resources(study.solver());
      for (Report own :
          SideBySide.map(
              builds.groups().size(),
              resources,
              k -> builds.prepare(spark(), k, false).then(Hps::reportOn))) {
        lines.add(own.toString());
        warnings.addAll(own.warnings());
      }
      warnings.addAll(lost.warnings());
    }
    lines.add("The store " + store + " is ready.");
    return new Report(lines, warnings);
  }

  private static Report reportOn(FactoredOperator stored) {
    try (stored) {
      DiscreteOperator d = stored.discretization();
      String line =
          String.format(
              Locale.ROOT,
              "%s an operator with %,d unknowns (%s maps, %,.1f MB).",
              stored.reused() ? "Found and checked" : "Built",
              d.unknowns(),
              d.kind().word(),
              (double) stored.tree().bytes() / 1e6);
      return new Report(List.of(line), stored.warnings());
    }
  }

  /**
   * Solves every case of a problem, over any number of operators, and writes the files that its
   * {@code output} asks for, as {@code hps solve} does.
   *
   * @param out the folder for the results: a path or a Hadoop URI
   * @param store as for {@link #build(Problem, String)}; or null
   * @param verify whether to report {@link Solution#verify} too
   * @throws IOException if the results cannot be written; earlier ones are then left as they were
   */
  public Report solve(Problem problem, String out, @Nullable String store, boolean verify)
      throws IOException {
    return new ProblemRun(problem, verify).run(this::spark, out, store);
  }

  /**
   * Finds the eigenvalues and modes that a problem's {@code eigen} section asks for: those of A u =
   * lambda w u, with the boundary conditions made homogeneous.
   *
   * @throws BadInputException if the problem has no such section, an absorbing side or a sweep
   */
  public Eigenmodes eigen(Problem problem) {
    return new EigenRun(problem, this::spark).only();
  }

  /**
   * As {@link #eigen(Problem)} for each swept value, and writes {@code eigenvalues.csv} and the
   * modes, as {@code hps eigen} does.
   *
   * @param out the folder for the results: a path or a Hadoop URI
   * @throws IOException if the results cannot be written; earlier ones are then left as they were
   */
  public Report eigen(Problem problem, String out) throws IOException {
    return new EigenRun(problem, this::spark).write(out);
  }

  /**
   * As {@link #eigen(Problem)} for each swept value. They are solved side by side as memory allows,
   * and read in order on this thread. Each is closed once it has been read.
   */
  public void eigenEach(Problem problem, Consumer<Eigenmodes> reader) {
    new EigenRun(problem, this::spark).forEach(reader);
  }

  /**
   * Reads a problem's {@code inversion} section and its data, for derivatives in loops of your own.
   *
   * @throws BadInputException if it has no such section, or the data do not match it
   */
  public Inversion inversion(Problem problem) {
    return new Inversion(this::spark, InverseProblem.of(problem));
  }

  /**
   * Writes the misfit's gradient at the starting model, as {@code hps gradient} does.
   *
   * @param out the folder for the results: a path or a Hadoop URI
   * @param store as for {@link #build(Problem, String)}; or null
   * @throws IOException if the results cannot be written; earlier ones are then left as they were
   */
  public Report gradient(Problem problem, String out, @Nullable String store) throws IOException {
    return new InversionRun(problem, this::spark).gradient(out, store);
  }

  /**
   * Searches for the model that fits the data and writes it, as {@code hps invert} does. Each
   * iterate is saved in the folder, and a run that was stopped goes on from there.
   *
   * @param progress takes a line for each iterate
   * @throws IOException if the results cannot be written; earlier ones are then left as they were
   */
  public Report invert(Problem problem, String out, Consumer<String> progress) throws IOException {
    return new InversionRun(problem, this::spark).invert(out, progress);
  }

  /**
   * Makes the traces in time that a problem's {@code seismograms} section asks for, by solving its
   * {@link Problem#seismogramSweep}.
   */
  public Seismograms seismograms(Problem problem) {
    return new SeismogramRun(problem).compute(spark());
  }

  /**
   * As {@link #seismograms(Problem)}, and writes them as NumPy, SEG-Y and a picture, as {@code hps
   * seismograms} does.
   *
   * @param out the folder for the results: a path or a Hadoop URI
   * @throws IOException if the results cannot be written; earlier ones are then left as they were
   */
  public Report seismograms(Problem problem, String out) throws IOException {
    return new SeismogramRun(problem).write(this::spark, out);
  }

  /** Checks a problem and predicts its cost on this application's executors. */
  public Plan plan(Problem problem) {
    return new Plan(CostEstimate.of(StudyReader.studyOf(problem), Cluster.of(spark())));
  }

  /**
   * The same for the executors that some settings ask for, without starting Spark. A cluster needs
   * {@code spark.master} and {@code spark.executor.instances}.
   */
  public static Plan plan(Problem problem, SparkConf settings) {
    return new Plan(CostEstimate.of(StudyReader.studyOf(problem), Cluster.described(settings)));
  }

  private static StudyBuilds onlyBuild(Problem problem) {
    StudyBuilds builds = new StudyBuilds(StudyReader.studyOf(problem));
    List<OperatorGroup> groups = builds.groups();
    if (groups.size() > 1) {
      throw groups
          .get(0)
          .operator()
          .refuse(
              "sweep",
              "a solver has one operator, and this sweep has "
                  + groups.size()
                  + "; build a solver for each value in turn (hps.solve_each in Python)");
    }
    return builds;
  }
}
