package hps.api;

import hps.internal.discretization.estimate.MeshAdvice;
import hps.internal.runtime.field.SolvedField;
import hps.internal.runtime.solve.AccuracyReport;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** The solutions of some cases, with what is known of their accuracy. */
public final class Solution extends DiscreteField {
  private final SolvedField solved;

  Solution(Solver solver, SolvedField solved, List<String> known) {
    super(solver, solved);
    this.solved = solved;
    warnings.addAll(known);
  }

  /** The solver that gave these solutions. Closing it closes them too. */
  public Solver solver() {
    return solver;
  }

  /**
   * The worst case's estimated error, in the maximum norm and relative to its field. It is usually
   * within a factor of 10 of the true one, and is empty only if the problem turned it off.
   */
  public OptionalDouble errorEstimate() {
    return optional(accuracy().estimate());
  }

  /**
   * The same at the problem's {@code output.points}: the largest error there, over the largest
   * value there. It is empty if the problem has no such points.
   */
  public OptionalDouble pointsErrorEstimate() {
    return optional(accuracy().atPoints());
  }

  /** The worst case's true error, if the problem gives the exact solution. */
  public OptionalDouble error() {
    return optional(accuracy().error());
  }

  /**
   * Builds and solves again at a higher order, and gives the largest relative difference. It is a
   * second opinion on the error, which costs more than the first build.
   */
  public double verify() {
    double difference = using(field -> solved.verify());
    if (difference > MeshAdvice.POOR) {
      String size = String.format(Locale.ROOT, "%.1e", difference);
      warnings.add("a solve at a higher order differs by " + size + "; use more leaves");
    }
    return difference;
  }

  AccuracyReport accuracy() {
    return isClosed() ? solved.accuracySoFar() : using(field -> solved.accuracy());
  }

  private static OptionalDouble optional(@Nullable Double value) {
    return value == null ? OptionalDouble.empty() : OptionalDouble.of(value);
  }

  @Override
  public List<String> warnings() {
    List<String> all = new ArrayList<>(super.warnings());
    all.addAll(accuracy().warnings());
    all.addAll(solver.tree().tree().repeats().get());
    double estimate = errorEstimate().orElse(0);
    double tolerance = solver.discretization().operator().mesh().tolerance();
    if (solver.isReused() && tolerance > 0 && estimate > tolerance) {
      String fault =
          String.format(Locale.ROOT, "the stored mesh gives an estimated error of %.1e", estimate);
      all.add(fault + ", above mesh.tolerance; a new store would be refined for these data");
    }
    return List.copyOf(all);
  }

  @Override
  public String toString() {
    Double estimate = solved.accuracySoFar().estimate();
    String error =
        estimate == null ? "" : String.format(Locale.ROOT, ", estimated error %.1e", estimate);
    return "Solution(" + cases() + (cases() == 1 ? " case" : " cases") + error + ")";
  }
}
