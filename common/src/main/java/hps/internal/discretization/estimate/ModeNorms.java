package hps.internal.discretization.estimate;

import hps.internal.discretization.geometry.ElementMap;
import hps.internal.discretization.leaf.Discretization;
import hps.internal.discretization.leaf.LeafCoefficients;
import java.io.Serializable;

/**
 * Rough integrals of one field over part of the domain.
 *
 * @param mass of its square
 * @param stiffness of its square times the size of the discrete operator's entries, which sets how
 *     far rounding moves the eigenvalue of such a mode
 */
public record ModeNorms(double mass, double stiffness) implements Serializable {

  public static ModeNorms of(Discretization d, SubtreeSolution field) {
    ModeNorms sum = new ModeNorms(0, 0);
    for (int k = 0; k < field.cells().size(); k++) {
      ElementMap shape = d.mesh().shape(field.cells().get(k));
      if (shape.isInDomain()) {
        LeafCoefficients pde = LeafCoefficients.onLeaf(d.operator(), shape, d.order());
        double entries = (pde.xiXi().maxAbs() + pde.etaEta().maxAbs()) * d.order() * d.order();
        double mass =
            shape.halfLength(0) * shape.halfLength(1) * Math.pow(field.nodal(k).maxAbs(), 2);
        sum = sum.plus(new ModeNorms(mass, mass * entries));
      }
    }
    return sum;
  }

  public ModeNorms plus(ModeNorms other) {
    return new ModeNorms(mass + other.mass, stiffness + other.stiffness);
  }
}
