package hps.internal.discretization.leaf;

import hps.internal.input.reader.StudyReader;
import hps.problem.Problem;

/** Discretizations for tests. */
public final class Discretizations {
  private Discretizations() {}

  /** From the entries of a problem file in flow style. */
  public static Discretization of(String entries) {
    return Discretization.of(
        StudyReader.studyOf(Problem.parse("{" + entries + "}")).variants().get(0).operator());
  }

  /** On the unit square with Dirichlet sides. */
  public static Discretization onSquare(String mesh, String equation) {
    return of(
        "domain: {x: [0, 1], y: [0, 1]}, boundary: {all: {dirichlet: 0}}, mesh: "
            + mesh
            + ", equation: "
            + equation);
  }
}
