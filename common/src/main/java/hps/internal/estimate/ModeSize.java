package hps.internal.estimate;

import hps.internal.geometry.Shape;
import hps.internal.leaf.Discretization;
import hps.internal.leaf.Stencil;
import java.io.Serializable;

/**
 * Rough integrals of one field over part of the domain.
 *
 * @param mass of its square
 * @param stiffness of its square times the size of the discrete operator's entries, which sets how
 *     far rounding moves the eigenvalue of such a mode
 */
public record ModeSize(double mass, double stiffness) implements Serializable {

  public static ModeSize of(Discretization d, SubtreeField field) {
    ModeSize sum = new ModeSize(0, 0);
    for (int k = 0; k < field.cells().size(); k++) {
      Shape shape = d.mesh().shape(field.cells().get(k));
      if (shape.isInDomain()) {
        Stencil stencil = Stencil.onLeaf(d.operator(), shape, d.order());
        double entries =
            (stencil.xiXi().maxAbs() + stencil.etaEta().maxAbs()) * d.order() * d.order();
        double mass =
            shape.halfLength(0) * shape.halfLength(1) * Math.pow(field.nodal(k).maxAbs(), 2);
        sum = sum.plus(new ModeSize(mass, mass * entries));
      }
    }
    return sum;
  }

  public ModeSize plus(ModeSize other) {
    return new ModeSize(mass + other.mass, stiffness + other.stiffness);
  }
}
