package hps.internal.input.model;

import hps.internal.input.formula.Formula;
import java.io.Serializable;
import java.util.List;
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
    @Nullable Formula diffusion)
    implements Serializable {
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
    return List.of(c11, c12, c22, c1, c2, c);
  }

  /** Whether the flux a du/dn of a smooth function may jump. */
  public boolean diffusionMayJump() {
    return diffusion != null && (diffusion.mayJump() || diffusion.callsJava());
  }
}
