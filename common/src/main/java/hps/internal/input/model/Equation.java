package hps.internal.input.model;

import hps.internal.input.formula.Formula;
import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The operator -c11 uxx - 2 c12 uxy - c22 uyy + c1 ux + c2 uy + c u. With a diffusion a, the second
 * derivatives are -div(a grad u) instead; c11 and c22 are then a, and c12 is zero.
 */
public record Equation(
    Formula c11,
    Formula c12,
    Formula c22,
    Formula c1,
    Formula c2,
    Formula c,
    @Nullable Formula diffusion,
    @Nullable TermsInZ alongZ)
    implements Serializable {
  /** What three dimensions add: -c33 uzz - 2 c13 uxz - 2 c23 uyz + c3 uz. */
  public record TermsInZ(Formula c33, Formula c13, Formula c23, Formula c3)
      implements Serializable {}

  /** In the plane. */
  public Equation(
      Formula c11,
      Formula c12,
      Formula c22,
      Formula c1,
      Formula c2,
      Formula c,
      @Nullable Formula diffusion) {
    this(c11, c12, c22, c1, c2, c, diffusion, null);
  }

  public Equation inSpace(TermsInZ terms) {
    return new Equation(c11, c12, c22, c1, c2, c, diffusion, terms);
  }

  /** An entry of the symmetric matrix of second-order coefficients. */
  public Formula second(int row, int column) {
    if (Math.max(row, column) < 2) {
      return List.of(c11, c12, c22).get(row + column);
    }
    TermsInZ terms = Objects.requireNonNull(alongZ);
    return List.of(terms.c13, terms.c23, terms.c33).get(Math.min(row, column));
  }

  /** The factor of the first derivative along an axis. */
  public Formula first(int axis) {
    return axis == 2 ? Objects.requireNonNull(alongZ).c3 : axis == 0 ? c1 : c2;
  }

  /** A coefficient that shows where the materials lie, and what it is. */
  public record Medium(String name, Formula value) {}

  /** The squared wavenumber of waves, if that varies; or else the first coefficient that does. */
  public Medium medium(boolean waves) {
    List<Medium> all =
        List.of(
            waves
                ? new Medium("wavenumber²", c.over(c11).negate())
                : new Medium(diffusion == null ? "c11" : "diffusion", c11),
            new Medium(diffusion == null ? "c11" : "diffusion", c11),
            new Medium("c22", c22),
            new Medium("c12", c12),
            new Medium("c", c),
            new Medium("c1", c1),
            new Medium("c2", c2));
    return all.stream().filter(own -> !own.value.isConstant()).findFirst().orElse(all.get(0));
  }

  public List<Formula> coefficients() {
    return alongZ == null
        ? List.of(c11, c12, c22, c1, c2, c)
        : List.of(c11, c12, c22, c1, c2, c, alongZ.c33, alongZ.c13, alongZ.c23, alongZ.c3);
  }

  /** Whether the flux a du/dn of a smooth function may jump. */
  public boolean diffusionMayJump() {
    return diffusion != null && (diffusion.mayJump() || diffusion.callsJava());
  }
}
