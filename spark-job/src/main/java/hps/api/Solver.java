package hps.api;

import hps.error.BadInputException;
import hps.error.NoSolutionException;
import hps.internal.discretization.field.OutputGrid;
import hps.internal.discretization.field.SourceWarnings;
import hps.internal.discretization.leaf.DiscreteOperator;
import hps.internal.discretization.load.LoadCase;
import hps.internal.discretization.load.LoadCases;
import hps.internal.input.formula.Formula;
import hps.internal.input.model.Equation;
import hps.internal.input.model.Operator;
import hps.internal.input.model.OperatorIdentity;
import hps.internal.input.model.OutputRequest;
import hps.internal.input.model.StudyVariant;
import hps.internal.input.reader.StudyReader;
import hps.internal.runtime.build.DomainMap;
import hps.internal.runtime.build.FactoredOperator;
import hps.internal.runtime.build.StoredOperator;
import hps.internal.runtime.field.DistributedField;
import hps.internal.runtime.field.FormulaField;
import hps.internal.runtime.field.SolvedField;
import hps.internal.runtime.output.LeafOutlines;
import hps.internal.runtime.solve.MeshTree;
import hps.problem.Field;
import hps.problem.Points;
import hps.problem.Problem;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A built operator, which solves for any loads, sources and boundary data at a small part of the
 * build's cost. Several threads may use it at once.
 *
 * <p>Each solve throws {@link BadInputException} for faulty data, and {@link NoSolutionException}
 * if the problem turns out to be singular.
 */
public final class Solver implements AutoCloseable {
  private static final int MOST_OUTLINES = 1_000_000;

  private final Problem problem;
  private final FactoredOperator operator;

  /** The fields that callers hold. */
  final Set<DistributedField> open = ConcurrentHashMap.newKeySet();

  private volatile boolean closed;

  /** If the operator is the shifted one of an eigenproblem, the number of its swept value. */
  private final @Nullable Integer eigenproblem;

  Solver(Problem problem, FactoredOperator operator) {
    this(problem, operator, null);
  }

  Solver(Problem problem, FactoredOperator operator, @Nullable Integer eigenproblem) {
    this.eigenproblem = eigenproblem;
    this.problem = problem;
    this.operator = operator;
  }

  /** The problem that was built. */
  public Problem problem() {
    return problem;
  }

  /** Solves the cases of the problem that was built. */
  public Solution solve() {
    return solve(problem);
  }

  /** Solves the built problem with these unit point sources in place of its own, a case each. */
  public Solution solve(Points sources) {
    return solve(problem.toBuilder().sources(sources).build());
  }

  /** Solves a problem with the same operator, such as one from {@link Problem#toBuilder}. */
  public Solution solve(Problem changed) {
    return solve(List.of(changed));
  }

  /** Solves the cases of several problems together, and numbers them in that order. */
  public Solution solve(List<Problem> changed) {
    return solve(changed, null, FieldStorage.AUTO);
  }

  /**
   * Solves the built problem with a field in place of its load. Its sources and boundary values
   * stay.
   */
  public Solution solve(DiscreteField load) {
    return solve(List.of(problem.toBuilder().set("load", null).build()), load, FieldStorage.AUTO);
  }

  /**
   * Every other solve is short for this one.
   *
   * @param load null, or a field to add to the problems' loads, case by case; if either has a
   *     single case, that goes with every case of the other
   */
  public Solution solve(List<Problem> changed, @Nullable DiscreteField load, FieldStorage storage) {
    return solve(
        cases(changed),
        changed.stream().flatMap(own -> own.warnings().stream()).toList(),
        load,
        storage);
  }

  Solution solve(
      List<LoadCase> cases,
      List<String> warnings,
      @Nullable DiscreteField load,
      FieldStorage storage) {
    Boolean keep = storage == FieldStorage.AUTO ? null : storage == FieldStorage.KEEP;
    SolvedField solved =
        load == null
            ? SolvedField.of(unshifted(), cases, null, keep)
            : load.using(this, field -> SolvedField.of(unshifted(), cases, field, keep));
    List<String> mute = SourceWarnings.onDirichletSides(cases, tree().scheme()::isMute);
    return new Solution(
        this,
        solved,
        Stream.of(warnings, operator.warnings(), mute).flatMap(List::stream).toList());
  }

  /** Short for a solve with {@code earlier.times(factor)} added to the load. */
  public Solution solve(Problem changed, double factor, Solution earlier) {
    try (DiscreteField load = earlier.times(factor)) {
      return solve(List.of(changed), load, FieldStorage.AUTO);
    }
  }

  /**
   * A function as a field on this mesh. A formula may use the problem's names; with a swept one,
   * the field has the problem's cases, and otherwise one.
   */
  public DiscreteField field(Field function) {
    List<Formula> each;
    try {
      each =
          cases(List.of(problem.toBuilder().exact(function).build())).stream()
              .map(own -> own.forcing().exact())
              .toList();
    } catch (BadInputException e) {
      throw new BadInputException("a field is read as the key " + e.getMessage(), e);
    }
    return field(each.stream().allMatch(each.get(0)::sameAs) ? each.subList(0, 1) : each);
  }

  DiscreteField field(List<Formula> formulas) {
    return new DiscreteField(this, new FormulaField(operator(), formulas));
  }

  /**
   * Whether a problem's solution may have imaginary parts. It refuses another operator, and solves
   * nothing.
   */
  public boolean isComplex(Problem changed) {
    return SolvedField.isComplex(operator, cases(List.of(changed)));
  }

  /** What is odd in a problem and in the points of its {@code output}, without solving it. */
  public List<String> warnings(Problem changed) {
    OutputRequest output = StudyReader.studyOf(changed).output();
    List<LoadCase> cases = cases(List.of(changed));
    return Stream.concat(
            changed.warnings().stream(),
            SourceWarnings.of(
                cases, output.points(), OutputGrid.over(discretization(), output.gridShape()))
                .stream())
        .toList();
  }

  private List<LoadCase> cases(List<Problem> problems) {
    List<LoadCase> cases = new ArrayList<>();
    for (Problem changed : problems) {
      for (StudyVariant variant : StudyReader.studyOf(changed).variants()) {
        List<String> differences = OperatorIdentity.differences(posed(), variant.operator());
        if (!differences.isEmpty()) {
          throw new BadInputException(
              "this problem has another operator than the one that was built: "
                  + String.join("; ", differences)
                  + ". Only loads, sources and boundary values may change; build a new solver");
        }
        cases.addAll(LoadCases.of(variant));
      }
    }
    if (cases.isEmpty()) {
      throw new BadInputException("there is nothing to solve; give at least one problem");
    }
    return cases;
  }

  /**
   * The whole domain's map from u to du/dn on its boundary, whatever conditions the problem gives
   * there. It takes a build of its own.
   *
   * @throws NoSolutionException at a Dirichlet eigenvalue of the domain
   */
  public BoundaryMap dirichletToNeumann() {
    return new BoundaryMap(DomainMap.dirichletToNeumann(unshifted()));
  }

  /**
   * The whole domain's map from du/dn + i eta u to du/dn - i eta u, which exists at every real
   * wavenumber. It takes a build of its own.
   */
  public BoundaryMap impedanceMap(double eta) {
    return new BoundaryMap(DomainMap.impedance(unshifted(), eta));
  }

  /**
   * Writes the operators to a store, from which {@link Hps#build(Problem, String)} opens them.
   *
   * @param store a new or empty folder, or a store of this operator: a path or a Hadoop URI
   * @throws BadInputException if the folder holds anything else
   */
  public void save(String store) {
    StoredOperator.save(unshifted(), store);
  }

  /**
   * The coefficient that shows best where the materials lie: the squared wavenumber if there are
   * waves and it varies, or else the first that varies of the diffusion and the other coefficients.
   */
  public DiscreteField medium() {
    return field(List.of(shownMedium().value()));
  }

  Equation.Medium shownMedium() {
    if (eigenproblem == null) {
      return discretization().medium();
    }
    Formula weight = StudyReader.studyOf(problem).eigen().get(eigenproblem).weight();
    return weight.isConstant()
        ? posed().equation().medium(false)
        : new Equation.Medium("weight", weight);
  }

  /** Each leaf of the domain as a closed polygon for drawing: x0, y0, x1, y1 and so on. */
  public List<double[]> leafOutlines() {
    List<double[]> outlines = LeafOutlines.of(operator().tree()).take(MOST_OUTLINES + 1);
    if (outlines.size() > MOST_OUTLINES) {
      throw new BadInputException(
          "more than " + MOST_OUTLINES + " leaves are too many to draw; look at a smaller problem");
    }
    return outlines;
  }

  /** The number of leaves, with those in absorbing layers. */
  public long leaves() {
    return discretization().leafCount();
  }

  /** The leaves times the square of the order, or in space its cube. */
  public long unknowns() {
    return discretization().unknowns();
  }

  /** The kind of boundary maps that were built: {@code dtn} or {@code iti}. */
  public String maps() {
    return discretization().kind().word();
  }

  /** The size of the cached operators. */
  public long operatorBytes() {
    return operator.tree().bytes();
  }

  DiscreteOperator discretization() {
    return operator.discretization();
  }

  MeshTree tree() {
    return operator.tree();
  }

  boolean isReused() {
    return operator.reused();
  }

  void free(DistributedField field) {
    if (open.remove(field)) {
      field.release();
    }
  }

  private Operator posed() {
    return eigenproblem != null
        ? StudyReader.studyOf(problem).variants().get(eigenproblem).operator()
        : discretization().operator();
  }

  private FactoredOperator unshifted() {
    if (eigenproblem != null) {
      throw new BadInputException(
          "this solver holds the shifted operator of an eigenproblem; build the problem to solve it");
    }
    return operator();
  }

  private FactoredOperator operator() {
    if (closed) {
      throw new IllegalStateException("this solver is closed; build a new one");
    }
    return operator;
  }

  /** Frees the operators and every field that came from them. */
  @Override
  public void close() {
    closed = true;
    open.forEach(this::free);
    operator.close();
  }

  @Override
  public String toString() {
    return String.format(
        Locale.ROOT,
        "Solver(%,d unknowns, %,d leaves, %s maps, %.0f MB)",
        unknowns(),
        leaves(),
        maps(),
        (double) operatorBytes() / 1e6);
  }
}
