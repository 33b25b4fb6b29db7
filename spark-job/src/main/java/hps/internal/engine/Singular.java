package hps.internal.engine;

import hps.error.NoSolutionException;
import hps.internal.leaf.Discretization;
import hps.internal.leaf.MapKind;
import hps.internal.model.Operator;
import hps.internal.model.Operators;
import java.util.Locale;

/** The refusals of problems that have no unique solution. */
final class Singular {
  private Singular() {}

  /** What can be told without a build. */
  static void refuseIfEvident(Operator operator) {
    if (Operators.annihilatesConstants(operator)) {
      throw new NoSolutionException(
          operator
              .origins()
              .of("boundary")
              .describe(
                  "the problem is singular: with c = 0 and only neumann or periodic sides, any"
                      + " constant can be added to a solution. Give a dirichlet or robin condition"
                      + " on part of the boundary, or a nonzero c"));
    }
  }

  static NoSolutionException refusal(Discretization discretization, double condition) {
    String measure =
        Double.isFinite(condition)
            ? String.format(Locale.ROOT, " (condition %.0e)", condition)
            : "";
    return new NoSolutionException(
        discretization.kind() == MapKind.DTN
            ? "a DtN map is singular"
                + measure
                + ": either a box of the tree or the problem itself is at a resonance. With"
                + " solver.maps: iti, only the problem's own resonances matter; move the wavenumber"
                + " off one of those, or add damping"
            : "the problem is singular"
                + measure
                + ", or too nearly so for this mesh: it is at an eigenvalue, or part of the domain"
                + " has only neumann sides. Change the wavenumber (or c) a little, give it an"
                + " imaginary part, or make a side absorbing, robin or dirichlet");
  }
}
