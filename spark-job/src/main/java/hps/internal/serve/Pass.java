package hps.internal.serve;

import hps.api.Solution;
import hps.api.Solver;
import hps.api.Values;
import hps.internal.field.Lattice;
import hps.internal.model.PointList;
import hps.problem.Internals;
import hps.problem.Points;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** Queries that are solved together. Every case is read at all their points, and cut out after. */
final class Pass {
  /** Each has fields of its own on the executors, and more would not be quicker. */
  private static final int MOST_VARIANTS = 32;

  private final List<Query> queries = new ArrayList<>();

  /** Equal lists, such as a survey's receivers, are read once. */
  private final List<PointList> lists = new ArrayList<>();

  /** Where each query's points begin among those of all the lists. */
  private final List<Integer> firstPoints = new ArrayList<>();

  private int points;
  private int cases;
  private int variants;
  private boolean gradient;

  Pass(List<Query> queries) {
    queries.forEach(this::add);
  }

  /** Adds a query if it wants the same lattice, and the limits of one solve hold for them all. */
  boolean offer(Query query, Limits limits) {
    Query first = queries.get(0);
    long more = offsetOf(query.points()) == points ? query.points().size() : 0;
    long allCases = (long) cases + query.cases();
    boolean fits =
        !first.alone()
            && !query.alone()
            && Objects.equals(first.lattice(), query.lattice())
            && variants + variantsOf(query) <= MOST_VARIANTS
            && allCases <= limits.cases()
            && Query.bytes(allCases, points + more, first.lattice(), gradient || query.gradient())
                <= (double) limits.result();
    if (fits) {
      add(query);
    }
    return fits;
  }

  private void add(Query query) {
    int offset = offsetOf(query.points());
    if (offset == points) {
      lists.add(query.points());
      points += query.points().size();
    }
    queries.add(query);
    firstPoints.add(offset);
    cases += query.cases();
    variants += variantsOf(query);
    gradient |= query.gradient();
  }

  private static int variantsOf(Query query) {
    return Internals.study(query.problem()).variants().size();
  }

  /** That of an equal list, or else the end. */
  private int offsetOf(PointList wanted) {
    int offset = 0;
    for (PointList list : lists) {
      if (Arrays.equals(list.x(), wanted.x()) && Arrays.equals(list.y(), wanted.y())) {
        break;
      }
      offset += list.size();
    }
    return offset;
  }

  /** An answer for each query, in their order. */
  List<Answer> solve(Solver solver) {
    try (Solution solution = solver.solve(queries.stream().map(Query::problem).toList())) {
      List<String> shared = sharedWarnings(solution);
      Lattice lattice = queries.get(0).lattice();
      Values listed = points == 0 ? null : solution.valuesAt(allPoints(), gradient);
      Values grid =
          lattice == null ? null : solution.valuesOnGrid(lattice.nx(), lattice.ny(), gradient);
      List<Answer> answers = new ArrayList<>();
      int firstCase = 0;
      for (int k = 0; k < queries.size(); k++) {
        Query query = queries.get(k);
        int own = query.points().size();
        answers.add(
            new Answer(
                query,
                own == 0 ? null : Samples.cut(listed, query, firstCase, firstPoints.get(k), own),
                grid == null ? null : Samples.cut(grid, query, firstCase, 0, (int) lattice.size()),
                solution.errorEstimate(),
                Stream.concat(query.warnings().stream(), shared.stream()).toList(),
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
    return Points.fromArrays(
        lists.stream().flatMapToDouble(list -> Arrays.stream(list.x())).toArray(),
        lists.stream().flatMapToDouble(list -> Arrays.stream(list.y())).toArray());
  }
}
