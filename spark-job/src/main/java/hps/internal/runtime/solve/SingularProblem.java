package hps.internal.runtime.solve;

import hps.error.NoSolutionException;
import hps.internal.discretization.estimate.ErrorNorms;
import hps.internal.elimination.contract.MapKind;
import java.util.Locale;
import java.util.Objects;

/** The refusals of problems that have no unique solution. */
public final class SingularProblem {
  private SingularProblem() {}

  /**
   * What a checked field shows. If its error is of its own size although every leaf is far better
   * than that, an eigenvalue lies within the discretization's error of the problem.
   */
  public static void refuseIfShown(SolvedBlock block) {
    ErrorNorms norms = Objects.requireNonNull(block.norms());
    double condition = block.tree().condition();
    boolean finite = Double.isFinite(norms.relative(norms.size()));
    if (block.rounding().left() > 0.1
        || (!finite && block.tree().discretization().kind() == MapKind.DTN)) {
      throw ofDtnMaps(condition);
    }
    double estimate = norms.relative(norms.estimate());
    double magnification = estimate / norms.relative(norms.local());
    if (!finite
        || (estimate > 0.1 && magnification > 3e3)
        || (estimate > 0.01 && magnification > 1e8)) {
      throw ofProblem(condition);
    }
  }

  public static NoSolutionException ofDtnMaps(double condition) {
    return new NoSolutionException(
        "a DtN map is singular"
            + measure(condition)
            + ": either a box of the tree or the problem itself is at a resonance. With"
            + " solver.maps: iti, only the problem's own resonances matter; move the wavenumber"
            + " off one of those, or add damping");
  }

  public static NoSolutionException ofCompressedMaps(double condition) {
    return new NoSolutionException(
        "a DtN map is singular to within solver.compression"
            + measure(condition)
            + ": either a box of the tree or the problem itself is near a resonance. Make that"
            + " tolerance smaller, or set solver.maps to auto");
  }

  public static NoSolutionException ofProblem(double condition) {
    return new NoSolutionException(
        "the problem is singular"
            + measure(condition)
            + ", or more nearly so than this mesh can tell: it is at an eigenvalue, or part of the"
            + " domain has only neumann sides. Change the wavenumber (or c) a little, give it an"
            + " imaginary part, or make a side absorbing; if it is only near one, refine the mesh");
  }

  private static String measure(double condition) {
    return Double.isFinite(condition)
        ? String.format(Locale.ROOT, " (condition %.0e)", condition)
        : "";
  }
}
