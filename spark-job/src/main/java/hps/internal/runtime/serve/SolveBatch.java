package hps.internal.runtime.serve;

import hps.api.Solution;
import hps.api.Solver;
import hps.api.Values;
import hps.problem.Points;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.stream.Stream;

/** Queries that are solved together. Every case is read at all their points, and cut out after. */
final class SolveBatch {
  /** Each has fields of its own on the executors, and more would not be quicker. */
  private static final int MOST_QUERIES = 32;

  private final List<SolveRequest> queries = new ArrayList<>();

  /** Equal lists, such as a survey's receivers, are read once. */
  private final List<Points> lists = new ArrayList<>();

  /** Where each query's points begin among those of all the lists. */
  private final List<Integer> firstPoints = new ArrayList<>();

  private int points;
  private int cases;

  private boolean gradient;

  SolveBatch(List<SolveRequest> queries) {
    queries.forEach(this::add);
  }

  /** Adds a query if it wants the same lattice, and the limits of one solve hold for them all. */
  boolean offer(SolveRequest query, Limits limits) {
    SolveRequest first = queries.get(0);
    long more = offsetOf(query.points()) == points ? query.points().size() : 0;
    long allCases = (long) cases + query.cases();
    boolean fits =
        !first.alone()
            && !query.alone()
            && first.grid().equals(query.grid())
            && queries.size() < MOST_QUERIES
            && allCases <= limits.cases()
            && SolveRequest.bytes(
                    allCases,
                    points + more,
                    first.grid(),
                    SolveRequest.components(
                        query.points().dimension(), gradient || query.gradient()))
                <= (double) limits.result();
    if (fits) {
      add(query);
    }
    return fits;
  }

  private void add(SolveRequest query) {
    int offset = offsetOf(query.points());
    if (offset == points) {
      lists.add(query.points());
      points += query.points().size();
    }
    queries.add(query);
    firstPoints.add(offset);
    cases += query.cases();

    gradient |= query.gradient();
  }

  /** That of an equal list, or else the end. */
  private int offsetOf(Points wanted) {
    int offset = 0;
    for (Points list : lists) {
      if (Arrays.deepEquals(ResponseValues.coordinates(list), ResponseValues.coordinates(wanted))) {
        break;
      }
      offset += list.size();
    }
    return offset;
  }

  /** An answer for each query, in their order. */
  List<SolveResponse> solve(Solver solver) {
    try (Solution solution = solver.solve(queries.stream().map(SolveRequest::problem).toList())) {
      DerivedValues derived = DerivedValues.of(solution, queries.get(0).problem());
      List<String> shared = sharedWarnings(solution);
      List<Integer> counts = queries.get(0).grid();
      Values listed = points == 0 ? null : solution.valuesAt(allPoints(), gradient);
      Values grid = counts.isEmpty() ? null : ResponseValues.onGrid(solution, counts, gradient);
      List<SolveResponse> answers = new ArrayList<>();
      int firstCase = 0;
      for (int k = 0; k < queries.size(); k++) {
        SolveRequest query = queries.get(k);
        int own = query.points().size();
        var atPoints =
            own == 0 ? null : ResponseValues.cut(listed, query, firstCase, firstPoints.get(k), own);
        var onGrid =
            grid == null ? null : ResponseValues.cut(grid, query, firstCase, 0, grid.x().length);
        var warnings = Stream.concat(query.warnings().stream(), shared.stream()).toList();
        answers.add(
            new SolveResponse(
                query,
                atPoints,
                onGrid,
                derived,
                solution.errorEstimate(),
                lists.size() == 1 ? solution.pointsErrorEstimate() : OptionalDouble.empty(),
                warnings,
                queries.size()));
        firstCase += query.cases();
      }
      return answers;
    }
  }

  /** Those about the build and the estimate; to be taken before a reading adds its own. */
  private List<String> sharedWarnings(Solution solution) {
    String scope =
        queries.size() == 1 ? "" : "in the worst of " + queries.size() + " solves in one pass, ";
    return solution.warnings().stream()
        .filter(text -> queries.stream().noneMatch(query -> query.warnings().contains(text)))
        .map(text -> scope + text)
        .toList();
  }

  private Points allPoints() {
    double[] x = joined(Points::x);
    double[] y = joined(Points::y);
    return lists.get(0).dimension() == 2
        ? Points.fromArrays(x, y)
        : Points.fromArrays(x, y, joined(Points::z));
  }

  private double[] joined(Function<Points, double[]> axis) {
    return lists.stream().map(axis).flatMapToDouble(Arrays::stream).toArray();
  }
}
