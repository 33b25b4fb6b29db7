package hps.internal.input.model;

import hps.internal.input.formula.Formula;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * The left-hand side of one boundary condition. Along a side, the first entry whose {@code where}
 * is nonzero or absent applies. An absorbing or periodic entry is the only one of its side.
 *
 * @param boundary its number, as {@link Domain} counts
 * @param a for ROBIN, the factor of u; for PERIODIC, the constant by which u on the max side
 *     exceeds u on the min side as a factor, the same in both entries; otherwise 1
 * @param b for ROBIN, the factor of du/dn; otherwise 0
 */
public record BoundaryCondition(
    int boundary, Kind kind, @Nullable Formula where, Formula a, Formula b)
    implements Serializable {

  /** Dirichlet and Neumann conditions are Robin conditions with one factor zero. */
  public enum Kind {
    ROBIN,
    ABSORBING,
    PERIODIC
  }

  public boolean isOn(RectangleSide side) {
    return boundary == side.index();
  }
}
