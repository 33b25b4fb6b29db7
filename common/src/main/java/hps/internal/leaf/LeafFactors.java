package hps.internal.leaf;

import hps.internal.dense.Lu;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * What solves on a leaf need of its build.
 *
 * @param robin the interior is solved for given u + robin du/dn on the sides, in reference units
 * @param fold finds those side data from what the rim prescribes; null if they are the same
 * @param growth how much the leaf magnifies its data, and so its rounding errors
 */
public record LeafFactors(Interior interior, double robin, @Nullable Lu fold, double growth)
    implements Serializable {

  public long bytes() {
    return interior.bytes() + (fold == null ? 0 : fold.bytes());
  }
}
