package hps.api;

import hps.error.BadInputException;
import hps.error.NoSolutionException;
import hps.internal.engine.BuiltOperator;
import hps.internal.engine.Cases;
import hps.internal.engine.DomainMap;
import hps.internal.engine.Fields;
import hps.internal.engine.StoredOperator;
import hps.internal.load.Excitation;
import hps.internal.model.Operators;
import hps.internal.model.Variant;
import hps.problem.Internals;
import hps.problem.Points;
import hps.problem.Problem;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.stream.Stream;

/**
 * A built operator, which solves for any loads, sources and boundary data at a small part of the
 * build's cost. Several threads may use it at once.
 *
 * <p>Each solve throws {@link BadInputException} for faulty data, and {@link NoSolutionException}
 * if the problem turns out to be singular.
 */
public final class Solver implements AutoCloseable {
  private final Problem problem;
  private final BuiltOperator operator;
  private final Set<Solution> solutions = Collections.newSetFromMap(new WeakHashMap<>());
  private volatile boolean closed;

  Solver(Problem problem, BuiltOperator operator) {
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
    return track(Fields.solve(operator(), cases(changed)), changed);
  }

  /**
   * Solves with a multiple of an earlier solution added to the load, case by case, as an implicit
   * time step does. The earlier solution stays on the executors, and may be closed afterwards.
   */
  public Solution solve(Problem changed, double factor, Solution earlier) {
    List<Problem> problems = List.of(changed);
    return track(Fields.solve(operator(), cases(problems), factor, earlier.fields()), problems);
  }

  private List<Excitation> cases(List<Problem> problems) {
    List<Excitation> cases = new ArrayList<>();
    for (Problem changed : problems) {
      for (Variant variant : Internals.study(changed).variants()) {
        List<String> differences =
            Operators.differences(operator.discretization().operator(), variant.operator());
        if (!differences.isEmpty()) {
          throw new BadInputException(
              "this problem has another operator than the one that was built: "
                  + String.join("; ", differences)
                  + ". Only loads, sources and boundary values may change; build a new solver");
        }
        cases.addAll(Cases.of(variant));
      }
    }
    if (cases.isEmpty()) {
      throw new BadInputException("there is nothing to solve; give at least one problem");
    }
    return cases;
  }

  private Solution track(Fields fields, List<Problem> problems) {
    List<String> known =
        Stream.concat(
                problems.stream().flatMap(p -> p.warnings().stream()), operator.warnings().stream())
            .toList();
    Solution solution = new Solution(fields, known);
    synchronized (solutions) {
      solutions.add(solution);
    }
    return solution;
  }

  /**
   * The whole domain's map from u to du/dn on its boundary, whatever conditions the problem gives
   * there. It takes a build of its own.
   *
   * @throws NoSolutionException at a Dirichlet eigenvalue of the domain
   */
  public BoundaryMap dirichletToNeumann() {
    return new BoundaryMap(DomainMap.dirichletToNeumann(operator()));
  }

  /**
   * The whole domain's map from du/dn + i eta u to du/dn - i eta u, which exists at every real
   * wavenumber. It takes a build of its own.
   */
  public BoundaryMap impedanceMap(double eta) {
    return new BoundaryMap(DomainMap.impedance(operator(), eta));
  }

  /**
   * Writes the operators to a store, from which {@link Hps#build(Problem, String)} opens them.
   *
   * @param store a new or empty folder, or a store of this operator: a path or a Hadoop URI
   * @throws BadInputException if the folder holds anything else
   */
  public void save(String store) {
    StoredOperator.save(operator(), store);
  }

  /** The number of leaves, with those in absorbing layers. */
  public long leaves() {
    return operator.discretization().mesh().leafCount();
  }

  /** The leaves times the square of the order. */
  public long unknowns() {
    return operator.discretization().unknowns();
  }

  /** The kind of boundary maps that were built: {@code dtn} or {@code iti}. */
  public String maps() {
    return operator.maps();
  }

  /** The size of the cached operators. */
  public long operatorBytes() {
    return operator.tree().tally().bytes();
  }

  BuiltOperator operator() {
    if (closed) {
      throw new IllegalStateException("this solver is closed; build a new one");
    }
    return operator;
  }

  /** Frees the operators and every solution that came from them. */
  @Override
  public void close() {
    closed = true;
    synchronized (solutions) {
      solutions.forEach(Solution::close);
    }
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
