package hps.internal.input.formula;

import hps.internal.input.shape.Vec;
import java.util.Set;

/**
 * The side of some interfaces on which a leaf lies. Formulas take that side on all of the leaf,
 * also at points on an interface itself, where a comparison would be decided by rounding.
 *
 * @param followed the digests of the {@link Switch}es that have one state on the leaf
 * @param witness a point well inside it
 */
public record Branch(Set<String> followed, Vec witness) {
  public static final Branch NONE = new Branch(Set.of(), Vec.ZERO);
}
